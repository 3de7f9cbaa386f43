"""The sections of a report, one subject to a file.

A problem's section takes its `Analysis` and yields blocks, and entries for report.json. It yields
nothing where it does not apply. `SECTIONS` in `build.py` gives their order. Start with
`summary.py`.
"""
