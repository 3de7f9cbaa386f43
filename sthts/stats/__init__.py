"""Statistical tests: arrays in, result records out.

An arm's results become a `Sample`. `comparison.py` picks the tests for two of them, from
`two_sample.py` and `rank_tests.py`, and `ranking.py` ranks arms over several problems. Start with
`comparison.py`.
"""
