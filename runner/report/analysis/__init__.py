"""What the results show, worked out once for all sections and figures.

`pairs.py` takes a problem's results, chooses the pairs of arms and has `sthts.stats` test them.
`verdict.py` says in sentences what a pair shows. The other files each answer one further question
about the results. Start with `pairs.py`.
"""
