"""Finding and identifying .m files, which needs no interpreter."""

from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from sthts.errors import InputError
from sthts.user_code.matlab import m_meaning
from sthts.user_code.target import Code

WOLF = "function wolf(fobj)\nfobj(start());\nend\n"


def write(name, text=WOLF):
    Path(name).parent.mkdir(parents=True, exist_ok=True)
    Path(name).write_text(text)


def find(target="wolf.m", **options):
    return Code.find(target, [Path.cwd()], **options)


@pytest.mark.parametrize("name", ["start.m", "private/start.m", "+tools/start.m", "@Pack/Pack.m"])
def test_every_file_that_it_can_call_is_part_of_its_identity(name):
    write("my code/wolf.m")
    write(f"my code/{name}", "x = 1;")
    before = find("my code/wolf.m").digest
    write("my code/old/start.m")
    write("elsewhere.m")
    assert find("my code\\wolf.m").digest == before
    write(f"my code/{name}", "x = 2;")
    assert find("my code/wolf.m").digest != before


def test_the_engine_and_listed_files_are_part_of_its_identity():
    write("wolf.m")
    write("data.txt", "1")
    digests = {find().digest, find(engine="matlab").digest, find(files=["data.txt"]).digest}
    write("data.txt", "2")
    assert len(digests | {find(files=["data.txt"]).digest}) == 4
    assert find(engine="Octave").digest == find().digest


@given(st.text(st.characters(exclude_characters="\n")))
def test_comments_do_not_change_the_meaning(words):
    commented = f"% {words}\n\n  x = 1; % {words}\n%{{\nold = 2;\n%}}\n\ty = x'; % turned\n"
    if "#" not in words and not words.rstrip(" \t").endswith("\\"):
        assert m_meaning(commented) == m_meaning("x = 1;\ny = x';")


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("s = sprintf('%d', 1);", "s = sprintf('%d', 2);"),
        ("s = [x' '%a'];", "s = [x' '%b'];"),
        ('s = "%a";', 's = "%b";'),
        ("%{\nx = 1;\n%}", "% {\nx = 1;\n%}"),
        ("%{\n%{\n%}\nx = 1;\n%}", "%{\n%}\nx = 1;\n%}"),
        ("x = [1 ...\n\n2];", "x = [1 ...\n2];"),
        ("x = [1...\n -2];", "x = [1...\n-2];"),
        ("x = [1 -2];", "x = [1 - 2];"),
    ],
)
def test_what_only_looks_like_a_comment_or_layout_counts(one, other):
    assert m_meaning(one) != m_meaning(other)


def test_a_python_function_called_m_is_still_found():
    write("wolf.py", "def m(search):\n    return 7\n")
    assert find().load()(None) == 7
    write("wolf.m")
    assert find().engine is None
    write("wolf.py", "def wolf(search):\n    pass\n")  # a port beside the original
    assert find().engine == "octave"


@pytest.mark.parametrize(
    ("target", "engine", "message"),
    [
        ("wolv.m", None, "Cannot find 'wolv.m'.*Did you mean 'wolf.m'"),
        ("main.m", None, "is not a function"),
        ("wolf (1).m", None, "Rename it"),
        ("wolf.m", "matlap", "Did you mean 'matlab'"),
        ("wolf.search", "octave", "_engine_ is for .m files"),
    ],
)
def test_bad_input_is_named(target, engine, message):
    write("wolf.m")
    write("wolf (1).m")
    write("main.m", "% function\nclear all\n")
    with pytest.raises(InputError, match=message):
        find(target, engine=engine)


@pytest.mark.parametrize("engine", ["octave", "matlab"])
def test_a_missing_interpreter_is_refused_with_how_to_get_one(engine, monkeypatch, tmp_path):
    write("wolf.m")
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setenv("PROGRAMFILES", str(tmp_path))
    with pytest.raises(InputError, match=r"not on the PATH.*octave\.org"):
        find(engine=engine).load()
