"""One thin file per command. Each has main(request), which returns the exit status.

A command validates its config, calls the package that does the work, and prints or saves what comes
back. Its keys are in the file of its name in `conf/`. Start with `compare.py`.
"""
