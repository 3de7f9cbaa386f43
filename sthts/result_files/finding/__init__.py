"""Finding the tables in a sheet, before anything is known of what they mean.

`grid.py` cuts out `range=`, turns the cells, and divides them at empty columns. `blocks.py` divides
each strip at empty rows, titles and each `header_line.py`, whose rows `headings.py` joins.
`sheet.py` tells tables from side notes. Start with `table.py`, which they make, then `sheet.py`.
"""
