"""The Methods section, which a paper can take over, and the commands that repeat the study.

`trials.py`, `fronts.py` and `statistics.py` each give sentences from what the results hold, and
`paragraph.py` joins them. Start with `paragraph.py`.
"""
