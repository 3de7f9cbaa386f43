"""Writing a .m function, and seeing what it passes to fobj."""

from pathlib import Path

import numpy as np

from sthts.user_code.target import Code


def written(body, inputs="fobj", files=None):
    Path("mine.m").write_text(f"function best = mine({inputs})\n{body}\nend\n")
    return Code.find("mine.m", [Path.cwd()], files)


def points_of(code, *arguments, seed=0):
    """All that the function passes to fobj, which sums each row."""
    points = []

    def fobj(x):
        points.append(x.tolist())
        return x.sum(axis=-1)

    np.random.seed(seed)
    code.load()(*arguments, fobj)
    return points
