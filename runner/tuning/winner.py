"""A study's winner, as a YAML file and as the opening of its report."""

from collections.abc import Sequence
from dataclasses import replace

import yaml

from runner.report.comparison import Report
from runner.report.document import Heading, Table, Text, printable
from runner.report.numbers import number
from runner.tuning.study import Candidate
from sthts.arm import Algorithm, Arm


def winner_yaml(tuned: Sequence[Arm], ranges: object) -> str:
    algorithm, problems = tuned[0].algorithm, ", ".join(arm.problem.name for arm in tuned)
    about = printable(f"Tuned on {problems} at {tuned[0].budget.evaluations} evaluations.")
    code = {"_target_": algorithm.code.target, "_folder_": algorithm.code.folder}
    config = {key: value for key, value in code.items() if value} | algorithm.settings
    return f"# {about}\n" + yaml.safe_dump(config | {"tune": ranges}, sort_keys=False)


def with_tuning(
    test: Report, default: Algorithm, tuned: Algorithm,
    tried: Sequence[Candidate], seen: list[int], unseen: list[int],
) -> Report:  # fmt: skip
    """The report on the unseen seeds, behind what tuning chose."""

    def shown(value: object) -> str:
        return f"{value:.6g}" if isinstance(value, float) else str(value)

    rows = [
        [key, shown(default.settings.get(key)), shown(value)]
        for key, value in tuned.settings.items()
    ]
    scores = (tried[0].score, min(candidate.score for candidate in tried))
    rows.append(["mean relative gap on the tuning seeds", *map(number, scores)])
    caption = f"The best of {len(tried)} candidates on seeds 0 to {seen[-1]}."
    caution = (
        f"Those seeds flatter the winner. What follows is on seeds {unseen[0]} to {unseen[-1]}, "
        "which tuning never saw."
    )
    table = Table(caption, ["Setting", "Default", "Tuned"], rows)
    summary = {"settings": tuned.settings, "candidates": len(tried)}
    return replace(
        test,
        title=f"Tuning {default.name}",
        blocks=[Heading("Tuning"), table, Text(caution), *test.blocks],
        data=test.data | {"tuning": summary | {"tuning_seeds": seen, "test_seeds": unseen}},
    )
