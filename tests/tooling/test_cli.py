"""The `rkdv` command, as learners and lecturers use it."""

import contextlib
import os
import re
import signal
import subprocess
import sys
import time
import tomllib
from dataclasses import replace

import nbformat
import pytest

from rkdv_helpers import paper
from rkdv_helpers.course import CourseError, contents, extra_package, lab
from rkdv_helpers.course.cli import main
from rkdv_helpers.course.markdown_blocks import comments
from rkdv_helpers.course.rebuild import FOLDED, tags

from ..lessons.runner import COURSE

RKDV = [sys.executable, "-m", "rkdv_helpers.course"]


def test_start_adds_what_is_missing_and_overwrites_nothing(tmp_path, capsys):
    folder = tmp_path / "mes leçons"
    assert main(["start", str(folder), "--no-launch"]) == 0
    assert sorted(path.name for path in folder.iterdir()) == [f"{n}.ipynb" for n in COURSE.lessons]
    edited, broken, deleted, rerun = (folder / f"{name}.ipynb" for name in COURSE.lessons[:4])
    for path, change in [(edited, {"source": "mine = 1"}), (rerun, {"execution_count": 99})]:
        notebook = nbformat.read(path, 4)
        [cell for cell in notebook.cells if cell.cell_type == "code"][-1].update(change)
        nbformat.write(notebook, path)
    broken.write_bytes(b"\xff not a notebook")
    deleted.unlink()
    before = {path: path.read_bytes() for path in folder.iterdir()}
    capsys.readouterr()

    assert main(["start", "--no-launch", str(folder)]) == 0
    report = capsys.readouterr().out
    assert all(path.read_bytes() == content for path, content in before.items())
    assert deleted.exists() and "Added 1 of" in report
    assert f"{broken.name}: is damaged" in report and "You have solved 0 of" in report


def test_the_one_week_edition_has_no_dead_link(tmp_path, monkeypatch):
    numbers = ["00", "01", "02", "03", "05", "05b", "06", "07", "09", "11"]
    week = [COURSE.find(number) for number in numbers]
    monkeypatch.setattr(contents, "load", lambda: replace(COURSE, parts={"One week": week}))
    assert main(["student", str(tmp_path)]) == 0
    texts = [path.read_text(encoding="utf-8") for path in tmp_path.glob("*.ipynb")]
    linked = set(re.findall(r"\]\((\w+)\.ipynb", "".join(texts)))
    assert linked and linked <= set(week)


def test_start_refuses_a_file(tmp_path, capsys):
    (tmp_path / "notes").touch()
    assert main(["start", str(tmp_path / "notes"), "--no-launch"]) == 2
    assert "is a file" in capsys.readouterr().err


def test_student_edition_has_working_checks_but_no_answers(tmp_path, capsys):
    assert main(["student", str(tmp_path)]) == 0
    for lesson in COURSE.lessons:
        cells = nbformat.read(tmp_path / f"{lesson}.ipynb", 4).cells
        assert not any(cell.get("outputs") or "Solution</summary>" in cell.source for cell in cells)
        assert not any(comments(cell.source) for cell in cells if cell.cell_type == "markdown")
        assert all(cell.metadata.jupyter.source_hidden for cell in cells if FOLDED & {*tags(cell)})
        namespace, imports = {}, next(cell for cell in cells if "setup" in tags(cell))
        for cell in cells:
            if cell is imports or "exercise" in tags(cell):
                exec(cell.source, namespace)
        assert "not attempted yet" in capsys.readouterr().out


def test_reproduce_exits_with_1_on_a_mismatch(monkeypatch, capsys):
    assert main(["reproduce", "--table", "1"]) == 0
    assert "2.8001e-05  2.8001e-05" in capsys.readouterr().out
    monkeypatch.setitem(paper.TABLES[1].entries, "LCN-MP", [paper.Entry(1024, 0.1, 2.81e-05)])
    assert main(["reproduce", "--table", "1"]) == 1
    assert "MISMATCH" in capsys.readouterr().out


