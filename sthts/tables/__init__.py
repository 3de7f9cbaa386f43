"""The one reader of users' tables: text, LaTeX, Markdown, xlsx, MATLAB's .mat and SPSS's .sav.

`formats.py` has the file of each format turn the bytes into rows of cells. `header.py` finds the
header among them, and the `DataTable` reads its cells by `numbers.py`. Start with `table.py`.
"""
