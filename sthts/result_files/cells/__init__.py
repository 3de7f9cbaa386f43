"""What the readers of all layouts need to know of a table's cells.

`columns.py` gives each column a role, from the user's keys or from `column_names.py`. `rows.py`
picks the rows with results, and `printed_number.py` reads a cell such as `412.5 (10.2)`. Start with
`columns.py`.
"""
