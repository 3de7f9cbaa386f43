"""From overrides to arms, to the trials that the store lacks. Start with `sweep.py`.

`plan.py` validates every arm before any trial runs. `sweep.py` asks the store what is missing,
gives the arms their `checkup.py` and `pace.py`, and hands the seeds to `execution/`. Trials come
back to the one process that stores them, and `failures.py` sums up their errors. `serial.py` notes
the seed that may end this very process, and `launcher.py` leaves a sweep to Hydra instead.
"""
