"""What `verify` prints."""

from dlpsolve.check.audit import Audit
from dlpsolve.report.page import Page

NAME_WIDTH = 22


def print_audit(page: Page, audit: Audit) -> None:
    for check in audit.checks:
        mark = ("ok    ", "green") if check.holds else ("FAILS ", "bold red")
        page.line(mark, check.name if check.error is None else f"{check.name:{NAME_WIDTH}}{check.error:.1e}")
        for offender in check.offenders:
            page.paragraph(" " * 8, offender)
    if audit.holds:
        page.paragraph((f"The result holds ({audit.status}): ", "bold green"), f"{audit.meaning}.")
    else:
        page.line((f"The result says {audit.status}, and does not hold.", "bold red"))
