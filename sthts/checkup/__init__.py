"""The check-up: whether an algorithm behaves so that its trials mean what they seem to.

`procedure.py` runs it on a few `probes.py`, and gets an `observation.py` of the points that it asks
for. `checks.py` and `spending.py` judge those, and `findings.py` holds what they find. Start with
`procedure.py`.
"""
