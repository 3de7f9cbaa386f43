import json
from pathlib import Path

from tests.support import stored


def test_the_whole_study_runs_and_its_findings_follow_from_the_runs(cli):
    out = cli("replicate", "out=r").out
    assert len(stored()) == 4 * 2 * 200 + 4 * 20
    for table in (2, 3, 4, 6, 7, 8, 9, 10, 11, 13, 14, 15, 17):
        assert f"Table {table}:" in out
    assert "22717.87" in out  # published figures stay as they were printed
    report = json.loads(Path("r/report.json").read_text())
    held = {finding["claim"]: finding["held"] for finding in report["conclusions"]}
    tested = [c for c in report["comparisons"] if c["trials"] == 100]
    assert [c["n_a"] for c in tested] == [100] * 4
    for c in tested[1:]:
        claim = f"{c['problem']}, 100 trials: the mean costs do not differ significantly"
        assert held[claim] == (c["welch"]["p"] >= 0.05)
    assert not held["case1, 100 trials: improved APSO has the lower mean cost"]
    assert all(Path("r", f"{name}.pdf").exists() for name in ("case1_squeezing", "surfaces"))
