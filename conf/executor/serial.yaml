# Every trial in this process, for debugging.
kind: serial
