"""Turning lessons into the source of an nbgrader course. The marking is nbgrader's own."""

import ast
import contextlib
import re
from pathlib import Path
from typing import NamedTuple

import nbformat
from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_markdown_cell

from ..checks import HIDDEN_SEEDS
from . import CourseError, extra_package
from ._solutions import answer_in
from .contents import Contents
from .copies import HOMEWORK, MARKER, warn_if_stale
from .files import write_new
from .markdown_blocks import _without_links, without_comments
from .rebuild import METADATA, read_stored, tags

POINTS = {"main": 5, "computer": 2, "pencil": 2}
STATEMENT = re.compile(r"\*\*Exercise (?P<label>\S+) \((?P<kind>pencil|computer)(?P<main>, main)?")
CONFIG = """\
from rkdv_helpers.course.marking import configure

configure(c, __file__)
c.Execute.timeout = 120  # seconds for one cell; an endless loop costs only its own exercise
"""
GITIGNORE = "/submitted/\n/autograded/\n/feedback/\n/gradebook.db*\n/grades.csv\n"
INSTRUCTIONS = """\
**Homework.** Work through the lesson, and write each answer in the cell provided. The cell after a
computer exercise raises an error until it is right, and marking repeats that test on other inputs.
Pencil exercises are marked by hand. Before you hand in, restart the kernel and run all cells."""
# One cell holds all the points, so that passing only the visible test earns none.
_TEST = """\
from rkdv_helpers.checks import require

require({arguments})
### BEGIN HIDDEN TESTS
{hidden}
### END HIDDEN TESTS
print("Exercise {label}: correct.")"""


class _Exercise(NamedTuple):
    label: str
    points: int


def write_homework(contents: Contents, folder: Path, lessons: list[str]) -> list[str]:
    """Add the configuration and one assignment a lesson to `folder`; return a report."""
    extra_package("nbgrader", "homework")
    config, source = folder / "nbgrader_config.py", _source_folder(folder)
    files = {config: CONFIG, folder / ".gitignore": GITIGNORE}
    for lesson in map(contents.path, lessons):
        warn_if_stale(lesson)
        place = source / lesson.stem
        files[place / lesson.name] = nbformat.writes(assignment(read_stored(lesson))) + "\n"
        files[place / MARKER] = f"{HOMEWORK}\n"

    report = []
    for path, text in files.items():
        is_new = write_new(path, text)
        report.append(f"Wrote {path}" if is_new else f"Kept {path}")
    if b"course.marking" not in config.read_bytes():
        report.append("nbgrader_config.py is out of date. Rename it, and run this command again.")
    report.append(f"{source.name}/ holds the solutions. For the students' copies, run in {folder}:")
    return report + [f"  nbgrader generate_assignment {lesson}" for lesson in lessons]


def mark_homework(folder: Path, force: bool = False) -> bool:
    """Mark what was handed in to `folder`, and print the roster. Return whether all was marked."""
    extra_package("nbgrader", "homework")
    from ._mark import mark, read_settings

    app = read_settings(folder)
    with contextlib.chdir(folder):  # the settings may hold relative paths
        return mark(app, force)


def _source_folder(folder: Path) -> Path:
    """Return where nbgrader will look for the assignments of `folder`."""
    from ._mark import read_settings

    try:
        return folder / read_settings(folder).coursedir.source_directory
    except CourseError:  # nbgrader too does without a configuration that is missing or broken
        return folder / "source"


def assignment(lesson: NotebookNode) -> NotebookNode:
    """Return `lesson` as nbgrader's source notebook: locked code, answer cells and tests."""
    cells = []
    for number, cell in enumerate(lesson.cells):
        if "solution" in tags(cell):
            continue
        if _is_for_an_answer(cell):
            exercise = _exercise_stated_in(lesson.cells[:number])
            solution = _solution_in(lesson.cells[number + 1 :], exercise)
            if cell.cell_type == "code":
                cells += _computer(exercise, cell.source, solution)
            else:
                cells.append(_pencil(exercise, solution))
        elif cell.cell_type == "code":
            code = new_code_cell(cell.source, metadata=cell.metadata)
            cells.append(_graded(code, f"lesson-{number}"))
        elif text := _standing_alone(cell.source):
            cells.append(new_markdown_cell(_with_points(text)))
    cells.insert(1, new_markdown_cell(INSTRUCTIONS))
    return nbformat.v4.new_notebook(cells=cells, metadata=METADATA)


