# Booth's function, whose minimum is 0 at (1, 3).
_target_: booth.booth
bounds: [[-10, 10], [-10, 10]]
