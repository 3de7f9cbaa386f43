"""One thin file per command. Each has main(request), which returns the exit status."""
