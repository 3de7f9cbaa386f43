"""Each kind of file gives the cells that were written, or is refused by what it is."""

import gzip
import pickle
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd
import pyreadstat
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pydantic import TypeAdapter
from scipy.io import savemat

from sthts.errors import InputError
from sthts.model.series import Series
from sthts.tables import spss
from sthts.tables.header import NoHeaderError
from sthts.tables.options import OptionNeededError, TableOptions
from sthts.tables.table import read_table, read_without_header


def written(content):
    Path("r.txt").write_bytes(content.encode() if isinstance(content, str) else content)
    return "r.txt"


def table(file, **options):
    found = read_table(Path(file), set(), TableOptions(**options))
    return [found.header, *found.rows.values()]


def rows(file, **options):
    return list(read_without_header(Path(file), TableOptions(**options)).rows.values())


@pytest.mark.parametrize(
    ("names", "encoding", "note"),
    [
        ("粒子群算法,灰狼优化算法", "gbk", "gb18030"),
        ("粒子群演算法,灰狼最佳化", "big5", "big5"),
        ("粒子群最適化,遺伝的アルゴリズム", "shift_jis", "cp932"),
        ("粒子群最適化,遺伝的アルゴリズム", "euc_jp", "Japanese"),
        ("입자군집,유전알고리즘", "euc_kr", "cp949"),
        ("рой,волки", "cp1251", "cp1251"),
        ("Рой частиц,Генетический", "koi8_r", "koi8-r"),
        *(
            (names, "cp1252", "Windows-1252")
            for names in (
                "Größe,Coût (€)",
                "EVOLUÇÃO,Média",
                "a ± b,m³",
                "“É”,µGA",
                "créée,År",
                "Þórður,b",
            )
        ),
    ],
)
def test_a_code_page_is_found_and_named(names, encoding, note):
    with pytest.warns(UserWarning, match=note):
        assert table(written(f"{names}\r\n10,14\r\n".encode(encoding)))[0] == names.split(",")


def test_a_code_page_in_doubt_is_asked_for_where_it_matters():
    with pytest.raises(OptionNeededError, match="cp1251 for 'МРЧ,ГА'") as refusal:
        table(written("МРЧ,ГА\n1,2".encode("cp1251")))
    assert "cp1251" in refusal.value.values
    assert table(written("ГА\na,b\n1,2".encode("cp1251"))) == [["a", "b"], ["1", "2"]]


def test_a_sheet_is_chosen_by_name_or_position():
    book = openpyxl.Workbook()
    for sheet, first in [(book.active, 1), (book.create_sheet("Week 2"), 5)]:
        for row in (["load"], [first], [first + 1]):
            sheet.append(row)
    book.save("r.xlsx")
    assert table("r.xlsx", sheet="week 2") == table("r.xlsx", sheet=2) == [["load"], [5], [6]]
    column = {"file": "r.xlsx", "column": "load", "sheet": "Week 2"}
    assert TypeAdapter(Series).validate_python(column) == [5, 6]
    with pytest.warns(UserWarning, match="only 'Sheet' was read.*Week 2"):
        assert table("r.xlsx") == [["load"], [1], [2]]
    with pytest.raises(OptionNeededError) as refusal:
        table("r.xlsx", sheet=3)
    assert (refusal.value.key, refusal.value.values) == ("sheet", ["Sheet", "Week 2"])


@pytest.mark.parametrize("how", [{"format": "4"}, {}, {"do_compression": True}])
def test_a_matrix_has_no_header(how):
    savemat("r.mat", {"costs": [[1.5, np.nan], [3, 4]], "trials": 2}, **how)
    assert rows("r.mat") == [[1.5, "nan"], [3, 4]]
    with pytest.raises(NoHeaderError):
        table("r.mat")


def test_one_of_several_variables_is_chosen():
    study = {"final": {"apso": [1, 2, 3], "gwo": [4, 5]}, "cube": np.ones((2, 2, 2))}
    savemat("r.mat", {"seconds": [7, 8], "study": study})
    with pytest.raises(OptionNeededError) as refusal:
        rows("r.mat")
    assert refusal.value.values == ["seconds", "study.final", "study.cube"]
    assert rows("r.mat", variable="seconds") == [[7], [8]]
    assert table("r.mat", variable="study.final") == [["apso", "gwo"], [1, 4], [2, 5], [3, ""]]
    with pytest.raises(InputError, match="not one table"):
        rows("r.mat", variable="study.cube")


