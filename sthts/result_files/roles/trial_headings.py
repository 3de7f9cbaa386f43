"""Headings that say by themselves that a column holds results: `cost`, or the number of a trial."""

from sthts.result_files import vocabulary
from sthts.result_files.options import Choice, UnclearError
from sthts.result_files.roles.roles import Roles


def cost_column(roles: Roles) -> int | None:
    """None also beside columns of well-known algorithms, where it is some figure about them."""
    found = next(filter(None, map(roles.named, vocabulary.COST)), [])
    if len(found) > 1:
        names = roles.called(found)
        choices = [Choice(f"it is '{name}'", {"columns.cost": name}) for name in names]
        finding = f"{roles.table.path}: the cost may be in columns {roles.listed(found)}."
        raise UnclearError(finding, choices)
    rivals = [at for at in roles.numeric if vocabulary.is_algorithm(roles[at].name)]
    return found[0] if found and (roles.has("algo") or len(rivals) < 2) else None


def counted_columns(roles: Roles) -> list[int]:
    """Those that are headed 1, 2, 3 and so on."""
    columns = [at for at in roles.numeric if roles[at].name.isdecimal()]
    numbers = [int(roles[at].name[:9]) for at in columns]
    counts = numbers in (list(range(len(numbers))), list(range(1, len(numbers) + 1)))
    return columns if counts and len(columns) > 1 and roles.table.has_header else []


def has_trials_for_problems(roles: Roles) -> bool:
    """Whether a row is a problem, and the headings number its trials."""
    if roles.options.layout not in (None, "long", "problems"):
        return False
    has_trials = any(vocabulary.is_trial(roles[at].name) for at in roles.free)
    is_numbered = has_trials or bool(counted_columns(roles))
    return is_numbered and roles.has("problem") and not roles.has("seed")
