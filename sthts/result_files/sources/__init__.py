"""The files that `data` stands for, and what their paths say of their results.

`paths.py` lists the files, `names.py` reads algorithms and problems from the usual paths, and
`patterns.py` works out what to offer for other paths. Start with `paths.py`.
"""
