# A Dask cluster. Needs the dask extra.
kind: dask
address: null  # a scheduler to join; null: start a cluster on 127.0.0.1
workers: null  # for a cluster started here; null: one per core
timeout: null  # seconds after which a trial fails; null: no limit
