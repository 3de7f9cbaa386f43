# Worker processes on this machine.
kind: local
workers: null  # null: one per core, once the work repays starting them
timeout: null  # seconds after which a trial fails; null: no limit
