"""A system as a mixed-integer nonlinear programme.

`whole_model.build` makes a `Programme`, and has the file of each kind of unit add its variables,
constraints and costs. Decompositions call those files for their parts. Start with `whole_model.py`.
"""
