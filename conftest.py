"""nbval's part: kernels that start reliably, and the trials that follow each lesson's cells."""

import warnings
from collections import defaultdict
from collections.abc import Generator, Iterator
from pathlib import Path
from typing import Any

import matplotlib
import nbformat
import nbval.kernel
import pytest
from nbval.plugin import IPyNbCell, IPyNbFile

from tests.lessons.runner import COURSE
from tests.lessons.trials import TRIALS

matplotlib.use("Agg")
_start_once = nbval.kernel.start_new_kernel


def start_new_kernel(**options: Any) -> Any:
    """Try twice: a port that was free when chosen can be taken before the kernel binds it.

    No cell has run by then. nbval would discard the kernel's stderr, which names the cause.
    """
    options["stderr"] = None
    try:
        return _start_once(**options)
    except RuntimeError as error:
        warnings.warn(f"{error}; starting another.", stacklevel=2)
        return _start_once(**options)


nbval.kernel.start_new_kernel = start_new_kernel


def pytest_configure(config: pytest.Config) -> None:
    """Name the sanitize file here: a path in `addopts` would be read from the current directory."""
    if config.option.nbval_sanitize_with is None:
        config.option.nbval_sanitize_with = str(Path(__file__).parent / "tests" / "sanitize.cfg")


class Trial(IPyNbCell):
    """A cell of our own, whose output is not compared."""

    def reportinfo(self) -> tuple[Path, int, str]:
        return self.path, 0, self.name


class LessonFile(IPyNbFile):
    """A lesson's cells and then its trials, in one kernel, so that the lesson runs only once."""

    def collect(self) -> Iterator[pytest.Item]:
        yield from super().collect()
        for name in (trial.__name__ for trial in TRIALS):
            cell = nbformat.v4.new_code_cell(f"_trials.{name}(_lesson)")
            yield Trial.from_parent(
                self, name=name, cell_num=0, cell=cell, options=defaultdict(bool)
            )

    def setup(self) -> None:
        super().setup()
        follow = (
            f"__import__('sys').path.append({str(COURSE.root)!r})\n"
            "from tests.lessons import runner as _runner, trials as _trials\n"
            f"_lesson = _runner.follow_kernel({self.path.stem!r})"
        )
        self.kernel.await_reply(self.kernel.execute_cell_input(follow), timeout=300)


@pytest.hookimpl(wrapper=True)
def pytest_collect_file(file_path: Path, parent: pytest.Collector) -> Generator[None, Any, Any]:
    collectors = yield
    if file_path in map(COURSE.path, COURSE.lessons):
        return [LessonFile.from_parent(parent, path=file_path)]
    return collectors
