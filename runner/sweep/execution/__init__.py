"""Running trials so that a crash or a delay fails one alone. Start with `workers.py`.

It takes chunks of seeds from the `backlog.py`, and hands them to one of the `pools.py`. Here, or
`remote.py` on a Dask worker, a `crew.py` lends a `process.py`. That runs `chunk.py` and reports its
`steps.py`, from which `stragglers.py` names a late trial. Nothing here writes to the store.
"""
