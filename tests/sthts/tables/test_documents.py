"""Tables in LaTeX and Markdown, as people copy them from papers."""

from pathlib import Path

import pytest

from sthts.errors import InputError
from sthts.tables.numbers import is_number
from sthts.tables.table import read_without_header


def rows(text):
    Path("t.txt").write_text(text, "utf-8")
    return list(read_without_header(Path("t.txt")).rows.values())


@pytest.mark.parametrize(
    ("code", "text"),
    [
        (r"\cellcolor[gray]{.8}{\bf 3.5}", "3.5"),
        (r"\textcolor{red}{\underline{3.5}}", "3.5"),
        (r"\hl{1.2e-1 (3e-2) $\approx$}", "1.2e-1 (3e-2) ≈"),
        (r"$\mathbf{3.9\times10^{-2}}$", "3.9×10^-2"),
        (r"3.5\tnote{1} % 4.5 & 5" + "\n", "3.5"),
        (r"\multirow{2}{*}{$F_{12}$}", "F12"),
        (r"\makecell[l]{Grey\\wolf} \cite{m14}", "Grey wolf [m14]"),
        (r"\begin{tabular}[c]{@{}l@{}}Grey\\ wolf\end{tabular}", "Grey wolf"),
        (r"A\_B \& 5\%", "A_B & 5%"),
    ],
)
def test_a_latex_cell_is_what_it_prints(code, text):
    body = rf"\toprule a & b \\[2pt] \cmidrule(lr){{1-2}} {code} & 7 \\ \bottomrule"
    table = rf"\begin{{tabular*}}{{\textwidth}}{{@{{}}l|p{{2cm}}}}{body}\end{{tabular*}}"
    assert rows(table) == [["a", "b"], [text, "7"]]


@pytest.mark.parametrize("code", [r"1.2\sci{3}", r"\pair{1.2}{3}", r"2\textsuperscript{3}"])
def test_an_unknown_command_never_joins_two_numbers(code):
    (_, (cell, _)) = rows(f"a & b \\\\\n{code} & 7 \\\\\n")
    assert not is_number(cell)


def test_a_cell_that_spans_columns_stands_in_the_first():
    text = "x & \\multicolumn{2}{c|}{Wolf} & y \\\\\n1 & 2 & 3 & 4 \\\\\n"
    assert rows(text)[0] == ["x", "Wolf", "", "y"]


def test_markdown_s_prose_and_markup_are_dropped():
    table = "a | [b](http://x) \n:-- | --:\n`L_SHADE_2` | **4\\.5**<br>± $10^{2}$\n"
    assert rows(f"# Results\nWe ran 30, or | 31.\n\n{table}\nThe end, 2.") == [
        ["a", "b"],
        ["L_SHADE_2", "4.5 ± 10^2"],
    ]


def test_a_long_latex_text_is_refused_at_once():
    with pytest.raises(InputError, match="1 MB"):
        rows("1 & 2 \\\\\n" * 150_000)
