"""Giving a learner their own copy of the lessons, and updating it without losing anything.

Only the ``.ipynb`` of each pair is copied, so that it opens whatever its timestamp. A copy is
stamped with the fingerprint of its cells as given out. The stamp tells its version, and a
fingerprint that differs from the stamp tells that it was edited. Version 0.1 had no stamps, so
unstamped.txt lists its fingerprints.
"""

import enum
import hashlib
import json
from pathlib import Path

import nbformat
from nbformat import NotebookNode

from . import editions
from .contents import Contents
from .editions import FULL, HOMEWORK, STUDENT, _read_notebook, lessons_in
from .editions import MARKER as MARKER  # released under this module's name too
from .editions import edition as edition
from .editions import read_lesson as read_lesson  # programs import it from here
from .files import _make_folder, write_new, write_whole
from .markdown_blocks import _without_links, without_comments
from .rebuild import read_stored, tags, warn_if_stale

STAMP = "rkdv_fingerprint"
UNSTAMPED = Path(__file__).with_name("unstamped.txt").read_text(encoding="utf-8").split()
WHERE_SOLUTIONS_ARE = """\
*This is the student edition. The worked solutions are in the course's book, and in the copy that
`rkdv start NEW_FOLDER` makes.*"""


class _State(enum.Enum):
    """What a folder holds under a lesson's name."""

    MISSING = enum.auto()
    CURRENT = enum.auto()  # this version, edited or not
    UNTOUCHED = enum.auto()  # another version, as it was given out
    EDITED = enum.auto()  # another version, with the learner's changes
    DAMAGED = enum.auto()


def copy_lessons(
    contents: Contents, folder: Path, student: bool = False, update: bool = False
) -> list[str]:
    """Add the lessons that `folder` lacks, `update` the others if asked, and return a report.

    They come without solutions if `student` is true, or if `folder` holds the student edition.
    Nothing is added to homework, whose marked cells a fresh copy would lack.
    """
    found = folder_edition(folder)
    if found == HOMEWORK:
        return [f"{folder.resolve()} holds homework, so no lesson was added or changed."]
    _make_folder(folder)
    if student:
        editions.mark(folder, STUDENT)
    student = student or found == STUDENT
    warn_if_stale(*map(contents.path, contents.lessons))

    added = 0
    notes = []
    waiting: dict[str, _State] = {}  # the lessons that an update would act on
    for lesson in contents.lessons:
        path = folder / f"{lesson}.ipynb"
        their_edition = editions.notebook_edition(path)
        if student and their_edition == FULL:
            notes.append(f"  {path.name}: is not the student edition; it has solutions")
            continue
        ours = _fresh_copy(contents, lesson, student=student or their_edition == STUDENT)
        state = _state(path, ours)
        if state is _State.MISSING:
            write_new(path, _text(ours))
            added += 1
        elif state is _State.CURRENT:
            continue
        elif update and state is _State.UNTOUCHED:
            notes.append(_replace(path, ours))
        elif update:
            notes.append(_put_beside(path, ours))
        elif not _name_beside(path, ours).exists():
            waiting[lesson] = state

    kind = " (student edition)" if student else ""
    place = "this folder" if folder == Path() else folder
    summary = f"Added {added} of {len(contents.lessons)} lessons{kind} to {place}."
    return [summary, *notes, *_advice(folder, waiting)]


def folder_edition(folder: Path) -> str:
    """Return the edition that `folder` holds. A new folder gets the full one."""
    return editions.folder_edition(folder) or FULL


def default_folder() -> Path:
    """Return the folder for a bare `rkdv start`: ``rkdv-course``, unless we are in a copy."""
    here, usual = Path(), Path("rkdv-course")
    if not usual.exists() and _is_a_copy(here):
        return here
    return usual


def _is_a_copy(folder: Path) -> bool:
    """Return whether `folder` is a copy of the lessons, and not just home to one stray file."""
    lessons = lessons_in(folder)
    marked = editions._marked(folder)
    if len(lessons) > 1 or marked == STUDENT:
        return True
    if marked == HOMEWORK:
        return bool(lessons)
    assignment = folder / f"{folder.resolve().name}.ipynb"  # nbgrader names its folder alike
    return assignment in lessons


