"""Runs whose tags were deleted or edited, which MLflow's UI lets anyone do."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager

from runner.tracking.backends.protocol import Run
from sthts.errors import InputError

MEND_ARM = "Repeat its sweep, which mends it and keeps its trials, or delete the run in the UI."
MEND_OTHER = "Delete the run in the UI, and repeat the command that made it."


class DamagedRun(InputError):
    def __init__(self, run: Run, tag: str, mend: str = MEND_OTHER) -> None:
        fault = "is cut short or changed" if tag in run.tags else "is missing"
        super().__init__(
            f"The run '{run.name}' with the id {run.id} is damaged: its tag {tag} {fault}. {mend}"
        )
        self.tag = tag


@contextmanager
def reading(run: Run, tag: str) -> Iterator[None]:
    """Whatever goes wrong in decoding a tag is that tag's fault."""
    try:
        yield
    except InputError:
        raise
    except (AttributeError, LookupError, TypeError, ValueError):
        raise DamagedRun(run, tag) from None


@contextmanager
def if_damaged(consequence: str) -> Iterator[None]:
    """Skip the rest of the block, with a note that names the run."""
    try:
        yield
    except DamagedRun as damage:
        warnings.warn(f"{consequence} {damage}", stacklevel=1)
