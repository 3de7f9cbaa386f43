"""Finding the tables in a sheet, before anything is known of what they mean.

`grid.py` cuts out `range=`, turns the cells, and divides them at empty columns. `blocks.py` divides
each strip at empty rows, titles and headers, and `headings.py` joins a header's rows. `sheet.py`
tells tables from side notes. Start with `table.py`, which is what they make, and then `sheet.py`.
"""
