"""What a report is about, from the store or from a user's files.

`from_store.py` and `from_file.py` each give a `ProblemResult` for every problem. Both use
`select.py` and `problem_lookup.py` for what the command asks for. `labels.py` names the arms,
`published.py` adds figures from the literature, and `reportable.py` refuses what cannot be
reported.

For the store, `arrange.py` sorts trials into arms and `trial_rows.py` lists them. `front_trial.py`
and `front_bounds.py` serve trials of two objectives.

For files, `from_export.py` names exported trials as a store would, `file_reading.py` says how the
files were read, and `offers.py` tries the commands that a refusal prints.

Start with `records.py`, which defines the results.
"""
