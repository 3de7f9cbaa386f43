from pathlib import Path

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from omegaconf import OmegaConf

from runner.api import load_problem
from runner.config.yaml_file import read_yaml
from sthts.errors import InputError

OWN = "# Größe\ndefaults: [case2]\nload: [1200, 1500, 1100, 1800, 950, 1250]\n"


@pytest.mark.parametrize(
    ("file", "words"),
    [
        ("own.yaml", ["problem=own"]),
        ("problem/own.yaml", ["problem=own"]),
        ("conf/problem/own.yml", ["problem=own"]),
        ("far/problem/own.yaml", ["problem=own", "--config-dir", "far"]),
        ("a (é) 5%/own.yaml", ["problem=a (é) 5%/own.yaml"]),
        ("far/own.yaml", ["problem={here}/far/own.yaml"]),
        ("far/own.yaml", [r"problem=.\far\own.yaml"]),
    ],
)
def test_a_users_file_is_found(cli, file, words):
    Path(file).parent.mkdir(parents=True, exist_ok=True)
    Path(file).write_text(OWN, "utf-8")
    out = cli(*(word.format(here=Path.cwd()) for word in words)).out
    assert "own iapso seed=0" in out
    assert "1250.00" in out
    assert "optimum" not in out


@pytest.mark.filterwarnings("ignore:.*Windows-1252")
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_yaml_saved_on_windows_is_read(encoding):
    Path("own.yaml").write_text(OWN, encoding, newline="\r\n")
    assert load_problem("own").load[-1] == 1250


def test_a_series_comes_from_a_workbook_beside_the_yaml():
    Path("far").mkdir()
    book = openpyxl.Workbook()
    for row in [["Week 1"], ["Hour", "Load (MW)"], *([t, 1200 + t] for t in range(6))]:
        book.active.append(row)
    book.save("far/week.xlsx")
    Path("far/own.yaml").write_text("defaults: [case2]\nload: {file: week.xlsx, column: load}")
    assert load_problem("far/own.yaml").load == [1200, 1201, 1202, 1203, 1204, 1205]


def test_exponents_are_numbers_and_dates_are_text():
    Path("own.yaml").write_text("a: 1e-3\nb: 2.5E3\nc: 2019-06-14\nd: &d {x: 1}\ne: {<<: *d, x: 2}")
    data, _ = read_yaml(Path("own.yaml"))
    assert data == {"a": 0.001, "b": 2500.0, "c": "2019-06-14", "d": {"x": 1}, "e": {"x": 2}}


@pytest.mark.slow
@settings(max_examples=200)
@given(st.from_regex(r"[-+]?[1-9]?(_?[0-9]){0,2}(\.[0-9]?)?([eE][-+]?[0-9]?)?x?", fullmatch=True))
def test_a_number_is_read_as_omegaconf_reads_it(number):
    text = f"a: [{number}]"
    Path("own.yaml").write_text(text)
    assert repr(read_yaml(Path("own.yaml"))[0]) == repr(OmegaConf.create(text))


def bomb(first, template):
    return f"k0: {first}\n" + "".join(f"k{i}: {template(i)}\n" for i in range(1, 12))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            bomb("&k0 1", lambda i: f"&k{i} [{', '.join([f'*k{i - 1}'] * 9)}]"),
            "limit of 50,000 values",
        ),
        (bomb("abc", lambda i: f"${{.k{i - 1}}}" * 9), "references loop, or expand"),
        ("a: &a [*a]", "limit of 50,000 values"),
        ("a: " + "[" * 5000 + "]" * 5000, "nest"),
        ("#" * 2**21, "limit of 1 MB"),
        ("defaults: [own]", "includes itself"),
        ("hours: 1\nhours: 2", "line 2: found duplicate key"),
        ("thermal: {1: {}, 1: {}}", "found duplicate key 1"),
        ("load: [1,\nhours: 2", "own.yaml, line"),
        ("- 1", "must hold 'key: value'"),
        ("hours: 1", "problem.load is required"),
        ("defaults: [case2]\nreference: {value: 1, data: ''}", "add data: h"),
    ],
    ids=range(12),
)
def test_yaml_that_is_wrong_or_past_the_limits_is_refused(text, message):
    Path("own.yaml").write_text(text)
    with pytest.raises(InputError, match=message):
        load_problem("own")
