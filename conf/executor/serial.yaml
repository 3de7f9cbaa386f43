# Every trial in this process, for debugging.
kind: serial
timeout: null  # seconds after which a trial fails; with one, trials run in one other process
