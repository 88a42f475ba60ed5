"""The two tests of a workbook: `check` and `snapshot`."""

import warnings
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any, NoReturn

import click
import pytest

from xlcarbon.audit.archive.search import SUFFIXES
from xlcarbon.audit.check import CheckOptions, Status, check_workbook
from xlcarbon.audit.diff.changes import Tolerance
from xlcarbon.audit.findings import Severity
from xlcarbon.audit.snapshot.baseline import against_baseline, default_path, record
from xlcarbon.errors import XlcarbonError
from xlcarbon.report.check_text import check_lines
from xlcarbon.report.diff_text import diff_lines, summary
from xlcarbon.report.phrases import places
from xlcarbon.text import printable
from xlcarbon.workbook.reader import read_workbook


def is_workbook(path: Path) -> bool:
    """Hidden files and the lock files of open workbooks are not."""
    return path.suffix.lower() in SUFFIXES and not path.name.startswith((".", "~$"))


class WorkbookFile(pytest.File):
    def __init__(self, *, with_snapshot: bool, **arguments: Any) -> None:
        super().__init__(**arguments)
        self.with_snapshot = with_snapshot

    def collect(self) -> Iterator[pytest.Item]:
        yield CheckItem.from_parent(self, name="check")
        if self.with_snapshot:
            yield SnapshotItem.from_parent(self, name="snapshot")


class _WorkbookItem(pytest.Item):
    def repr_failure(self, excinfo: pytest.ExceptionInfo[BaseException], style: Any = None) -> Any:
        if isinstance(excinfo.value, XlcarbonError):
            return printable(str(excinfo.value))
        return super().repr_failure(excinfo, style)

    def reportinfo(self) -> tuple[Path, int, str]:
        return self.path, 0, f"{self.name} of {self.path.name}"

    def model(self) -> str | None:
        model: str = self.config.getini("xlcarbon_model")
        return str(self.config.rootpath / model) if model.endswith(".py") else model or None

    def fail(self, lines: Iterable[str]) -> NoReturn:
        pytest.fail(click.unstyle("\n".join(lines)), pytrace=False)

    def leave_incomplete(self, reason: str) -> NoReturn:
        """What could not be checked has not passed."""
        if self.config.getoption("xlcarbon_strict"):
            self.fail([printable(reason)])
        raise pytest.skip.Exception(printable(reason), _use_item_location=True)


class CheckItem(_WorkbookItem):
    def runtest(self) -> None:
        options = CheckOptions(model=self.model(), strict=self.config.getoption("xlcarbon_strict"))
        result = check_workbook(self.path, options)
        if result.status is Status.FAIL:
            self.fail(check_lines([result]))
        for finding in result.open_findings(Severity.WARNING):
            message = printable(f"{places(finding.cells) or 'workbook'}: {finding.message}")
            warnings.warn_explicit(message, UserWarning, str(self.path), 0)
        if result.status is Status.INCOMPLETE:
            self.leave_incomplete("not everything could be checked; `xlcarbon check` says what and why")


class SnapshotItem(_WorkbookItem):
    def runtest(self) -> None:
        book, baseline = read_workbook(self.path), default_path(self.path)
        if self.config.getoption("xlcarbon_update"):
            record(book, baseline)
            return
        if not baseline.exists():
            self.fail([f"{baseline.name} is missing; record it with --xlcarbon-update"])
        diff = against_baseline(book, baseline, self.tolerance(), self.model())
        if diff.changes:
            self.fail(
                [
                    summary(diff),
                    "",
                    *diff_lines(diff),
                    "If that is intended, accept it with --xlcarbon-update.",
                ]
            )
        if diff.uncompared:
            self.leave_incomplete(f"no result is saved or calculable in {places(diff.uncompared)}")

    def tolerance(self) -> Tolerance:
        relative, absolute = self.config.getini("xlcarbon_rtol"), self.config.getini("xlcarbon_atol")
        try:
            return Tolerance(float(relative or Tolerance.relative), float(absolute or Tolerance.absolute))
        except ValueError as error:
            raise XlcarbonError(f"xlcarbon_rtol and xlcarbon_atol must be numbers ({error})") from error
