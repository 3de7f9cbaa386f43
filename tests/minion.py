"""The CEC 2011 problems as minionpy evaluates them, in a process of its own.

Once it is imported, the errors of some other compiled libraries change their type. On Python 3.14
that breaks Matplotlib.
"""

import json
import subprocess
import sys

_PROGRAM = """
import json, sys, minionpy
number, points = json.load(sys.stdin)
peer = minionpy.CEC2011Functions(number, len(points[0]))
json.dump([list(peer(points)), peer.lb, peer.ub], sys.stdout)
"""


def cec2011(number, points):
    """The values of these points, and the lower and upper bounds."""
    question = json.dumps([number, points])
    return json.loads(
        subprocess.check_output([sys.executable, "-c", _PROGRAM], input=question, text=True)
    )