def student_edition(notebook: NotebookNode) -> NotebookNode:
    """Remove the solutions, slide comments and stored outputs from `notebook`, and return it."""
    for cell in notebook.cells:
        if cell.cell_type == "code":
            cell.outputs = []
            cell.execution_count = None
        else:
            cell.source = without_comments(cell.source)
    not_empty = [cell for cell in notebook.cells if cell.source]
    notebook.cells = [cell for cell in not_empty if "solution" not in tags(cell)]
    notebook.cells[0].source += f"\n\n{WHERE_SOLUTIONS_ARE}"
    return notebook


def _fresh_copy(contents: Contents, lesson: str, student: bool) -> NotebookNode:
    """Return a lesson as it is given out. Outputs keep their counts, or nbval would refuse them."""
    notebook = read_stored(contents.path(lesson))
    if student:
        notebook = student_edition(notebook)
    for cell in notebook.cells:
        if cell.cell_type != "code":
            cell.source = _without_links(cell.source, keep=contents.lessons)
    notebook.metadata.pop("jupytext", None)  # a copy is not paired
    notebook.metadata[STAMP] = fingerprint(notebook)
    return notebook


def fingerprint(notebook: NotebookNode) -> str:
    """Return a digest that any edit changes, but not running, folding or saving the notebook."""
    cells = []
    for cell in notebook.cells:
        if text := cell.source.strip():
            slide_type = cell.metadata.get("slideshow", {}).get("slide_type", "")
            cells.append([cell.cell_type, text, tags(cell), slide_type])
    return hashlib.sha256(json.dumps(cells).encode()).hexdigest()[:10]


def is_untouched(notebook: NotebookNode) -> bool:
    """Return whether `notebook` has the cells with which some version of the course gave it out."""
    return fingerprint(notebook) in (notebook.metadata.get(STAMP), *UNSTAMPED)


def _is_valid(notebook: NotebookNode) -> bool:
    """Return whether `notebook` keeps to the format, as one that git has merged may not."""
    ids = [str(cell.id) for cell in notebook.cells if "id" in cell]
    if len(set(ids)) < len(ids):
        return False
    return not any(nbformat.validator.iter_validate(notebook))


def _state(path: Path, ours: NotebookNode) -> _State:
    if not path.exists() and not path.is_symlink():
        return _State.MISSING
    theirs = _read_notebook(path)
    if theirs is None or not _is_valid(theirs):
        return _State.DAMAGED
    if ours.metadata[STAMP] in (theirs.metadata.get(STAMP), fingerprint(theirs)):
        return _State.CURRENT
    return _State.UNTOUCHED if is_untouched(theirs) else _State.EDITED


def _replace(path: Path, ours: NotebookNode) -> str:
    """Write `ours` to `path`, and keep what was there: it may be a lecturer's own version."""
    kept = Path("replaced", path.name)
    number = 1
    while (path.parent / kept).exists():
        number += 1
        kept = Path("replaced", f"{path.stem}.{number}.ipynb")
    _make_folder(path.parent / "replaced")
    write_whole(path.parent / kept, path.read_bytes(), overwrite=False)
    write_whole(path, _text(ours), overwrite=True)
    return f"  {path.name}: updated; the one that you had is {kept}"


def _put_beside(path: Path, ours: NotebookNode) -> str:
    beside = _name_beside(path, ours)
    write_new(beside, _text(ours))
    return f"  {path.name}: yours is kept; the new version is {beside.name}"


def _name_beside(path: Path, ours: NotebookNode) -> Path:
    version = ours.metadata[STAMP][:4]
    return path.with_suffix(f".new-{version}.ipynb")


def _text(notebook: NotebookNode) -> str:
    return nbformat.writes(notebook) + "\n"


def _advice(folder: Path, waiting: dict[str, _State]) -> list[str]:
    """Say which lessons an update would act on, and how to get it."""
    lines = []
    numbers = []
    for lesson, state in waiting.items():
        if state is _State.DAMAGED:
            lines.append(f"  {lesson}.ipynb: is damaged")
        else:
            numbers.append(lesson.partition("_")[0])
    if numbers:
        lines.append(f"Lessons that differ from the installed version: {', '.join(numbers)}.")
        lines.append("They may be older, or your lecturer's own. Keep using a lecturer's version.")
    if waiting:
        command = f'rkdv start "{folder}" --update'
        lines.append(f"To get the installed version, run `{command}`. It keeps yours as well.")
    return lines
