from pathlib import Path

from xlcarbon.audit.archive import find_workbooks


def make(root, *names):
    for name in names:
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).touch()


def found(root, *names):
    search = find_workbooks([root / name for name in names])
    return [path.relative_to(root).as_posix() for path in search.workbooks]


def test_a_folder_gives_its_workbooks_sorted_and_nothing_else(tmp_path):
    wanted = ["a.xls", "B.XLSX", "c/deep/d.ods", "c/e.xlsm", "folder.xlsx/f.xlsb"]
    litter = ["~$a.xlsx", ".~lock.a.xlsx#", "._a.xls", "__MACOSX/a.xls", ".git/a.xlsx", "data.csv"]
    make(tmp_path, *reversed(wanted), *litter)
    assert found(tmp_path, ".") == wanted


def test_named_files_are_kept_in_order_whatever_they_are(tmp_path):
    make(tmp_path, "z.dat", "~$a.xlsx")
    assert found(tmp_path, "z.dat", "missing.xlsx", "~$a.xlsx") == ["z.dat", "missing.xlsx", "~$a.xlsx"]


def test_links_are_followed_without_loops_or_duplicates(tmp_path):
    make(tmp_path, "top/a.xlsx", "elsewhere/b.xlsx")
    (tmp_path / "top/loop").symlink_to(tmp_path / "top")
    (tmp_path / "top/more").symlink_to(tmp_path / "elsewhere")
    (tmp_path / "top/same.xlsx").symlink_to(tmp_path / "top/a.xlsx")
    (tmp_path / "top/self.xlsx").symlink_to(tmp_path / "top/self.xlsx")
    assert found(tmp_path, "top", "top", "top/a.xlsx") == ["top/a.xlsx", "top/more/b.xlsx", "top/self.xlsx"]


def test_a_folder_without_workbooks_is_a_problem(tmp_path):
    make(tmp_path, "notes.txt")
    assert "no workbooks in this folder" in find_workbooks([tmp_path]).problems[tmp_path]


def test_a_folder_that_cannot_be_listed_is_a_problem(tmp_path, monkeypatch):
    make(tmp_path, "a.xlsx", "locked/b.xlsx")
    iterdir = Path.iterdir

    def guarded(folder):
        if folder.name == "locked":
            raise PermissionError(13, "Permission denied")
        return iterdir(folder)

    monkeypatch.setattr(Path, "iterdir", guarded)
    locked = tmp_path / "locked"
    problems = {locked: f"{locked}: cannot list the folder (Permission denied)"}
    assert find_workbooks([tmp_path]) == ([tmp_path / "a.xlsx"], problems)
