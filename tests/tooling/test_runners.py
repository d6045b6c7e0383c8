"""The lessons under each program that runs notebooks, with none of the tests' own settings."""

import os
import subprocess
import sys

import nbformat
import pytest
from jupyter_client.manager import start_new_kernel

from rkdv_helpers.course import _threads
from rkdv_helpers.course.cli import main

from ..lessons.runner import COURSE

FIRST = f"{COURSE.lessons[0]}.ipynb"
THREADS = _threads.LIMITS + _threads.OTHER_CHOICES
WIDGET = "application/vnd.jupyter.widget-view+json"
SLIDER = """\
from rkdv_helpers.widgets import explore, slider
explore(lambda n: None, n=slider("n", [1, 2], 2))
"""


def users_environment(**settings):
    ours = ("RKDV_", "PYTEST_", *THREADS)
    return {k: v for k, v in os.environ.items() if not k.startswith(ours)} | settings


def python(folder, *words, **settings):
    """Run Python in `folder`, and return what it prints."""
    command, env = [sys.executable, *words], users_environment(**settings)
    done = subprocess.run(command, cwd=folder, env=env, capture_output=True, text=True, timeout=600)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture
def copy(tmp_path):
    assert main(["start", str(tmp_path), "--no-launch"]) == 0
    return tmp_path


def test_every_output_of_a_fresh_copy_has_the_count_that_nbval_wants(copy):
    for lesson in COURSE.lessons:
        cells = nbformat.read(copy / f"{lesson}.ipynb", 4).cells
        counts = [cell.execution_count for cell in cells if cell.get("outputs")]
        assert counts and all(counts)


@pytest.mark.slow
@pytest.mark.parametrize("mode", ["--nbval", "--nbval-lax"])
def test_nbval_passes_a_fresh_copy(copy, mode):
    assert " passed" in python(copy, "-m", "pytest", mode, "--nbval-current-env", FIRST)


@pytest.mark.slow
def test_nbval_runs_from_within_the_folder_of_the_lessons():
    assert " passed" in python(COURSE.root / "notebooks", "-m", "pytest", "--nbval", FIRST)


@pytest.mark.slow
def test_nbclient_gets_pictures_and_no_live_slider(copy):
    python(copy, "-c", "from nbclient.cli import main; main()", "--inplace", FIRST)
    text = (copy / FIRST).read_text(encoding="utf-8")
    assert '"execution": {' in text  # so these outputs are new
    assert "Run this cell in Jupyter for its sliders" in text and WIDGET not in text


@pytest.mark.parametrize(("static", "expected"), [("", [True, False]), ("1", [False, False])])
def test_a_slider_is_live_only_if_somebody_could_type_an_answer(static, expected):
    manager, client = start_new_kernel(env=users_environment(RKDV_STATIC=static))

    def is_live(allow_stdin):
        messages = []
        reply = client.execute_interactive(
            SLIDER, allow_stdin=allow_stdin, output_hook=messages.append, timeout=120
        )
        assert reply["content"]["status"] == "ok"
        return any(WIDGET in message["content"].get("data", {}) for message in messages)

    try:
        assert [is_live(True), is_live(False)] == expected
    finally:
        client.stop_channels()
        manager.shutdown_kernel(now=True)


START = """\
from rkdv_helpers.course import cli, lab
lab.launch = lambda *_: report()
cli.main(["start"])
"""
MARKING = """\
from traitlets.config import Config
from rkdv_helpers.course.marking import configure
configure(Config())
report()
"""
IMPORTS = """\
import rkdv_helpers.checks, rkdv_helpers.course.cli, rkdv_helpers.plotting, rkdv_helpers.widgets
report()
"""


@pytest.mark.parametrize(
    ("code", "chosen", "expected"),
    [
        (START, {}, "1"),
        (START, {"OPENBLAS_NUM_THREADS": "3"}, "3"),
        (START, {"OMP_NUM_THREADS": "3"}, "None"),
        (MARKING, {}, "1"),
        (IMPORTS, {}, "None"),
    ],
    ids=["start", "own OpenBLAS limit", "own OpenMP limit", "marking", "imports"],
)
def test_kernels_get_one_thread_unless_the_user_has_chosen(tmp_path, code, chosen, expected):
    report = "import os; report = lambda: print(os.environ.get('OPENBLAS_NUM_THREADS'))\n"
    assert python(tmp_path, "-c", report + code, **chosen).splitlines()[-1] == expected
