"""The figures of a report, one kind to a file.

Most take the `Subject` of a problem and give a `Figure`, or none if they do not apply. A `Figure`
holds a function that draws, so Matplotlib is imported only when a report is saved. Start with
`selection.py`, which lists them.
"""
