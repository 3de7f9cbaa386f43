"""The store: the only code that knows MLflow.

`Store` takes arms, trials, references and reports. `encoding` makes a run of each, and one of the
`backends`, which `schema` has chosen, writes it. `standing.py` and `front_standing.py` say which
reference holds, and `ui` makes the runs fit for MLflow's pages. Start with `store.py`.
"""
