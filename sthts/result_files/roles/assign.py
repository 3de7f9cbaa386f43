"""The steps that give each column and row its role."""

from sthts.result_files import vocabulary
from sthts.result_files.finding.table import SheetTable
from sthts.result_files.options import Options, UnclearError
from sthts.result_files.roles import labels, results, rows, statistics
from sthts.result_files.roles.corner import corner_of
from sthts.result_files.roles.last_rows import check_last_rows
from sthts.result_files.roles.roles import Roles


def roles_of(table: SheetTable, options: Options, is_among_files: bool) -> Roles:
    roles = Roles(table, options)
    try:
        labels.take_declared(roles)
        labels.find_labels(roles)
        rows.keep_chosen_rows(roles)
        rows.leave_out_totals(roles)
        if roles.has("algo") or options.layout == "summary":
            roles.labels["source"] = roles.named(vocabulary.SOURCE)[:1]
        results.find_results(roles, is_among_files)
        if not roles.holds_summaries:
            roles.labels["source"] = []
        results.check_names(roles)
        statistics.check_no_rivals(roles)
        if roles.layout == "means":
            rows.leave_out_empty(roles)
        check_last_rows(roles, [result.at for result in roles.results])
    except UnclearError as error:
        error.corner = corner_of(roles)
        raise
    return roles
