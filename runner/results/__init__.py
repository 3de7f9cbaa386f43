"""What a report is about, from the store or from a user's files.

`from_store.py`, `from_file.py` and `from_export.py` each give a `ProblemResult` for every problem,
with its arms labelled and its reference settled. `published.py` adds figures from the literature.
Start with `records.py`, which defines them.
"""
