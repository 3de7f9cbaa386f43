"""The code behind an algorithm or a function: how it is found, identified and run."""