@pytest.mark.parametrize("words", [["reproduce", "--table", "7"], ["reproduce", "--port=1"], []])
def test_wrong_usage_is_refused(words):
    with pytest.raises(SystemExit, match="2"):
        main(words)


def test_book_does_not_build_over_other_files(tmp_path, capsys):
    (tmp_path / "index.html").touch()
    assert main(["book", "--out", str(tmp_path)]) == 2
    assert "holds other files" in capsys.readouterr().err


@pytest.fixture
def launched(tmp_path, monkeypatch):
    """The folder and options with which JupyterLab would start."""
    calls = []
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("rkdv_helpers.course.copies.copy_lessons", lambda *_, **__: [])
    monkeypatch.setattr(lab, "launch", lambda dir, _, options: calls.append((str(dir), options)))
    return calls


@pytest.mark.parametrize(
    ("line", "folder", "options"),
    [
        ("--port 9000 --custom-css mine", "mine", "--port=9000 --custom-css"),
        ("mine --port=9000 -y --update", "mine", "--port=9000 -y"),
        ("--no-browser --port 9000", "rkdv-course", "--no-browser --port=9000"),
        ("--ServerApp.base_url /lab mine --debug", "mine", "--ServerApp.base_url=/lab --debug"),
        ("--expose-app-in-browser mine", "mine", "--expose-app-in-browser"),
        ("--watch here", "here", "--watch"),
        ("firefox --ip=::1 --browser firefox", "firefox", "--ip=::1 --browser=firefox"),
        ("--port 9000 --ip=::1 9000", "9000", "--port=9000 --ip=::1"),
        ("-y -- -mine", "-mine", "-y"),
    ],
)
def test_a_jupyterlab_option_does_not_take_the_folder(launched, line, folder, options):
    assert main(["start", *line.split()]) == 0
    assert launched == [(folder, options.split())]


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("--updat mine", "updat"),
        ("mine --no-lunch", "no-lunch"),
        ("--port", "--port needs a value"),
        ("a b", "one"),
    ],
)
def test_a_mistyped_option_is_refused(launched, capsys, line, message):
    with pytest.raises(SystemExit, match="2"):
        sys.exit(main(["start", *line.split()]))
    assert message in capsys.readouterr().err.splitlines()[-1] and not launched


def test_options_are_split_from_our_own_flags():
    words = ["start", "--no-launch", "--port", "1", "--", "-y"]
    ours, theirs = lab.split_options(words, ours=["--no-launch"])
    assert (ours, theirs) == (["start", "--no-launch", "--", "-y"], ["--port=1"])


def test_copying_needs_no_jupyterlab(tmp_path, monkeypatch, capsys):
    monkeypatch.setitem(sys.modules, "jupyterlab.labapp", None)
    assert main(["start", str(tmp_path)]) == 2
    assert "jupyterlab" in capsys.readouterr().err and any(tmp_path.glob("*.ipynb"))


@pytest.mark.parametrize("job", ["slides", "rebuild"])
def test_a_mistyped_path_is_not_taken_for_a_lesson(job, capsys):
    assert main([job, "typo/06_building_the_scheme.ipynb"]) == 2
    assert re.search("There is no file typo", capsys.readouterr().err)


@pytest.mark.slow
def test_a_tilde_is_expanded_in_every_path(tmp_path, monkeypatch, capsys):
    for name in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(name, str(tmp_path))
    assert main(["start", "~/a", "--no-launch"]) == main(["student", "~/b"]) == 0
    assert main(["homework", "~/c", "06"]) == 0
    assert main(["slides", f"~/a/{COURSE.lessons[0]}.ipynb", "--out=~/d"]) == 0
    assert {"a", "b", "c", "d"} <= {path.name for path in tmp_path.iterdir()}
    assert main(["book", "--out=~/a"]) == 2
    assert f"{tmp_path / 'a'} holds other files" in capsys.readouterr().err


