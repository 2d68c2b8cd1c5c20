"""The command's version, its output streams, and the files that it must not overwrite."""

import io
import os
import subprocess
import sys
from types import SimpleNamespace

import pytest

import piimr
from piimr.cli import main

SITES = "name,x,y,demand\nŁódź,0,0,900\n北京,90,10,700\n"


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """The working folder, which is the home folder too."""
    monkeypatch.chdir(tmp_path)
    for variable in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(variable, str(tmp_path))
    for name in ("stores.csv", "side.csv"):
        (tmp_path / name).write_text(SITES, "utf-8")
    return tmp_path


def test_the_version(capsys):
    with pytest.raises(SystemExit) as stop:
        main(["--version"])
    assert stop.value.code == 0 and capsys.readouterr().out == f"piimr {piimr.__version__}\n"


@pytest.mark.parametrize("reads", ["", "--candidates", "--existing", "--suppliers", "--distances"])
@pytest.mark.parametrize(
    "spelling", ["NAME", "./NAME", "~/NAME", "missing/../NAME", "soft.csv", "hard.csv", "soft.png"]
)
def test_no_output_overwrites_an_input(folder, capsys, reads, spelling):
    name = "side.csv" if reads else "stores.csv"
    for link in ("soft.csv", "soft.png"):
        os.symlink(name, link)
    # Two names for one file, as Stores.csv and stores.csv are on a disk that ignores case.
    os.link(name, "hard.csv")
    side = [reads, "~/side.csv"] if reads else []
    output = ["--plot" if spelling.endswith("png") else "--out", spelling.replace("NAME", name)]
    assert main(["solve", "stores.csv", *side, *output]) == 2
    assert "would overwrite" in capsys.readouterr().err
    assert (folder / name).read_text("utf-8") == SITES


def test_an_output_may_replace_a_file_that_is_not_read(folder):
    assert main(["solve", "stores.csv", "--out", "side.csv"]) == 0
    assert "Distribution centre" in (folder / "side.csv").read_text("utf-8")


def test_a_bad_name_for_the_map_is_refused_before_the_table_is_read(folder, capsys):
    assert main(["solve", "missing.csv", "--plot", "map.doc"]) == 2
    assert "end its name in .png" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("chosen", "encoding", "names"),
    [("", "utf-8", ["Łódź", "北京"]), ("cp1252", "cp1252", [r"\u0141ód\u017a", r"\u5317\u4eac"])],
)
def test_names_stay_readable_in_a_windows_pipe(folder, monkeypatch, chosen, encoding, names):
    pipe = io.BytesIO()
    monkeypatch.setenv("PYTHONIOENCODING", chosen)
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(pipe, "cp1252"))
    assert main(["solve", "stores.csv"]) == 0
    assert all(name in pipe.getvalue().decode(encoding) for name in names)


@pytest.mark.parametrize("method", ["write", "flush"])
def test_a_closed_pipe_is_no_error(folder, capsys, monkeypatch, method):
    def fail(*_):
        raise BrokenPipeError

    with (folder / "pipe").open("w") as file:
        members = {"write": len, "flush": lambda: None, "fileno": file.fileno, method: fail}
        monkeypatch.setattr(sys, "stdout", SimpleNamespace(**members))
        assert main(["solve", "stores.csv"]) == 0
    assert capsys.readouterr().err == ""


def test_a_real_pipe_that_is_closed_early_leaves_no_message(folder):
    command = [sys.executable, "-m", "piimr", "solve", "stores.csv"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 0)
