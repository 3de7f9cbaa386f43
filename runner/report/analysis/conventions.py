"""The choices on which statistics programs differ, as sentences for the tables' captions."""

from collections.abc import Sequence

from sthts.stats.comparison import Comparison

LEVENE = "Levene's test is centred on the mean."
INDEPENDENT_G = "Hedges' g is standardised by the pooled standard deviation of the two arms."
PAIRED_G = (
    "Hedges' g is standardised by the pooled standard deviation of the two arms, not by that of "
    "the paired differences."
)
REPORTED_SD = "A table's sd is taken to be that of the sample, with n - 1."
WILCOXON = (
    "Wilcoxon's signed-rank test drops differences of zero, and tied differences share their "
    "mean rank."
)
_NORMAL = "the normal approximation, corrected for ties but not for continuity"


def conventions_record(scores: str) -> dict[str, str]:
    """As report.json names them."""
    return {
        "levene": LEVENE,
        "hedges_g": PAIRED_G,
        "mann_whitney": _of_mann_whitney(scores),
        "signed_rank": WILCOXON,
    }


def _of_mann_whitney(scores: str) -> str:
    return f"Mann-Whitney's U is the smaller of the two, and tied {scores} share their mean rank."


def of_hedges_g(comparisons: Sequence[Comparison]) -> str:
    if any(comparison.paired for comparison in comparisons):
        return PAIRED_G
    return INDEPENDENT_G


def of_rank_tests(comparisons: Sequence[Comparison], scores: str) -> str:
    """The conventions of those rank tests that the comparisons used."""
    sentences = []
    if any(comparison.mann_whitney for comparison in comparisons):
        sentences.append(_of_mann_whitney(scores))
    if any(comparison.signed_rank for comparison in comparisons):
        sentences.append(WILCOXON)
    tests = [comparison.rank_test for comparison in comparisons]
    methods = {test.method for test in tests if test}
    if methods == {"exact"}:
        sentences.append("The rank test's p is exact.")
    elif methods == {"normal approximation"}:
        sentences.append(f"The rank test's p is from {_NORMAL}.")
    elif methods:
        sentences.append(f"The rank test's p is exact for few trials, and else from {_NORMAL}.")
    return " ".join(sentences)
