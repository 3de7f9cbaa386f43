"""The link to GNU Octave or MATLAB, which runs a .m function and passes its points to Python.

`function.py` sends a call to a `process.py`, in which the files in `m/` serve it. Points and costs
then pass over two `pipes.py` until the function returns. `stand_ins.py` and `toolbox.py` supply
what such code expects to find. Start with `function.py`.
"""
