"""The versions of the libraries and interpreters in this process."""

import sys
from functools import cache
from importlib import metadata

from sthts.interpreter import running


def version_of(package: str) -> str:
    return running.versions.get(package) or _installed_version(package)


@cache
def _installed_version(package: str) -> str:
    try:
        return metadata.version(package)
    except metadata.PackageNotFoundError:  # it may be imported by another name than it is installed
        return str(getattr(sys.modules.get(package), "__version__", "unknown"))
