"""Reading and writing MLflow's runs, with no knowledge of what they hold.

`bulk.py` works on the tables of `sqlite.py` or `postgres.py` directly. `client.py` goes through
MLflow, which is slower and serves any store. Start with `protocol.py`, which both follow.
"""
