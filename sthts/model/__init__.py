"""A hydrothermal system's data and its physics.

A problem's YAML file becomes a `System` of the records in `units`, which `possibility.py` refuses
if it cannot be met. `physics` then gives the cost and the constraints of any schedule.
`cost_curve.py` and `discharge_curve.py` know the shapes of the units' curves. Start with
`system.py`.
"""
