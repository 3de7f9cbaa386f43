"""Opening a store, whose tables belong to some version of MLflow.

`opening.py` takes a location and gives a backend. On the way, `creation.py` makes a store that is
missing, and `migration.py` updates one that `revisions.py` finds to be old. Start with
`opening.py`.
"""
