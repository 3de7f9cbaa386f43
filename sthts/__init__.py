"""The science: systems, problems, algorithms, exact solutions and statistics.

`model` holds a system's data and physics, and `problems` makes it something to minimise. `trial.py`
hands one of the `algorithms` a `Search` on that, and `stats` compares the trials. `solver` finds
the optimum, and `audit` checks anyone's schedule. Start with `search.py` and `algorithms/apso.py`.
"""

__version__ = "0.3.0"