@pytest.mark.skipif(os.name != "posix", reason="needs a limit on the size of files")
def test_a_full_disk_leaves_whole_files_or_none(tmp_path):
    def start(**options):
        command = [*RKDV, "start", str(tmp_path), "--no-launch"]
        return subprocess.run(command, capture_output=True, text=True, timeout=300, **options)

    def limit():
        import resource

        resource.setrlimit(resource.RLIMIT_FSIZE, (200_000, 200_000))

    result = start(preexec_fn=limit)
    assert result.returncode == 2 and ".ipynb" in result.stderr and "Traceback" not in result.stderr
    assert all(nbformat.read(path, 4).cells for path in tmp_path.iterdir())
    assert "damaged" not in start(check=True).stdout
    assert len(list(tmp_path.iterdir())) == len(COURSE.lessons)


@contextlib.contextmanager
def reproducing():
    """Yield `rkdv reproduce` once its workers are starting. They share its stderr."""
    with subprocess.Popen(
        [*RKDV, "reproduce"],
        stderr=subprocess.PIPE,
        env=os.environ | {"RKDV_STATIC": ""},
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        try:
            assert process.stderr.read(1)  # the progress bar
            time.sleep(0.3)
            yield process
        finally:
            with contextlib.suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)


def last_words(process):
    """Wait until every process that holds its stderr has ended, and return what they wrote."""
    return process.communicate(timeout=120)[1]


@pytest.mark.skipif(os.name != "posix", reason="signals a process group")
def test_ctrl_c_ends_the_pool_of_processes_without_a_traceback():
    with reproducing() as process:
        os.killpg(process.pid, signal.SIGINT)
        message = last_words(process)
    assert process.returncode == 130 and b"interrupted" in message and b"Traceback" not in message


@pytest.mark.skipif(os.name != "posix", reason="signals a process group")
def test_kill_ends_the_workers_quietly():
    with reproducing() as process:
        process.terminate()
        message = last_words(process)
    assert process.returncode == 143 and b"Warning" not in message and b"Traceback" not in message


@pytest.mark.skipif(os.name != "posix", reason="signals a process group")
def test_kill_9_leaves_no_worker():
    with reproducing() as process:
        process.kill()
        last_words(process)
    assert process.returncode == -signal.SIGKILL


@pytest.mark.parametrize("has_pip", [False, True])
def test_a_missing_extra_names_packages_that_any_install_can_fetch(monkeypatch, has_pip):
    monkeypatch.setattr("rkdv_helpers.course.find_spec", {"pip": has_pip}.get)
    monkeypatch.setenv("UV", "uv")
    with pytest.raises(CourseError) as caught:
        extra_package("no_such_module", "homework")
    command = str(caught.value).splitlines()[-1]
    assert sys.executable in command and "install" in command and '"nbgrader<' in command
    assert ("-m pip" in command) == has_pip and "sphinx" not in command


@pytest.mark.skipif(os.name != "posix", reason="asks a POSIX shell")
def test_the_install_command_survives_the_shell(monkeypatch):
    monkeypatch.setattr("rkdv_helpers.course.find_spec", {"pip": True}.get)
    monkeypatch.setattr(sys, "executable", "/my $HOME's (old)/python")
    with pytest.raises(CourseError) as caught:
        extra_package("no_such_module", "homework")
    command = str(caught.value).splitlines()[-1]
    words = subprocess.check_output(f"printf '%s\\n' {command}", shell=True, text=True, timeout=60)
    assert words.splitlines()[0] == sys.executable and re.search(r"(?m)^nbgrader<.*>=", words)


def test_reproduce_needs_no_notebook_tools():
    code = "import sys, rkdv_helpers.course.cli; sys.exit('nbformat' in sys.modules)"
    subprocess.run([sys.executable, "-c", code], check=True, timeout=120)


def test_version_is_the_projects(capsys):
    project = tomllib.loads((COURSE.root / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    with pytest.raises(SystemExit, match="0"):
        main(["--version"])
    assert capsys.readouterr().out == f"rkdv {project['version']}\n"
