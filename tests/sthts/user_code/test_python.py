import pytest

from sthts.user_code.python import meaning

TEXT = "def f(x, *, y=None):\n    return {**x, 'a': [x - 1, f'{y:>3}']}\n"


@pytest.mark.parametrize(
    "edited",
    [
        f"# A comment\n\n{TEXT}",
        f'"""About."""\n{TEXT}',
        TEXT.replace(":\n", ':\n    """About."""\n'),
        TEXT.replace("x - 1", "(\nx-0x1\n)").replace("'a'", '"a"'),
    ],
)
def test_comments_and_layout_mean_nothing(edited):
    assert meaning(edited) == meaning(TEXT)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("x - 1", "1 - x"),
        ("x - 1", "x + 1"),
        ("x - 1", "x - 1.0"),
        ("x - 1", "x - True"),
        ("'a'", "'a '"),
        ("y=None", "y"),
        ("y=None", "y=0"),
        ("*, ", ""),
        (">3", ">4"),
        ("**x, 'a': [x - 1, f'{y:>3}']", "'a': x, **[x - 1, f'{y:>3}']"),
    ],
)
def test_any_other_edit_does(old, new):
    assert meaning(TEXT.replace(old, new)) != meaning(TEXT)


def test_a_statement_that_leaves_its_block_does():
    assert meaning("if a:\n    b\n    c\n") != meaning("if a:\n    b\nc\n")


def test_it_is_the_same_in_every_release_and_version_of_python():
    assert meaning(TEXT) == "h16b32a0be94daa7"
