"""From overrides to arms, to chunks of seeds, to an executor.

`plan.py` validates every arm before any trial runs. `sweep.py` asks the store what is missing, and
`workers.py` hands that to one of the `pools.py`. A `process.py` there runs `chunk.py`, and reports
its `steps.py`, so that a crash or a delay fails one trial alone. Trials come back to the one
process that stores them. Start with `sweep.py`.
"""
