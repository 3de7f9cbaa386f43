"""Results made elsewhere, as arms with trials, curves or summary statistics.

`sources` turns `data=` into files. Unless one of the known `programs` wrote a file, `finding` finds
its tables, and `roles` says what every column and row holds. `trials.py` and `summaries.py`
then read the numbers, and `arms.py` gathers them once `pooling.py` sees no reason against it.

Any step that is in doubt raises an `UnclearError` with choices. Start with `read.py`.
"""
