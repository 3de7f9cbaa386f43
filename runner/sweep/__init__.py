"""From overrides to arms, to chunks of seeds, to an executor.

`plan.py` validates every arm before any trial runs. `sweep.py` asks the store what is missing, and
`workers.py` hands that to a pool, whose processes run `chunk.py`. Trials come back to the one
process that stores them. Start with `sweep.py`.
"""