@pytest.mark.parametrize(("size", "message"), [(7_000_000, "unpacks"), (5_000_001, "cells")])
def test_a_small_mat_file_with_much_in_it_is_refused(size, message):
    savemat("r.mat", {"zeros": np.zeros(size)}, do_compression=True)
    with pytest.raises(InputError, match=message):
        rows("r.mat")


@pytest.mark.parametrize("compress", [False, True])
def test_spss_codes_get_their_labels_and_missing_values_are_empty(compress, monkeypatch):
    pyreadstat.write_sav(
        pd.DataFrame({"algo": [1, 2, 2, 3], "cost": [10.5, 999, np.nan, 12]}),
        "r.sav",
        compress=compress,
        variable_value_labels={"algo": {1: "APSO", 2: "GWO"}},
        missing_ranges={"cost": [999]},
    )
    assert table("r.sav") == [["algo", "cost"], ["APSO", 10.5], ["GWO", ""], ["GWO", ""], [3, 12]]
    monkeypatch.setattr(spss, "MAX_CELLS", 6)
    with pytest.raises(InputError, match="cells"):
        table("r.sav")


@given(
    st.lists(st.lists(st.floats(-1e9, 1e9), min_size=3, max_size=3), min_size=1, max_size=4),
    st.sampled_from(["{:16.7e}", "{:.8e} ", "{:16.7e}\t", " {:f}"]),
)
def test_aligned_numbers_keep_their_columns(matrix, style):
    cells = [[style.format(number) for number in row] for row in matrix]
    found = rows(written("\n".join("".join(row) for row in cells)))
    assert found == [[cell.strip() for cell in row] for row in cells]


@pytest.mark.parametrize(
    ("content", "header"),
    [
        ("# apso gwo\n1.5 2.5\n3.5 4.5", ["apso", "gwo"]),
        ("% Costs, in dollars\napso\tgwo\n1.5 2.5\n3.5 \t4.5", ["apso", "gwo"]),
        ("Grey wolf   Bat\n      1.5   2.5\n      3.5   4.5", ["Grey wolf", "Bat"]),
        ("a b\n1.5 2.5\n3.5 4.5\n# the end", ["a", "b"]),
        ("Swarm: 30\nCosts:\nw=0.5,w=0.7\n1.5,2.5\n3.5,4.5", ["w=0.5", "w=0.7"]),
        ("Swarm: 30\nTrials: 2\na,b\n1.5,2.5\n3.5,4.5", ["a", "b"]),
    ],
)
def test_names_stay_over_their_numbers(content, header):
    assert table(written(content)) == [header, ["1.5", "2.5"], ["3.5", "4.5"]]


def test_a_repeated_header_stays_among_the_rows():
    assert rows(written("n y\n1 9.0\nn y\n1 8.0")) == [
        ["n", "y"],
        ["1", "9.0"],
        ["n", "y"],
        ["1", "8.0"],
    ]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("Run 1\nBest cost: 10\nDischarge:\n5.0 6.0\n5.5 6.5\n", "program's log"),
        ("Iteration 1, cost = 10\nIteration 2, cost = 9\n", "program's log"),
        ("At iteration 1 the best fitness is 9\n" * 3, "program's log"),
        ("algo,cost a,1 a,2 b,3", "on one line"),
        ("a     b     c\n1.5   2.5   3.5\n1.5         3.5", "row 3: a cell is empty"),
        ("Grey wolf Bat\n1.5 2.5\n3.5 4.5", "more words"),
        ("algo,cost\nGröße,1\nGröße,2\n".encode() + b"M\xfcller,3", "first in line 4"),
        ('{"a": [1, 2]}', "JSON"),
        (b"MATLAB 7.3 MAT-file" + bytes(600), "-v7"),
        (b"MATLAB 5.0 MAT-file", "not a readable .mat"),
        (b"$FL2 broken", "not a readable SPSS"),
        (gzip.compress(b"a,b\n1,2", mtime=0), "gzip"),
        (pickle.dumps([1.5, 2.5]), "pickle"),
        (np.arange(50.0).tobytes(), "binary file"),
    ],
    ids=lambda value: value[:12] if isinstance(value, str) else "bytes",
)
def test_a_refusal_names_the_cause(content, message):
    with pytest.raises(InputError, match=message):
        table(written(content))