def _is_for_an_answer(cell: NotebookNode) -> bool:
    return "exercise" in tags(cell) or "answer" in tags(cell)


def _exercise_stated_in(earlier: list[NotebookNode]) -> _Exercise:
    """Return the exercise that an answer cell belongs to, given the cells before it."""
    form = 'Begin it like "**Exercise 6.2 (computer).**" or "**Exercise 6.1 (pencil).**".'
    for cell in reversed(earlier):
        if _is_for_an_answer(cell):
            break
        if statement := STATEMENT.search(cell.source):
            return _Exercise(statement["label"], _points(statement))
        if heading := re.search(r"\*\*(Exercise \d+\w?\.\w+)", cell.source):
            raise CourseError(f"{heading[1]} does not say which kind it is. {form}")
    raise CourseError(f"Cell {len(earlier) + 1} is for an answer, but has no statement. {form}")


def _solution_in(later: list[NotebookNode], exercise: _Exercise) -> str:
    """Return the worked solution of an exercise, given the cells after its answer cell."""
    for cell in later:
        if _is_for_an_answer(cell):
            break
        if "solution" in tags(cell):
            return cell.source
    raise CourseError(f'Exercise {exercise.label} has no cell tagged "solution".')


def _points(statement: re.Match[str]) -> int:
    return POINTS["main" if statement["main"] else statement["kind"]]


def _with_points(text: str) -> str:
    """Add the points to the heading of an exercise, if `text` states one."""
    statement = STATEMENT.search(text)
    if not statement:
        return text
    before, after = text[: statement.end()], text[statement.end() :]
    return before + after.replace(")", f"; {_points(statement)} points)", 1)


def _computer(exercise: _Exercise, starter: str, solution: str) -> list[NotebookNode]:
    """Return the answer cell and the test cell of a computer exercise."""
    label = exercise.label
    stub, arguments = _split_starter(starter, label)
    code = answer_in(solution)
    if code is None:
        raise CourseError(f"Exercise {label} has no solution with a block of Python.")
    answer = new_code_cell(f"{stub}\n### BEGIN SOLUTION\n{code}### END SOLUTION")

    hidden = "\n".join(f"require({arguments}, seed={seed})" for seed in HIDDEN_SEEDS)
    test = new_code_cell(_TEST.format(label=label, arguments=arguments, hidden=hidden))
    test.metadata.tags = ["raises-exception"]  # so that Run All goes on
    return [
        _graded(answer, f"answer-{label}", solution=True),
        _graded(test, f"test-{label}", exercise.points),
    ]


def _split_starter(starter: str, label: str) -> tuple[str, str]:
    """Return a starter without its closing call of `check`, and the arguments of that call."""
    try:
        statements = ast.parse(starter).body
    except SyntaxError as error:
        raise CourseError(f"The starter of Exercise {label} is not Python: {error}.") from None
    match statements:
        case [*_, ast.Expr(ast.Call(ast.Name("check")) as call)]:
            arguments = [ast.unparse(argument) for argument in [*call.args, *call.keywords]]
            if any(argument in (repr(label), f"label={label!r}") for argument in arguments):
                stub = "\n".join(starter.split("\n")[: call.lineno - 1])
                return stub, ", ".join(arguments).replace(repr(label), f'"{label}"')
    raise CourseError(f'The starter of Exercise {label} must end in check("{label}", function).')


def _pencil(exercise: _Exercise, solution: str) -> NotebookNode:
    """Return the answer cell of a pencil exercise, which holds the model answer."""
    model = _standing_alone(re.sub(r"</?details>|<summary>.*</summary>", "", solution))
    cell = new_markdown_cell(f"### BEGIN SOLUTION\n\n{model}\n\n### END SOLUTION")
    return _graded(cell, f"pencil-{exercise.label}", exercise.points, solution=True)


def _graded(cell: NotebookNode, name: str, points: int = 0, solution: bool = False) -> NotebookNode:
    """Give `cell` nbgrader's metadata, and return it. A cell that is no solution is locked."""
    cell.metadata.nbgrader = {
        "schema_version": 3,
        "grade_id": name.replace(".", "-"),
        "grade": bool(points),
        "solution": solution,
        "locked": not solution,
    }
    if points:
        cell.metadata.nbgrader.points = points
    return cell


def _standing_alone(text: str) -> str:
    """Remove the slide comments, and the links to lessons, which are not beside an assignment."""
    return _without_links(without_comments(text))
