"""The layouts that can be read. A new one is a file beside this one, and an entry here."""

from typing import Literal

from sthts.result_files.layouts import (
    curves,
    exported,
    iohprofiler,
    long,
    means,
    per_problem,
    summary,
    wide,
)

LayoutName = Literal["long", "wide", "problems", "curves", "means", "summary"]  # for layout=

# A table has the first layout that matches. The last has no marks of its own, and takes the rest.
LAYOUTS = [
    summary.LAYOUT,
    curves.LAYOUT,
    long.LAYOUT,
    means.LAYOUT,
    per_problem.LAYOUT,
    wide.LAYOUT,
]
# Files that a known program wrote. These are tried first, on all rows, before any header is sought.
SIGNATURES = [iohprofiler.LAYOUT, exported.LAYOUT]
