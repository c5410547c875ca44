"""A pytest plugin against silent skips: the last line lists them, and in CI a skip is a failure.

The reason of a skip should say what is missing and how to get it.
"""

import os
from collections import Counter

import pytest

# What no installation step of CI can supply.
EXCUSED_IN_CI = ("this processor has no", "make test-odoo")


def reason_of(report):
    return report.longrepr[2].removeprefix("Skipped: ")


def failed_if_skipped_in_ci(report):
    if report.skipped and os.environ.get("CI") and not hasattr(report, "wasxfail"):
        reason = reason_of(report)
        if not any(excuse in reason for excuse in EXCUSED_IN_CI):
            report.outcome, report.longrepr = "failed", f"CI may not skip a test: {reason}"
    return report


@pytest.hookimpl(wrapper=True, tryfirst=True)
def pytest_runtest_makereport():
    return failed_if_skipped_in_ci((yield))


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report():
    return failed_if_skipped_in_ci((yield))


def pytest_unconfigure(config):
    terminal = config.pluginmanager.get_plugin("terminalreporter")
    reasons = Counter(map(reason_of, terminal.stats.get("skipped", ()))) if terminal else None
    if reasons:
        parts = [f"{count} ({reason})" for reason, count in reasons.most_common()]
        terminal.write_line(f"Tests left out: {'; '.join(parts)}.", yellow=True)
