"""One algorithm per file, each a function of a Search and its settings.

As in the papers, `x` holds a point per row. In a swarm, `v` holds the velocities, `p` each
particle's own best position, and `g` the best position of all. A seed's result depends on the
order in which random numbers are drawn and sums are taken, so that order must stay.
Start with `apso.py`.
"""
