"""The layouts of result files, one to a file.

Each file ends with its `Layout`, which names the function that takes a table to results. Start with
`known.py`, which lists them, and `wide.py`.
"""
