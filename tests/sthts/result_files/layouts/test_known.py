from typing import get_args

from sthts.result_files.layouts.known import LAYOUTS, SIGNATURES, LayoutName

from tests.support import ROOT


def test_each_layout_has_one_name_that_the_config_takes_and_the_manual_gives():
    names = [layout.name for layout in LAYOUTS]
    assert sorted(names) == sorted(get_args(LayoutName))
    assert {layout.name for layout in SIGNATURES} <= set(names)
    manual = (ROOT / "docs" / "result-files.md").read_text("utf-8")
    assert all(f"`{name}`" in manual for name in names)
    config = (ROOT / "conf" / "compare.yaml").read_text("utf-8")
    (comment,) = [line for line in config.splitlines() if line.startswith("layout:")]
    assert all(name in comment for name in names)


def test_the_layout_that_takes_any_table_is_tried_last():
    assert LAYOUTS[-1].name == "wide"
