"""What keeps the source easy to find one's way in. import-linter holds the layers."""

import ast
from collections import Counter

from tests.support import ROOT

SOURCE = [path for package in ("sthts", "runner") for path in (ROOT / package).rglob("*.py")]


def parsed(path):
    return ast.parse(path.read_text("utf-8"))


def test_one_class_name_means_one_thing():
    classes = [
        node for path in SOURCE for node in parsed(path).body if isinstance(node, ast.ClassDef)
    ]
    counts = Counter(node.name.lstrip("_") for node in classes)
    assert [name for name, count in counts.items() if count > 1] == []


def test_each_package_says_where_to_start():
    for path in SOURCE:
        if path.name == "__init__.py":
            words = ast.get_docstring(parsed(path)).lower().split()
            assert "start with" in " ".join(words), path
