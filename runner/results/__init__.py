"""What a report is about, from the store or from a user's files.

`from_store.py` and `from_file.py` each give a `ProblemResult` for every problem, with its arms
labelled and its reference settled. `from_export.py` names exported trials as a store would, and
`published.py` adds figures from the literature. Start with `records.py`, which defines the results.
"""
