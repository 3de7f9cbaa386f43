from runner.output.solve_progress import ProgressLines
from sthts.solver.solution import Progress


def test_a_line_is_shown_for_each_clear_gain_and_none_for_a_slight_one(capsys):
    report = ProgressLines()
    for cost, bound in [(None, 100.0), (200.0, 100.0), (199.0, 100.0), (125.0, 100.0)]:
        report(Progress(cost, bound))
    lines = [line.partition(" s  ")[2] for line in capsys.readouterr().out.splitlines()]
    assert lines == [
        "no schedule yet, lower bound 100.0000",
        "cost 200.0000, lower bound 100.0000, 50.000% apart",
        "cost 125.0000, lower bound 100.0000, 20.000% apart",
    ]
