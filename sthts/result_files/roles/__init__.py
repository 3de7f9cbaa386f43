"""Giving every column and row of a table a role, or asking the user for it.

`labels.py` finds the columns that say what a row is, and `rows.py` leaves out totals and the like.
`results.py` finds the columns of results: `statistics.py` those of a summary, `steps.py` those of
curves, and `named.py` those of algorithms or problems, unless there are `doubts`. Start with
`roles.py`, which they all fill in, and then `assign.py`.
"""
