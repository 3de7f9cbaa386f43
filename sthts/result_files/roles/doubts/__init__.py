"""What speaks against a reading of a table, and the other readings that are then offered.

`objections.py` says why a column may be no algorithm, such as that it is `derived.py` from others.
`questions.py` has the ways to read columns of numbers that are in doubt, and `unknown_names.py`
those for a column of names. `likelihood.py` ranks the reports that these would give.
Start with `objections.py`.
"""
