"""Each workbook as a test. pytest loads this in every project, so it imports nothing until asked."""

from pathlib import Path

import pytest


def pytest_addoption(parser: pytest.Parser) -> None:
    group = parser.getgroup("xlcarbon", "workbooks as tests")
    group.addoption("--xlcarbon", action="store_true", help="Test every workbook under the paths given.")
    group.addoption(
        "--xlcarbon-update", action="store_true", help="Record snapshots instead of checking against them."
    )
    group.addoption(
        "--xlcarbon-strict", action="store_true", help="Fail on warnings and unchecked cells too."
    )
    parser.addini("xlcarbon_workbooks", "Folders whose workbooks are tests without --xlcarbon.", type="paths")
    parser.addini("xlcarbon_check_only", "The same, for workbooks that have no snapshot.", type="paths")
    parser.addini("xlcarbon_model", "The id or .py file of the model, if it is not to be recognised.")
    parser.addini("xlcarbon_rtol", "Ignore results that moved by no more than this fraction.")
    parser.addini("xlcarbon_atol", "Ignore results that moved by no more than this amount.")


def pytest_collect_file(file_path: Path, parent: pytest.Collector) -> pytest.Collector | None:
    config = parent.config
    full, check_only = config.getini("xlcarbon_workbooks"), config.getini("xlcarbon_check_only")
    implied = not (full or check_only) and (
        config.getoption("xlcarbon_update") or config.getoption("xlcarbon_strict")
    )
    if not (config.getoption("xlcarbon") or implied or _is_under(file_path, full + check_only)):
        return None
    from xlcarbon.pytest_plugin.items import WorkbookFile, is_workbook

    if not is_workbook(file_path):
        return None
    return WorkbookFile.from_parent(
        parent, path=file_path, with_snapshot=not _is_under(file_path, check_only)
    )


def _is_under(path: Path, folders: list[Path]) -> bool:
    return any(path.resolve().is_relative_to(folder.resolve()) for folder in folders)
