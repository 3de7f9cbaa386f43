"""The code behind an algorithm or a function: how it is found, identified and run.

`target.py` takes a `_target_` to its source, which `python.py` or `matlab.py` gathers and reduces
to what it means. That goes into the arm's fingerprint, and a worker runs it in a `workspace.py`.
`shipped.py` knows our own algorithms. Start with `target.py`.
"""
