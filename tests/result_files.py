"""A file of results, read without the command line."""

from sthts.result_files.arms import arms_by_problem
from sthts.result_files.options import Options
from sthts.result_files.read import read_results
from sthts.tables.options import TableOptions


def samples_in(path, **table_options):
    options = Options(table=TableOptions(**table_options))
    arms = arms_by_problem(read_results([str(path)], options).trials, options)
    return [arm.sample for problem in arms.values() for arm in problem]
