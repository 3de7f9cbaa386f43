"""Giving every column and row of a table a role, or asking the user for it.

`labels.py` finds the columns that say what a row is, and `rows.py` leaves out totals and the like.
`results.py` finds the columns of results, for a summary with `statistics.py`. `objections.py` has
what speaks against an algorithm, and `questions.py` the ways to read a table that is in doubt.
Start with `roles.py`, which is what they fill in, and then `assign.py`.
"""
