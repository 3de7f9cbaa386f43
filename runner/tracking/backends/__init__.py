"""Reading and writing MLflow's runs.

`bulk.py` works on the tables of `sqlite.py` or `postgres.py` directly. `client.py` goes through
MLflow, which is slower and serves any store. Start with `protocol.py`, which both follow.
"""
