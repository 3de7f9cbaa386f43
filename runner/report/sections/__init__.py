"""The sections of a report, one subject to a file.

A problem's section takes its `Analysis` and yields blocks, and entries for report.json. `SECTIONS`
in `build.py` gives their order, and says when each applies. Start with `opening.py`.
"""
