"""Hydra without hydra.main, so that a sweep need not compose a config for every trial.

`overrides.py` makes the typed words fit for Hydra, `source.py` gives it the files, and
`internals.py` has it compose them. `errors.py` rewords what goes wrong. Start with `internals.py`.
"""
