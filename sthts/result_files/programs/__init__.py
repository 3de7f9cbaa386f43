"""Files of a known program that are no single table: our own exports, and profilers' logs.

Each of the two readers has a `matches`, which knows the file by its first line, and a
`read`. Start with `profilers.py`, the plainer of the two.
"""
