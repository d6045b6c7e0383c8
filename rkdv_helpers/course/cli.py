"""The `rkdv` command. Each job imports its own tools, because they are slow to load."""

import argparse
import io
import os
import signal
import sys
from collections.abc import Sequence
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path

from .. import paper
from . import CourseError, contents
from ._threads import prefer_one_thread


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command, and return its exit status."""
    if isinstance(sys.stdout, io.TextIOWrapper):  # a folder's name may not fit the code page
        sys.stdout.reconfigure(errors="backslashreplace")
    prefer_one_thread()
    try:
        arguments = _parse(argv)
        return arguments.job(arguments) or 0
    except KeyboardInterrupt:
        print("\nrkdv: interrupted.", file=sys.stderr)
        return 130
    except BrokenPipeError:  # as in `rkdv reproduce | head`; Python flushes once more on exit
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    except (CourseError, OSError, ModuleNotFoundError) as error:
        print(f"rkdv: {error}", file=sys.stderr)
        return 2


def _parse(argv: Sequence[str] | None) -> argparse.Namespace:
    """Parse the command line. Only `start` may have words left over: a folder, and options."""
    parser = _parser()
    arguments, left_over = parser.parse_known_args(argv)
    if left_over and arguments.job is not _start:
        parser.error(f"unrecognized arguments: {' '.join(left_over)}")
    arguments.left_over = left_over
    return arguments


def _version() -> str:
    try:
        return version("rkdv-helpers")
    except PackageNotFoundError:
        return "not installed"


def _path(word: str) -> Path:
    """Expand ``~``, which shells leave alone in ``--out=~/site`` and on Windows."""
    return Path(os.path.expanduser(word))


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="rkdv", description="The Rosenau-KdV course.")
    parser.add_argument("--version", action="version", version=f"rkdv {_version()}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    def command(name: str, job: object, text: str) -> argparse.ArgumentParser:
        sub = commands.add_parser(name, help=text, description=text, allow_abbrev=False)
        sub.set_defaults(job=job)
        return sub

    start = command("start", _start, "copy the lessons to DIR (rkdv-course), and open them")
    start.usage = "rkdv start [DIR] [--update] [--no-launch] [JupyterLab's options]"
    start.add_argument("--update", action="store_true", help="get this version, and keep yours")
    start.add_argument("--no-launch", action="store_true", help="only copy")

    reproduce = command("reproduce", _reproduce, "recompute the paper's tables; exit 1 on mismatch")
    reproduce.add_argument("--table", type=int, choices=list(paper.TABLES), help="only this one")

    student = command("student", _student, "write the lessons without solutions or outputs")
    student.add_argument("dir", type=_path)

    homework = command("homework", _homework, "write an nbgrader course, one assignment a lesson")
    homework.add_argument("dir", type=_path)
    homework.add_argument("lessons", nargs="+", metavar="lesson", help="its number, such as 06")

    mark = command("mark", _mark, "mark a homework folder; exit 1 if anything is not marked")
    mark.add_argument("dir", type=_path)
    mark.add_argument("--force", action="store_true", help="run unchanged notebooks again too")

    slides = command("slides", _slides, "make an offline slide deck from a lesson")
    slides.add_argument("lesson", help="its number, such as 06, or the path of any .ipynb")
    slides.add_argument("--out", type=_path, default=Path("_build/slides"), help="%(default)s")

    book = command("book", _book, "build the static site")
    book.add_argument("--out", type=_path, default=Path("_build/book"), help="%(default)s")

    for publish in (slides, book):
        publish.add_argument("--no-frames", action="store_true", help="quicker: sliders stay still")

    rebuild = command("rebuild", _rebuild, "execute lesson sources into their stored notebooks")
    rebuild.add_argument("lessons", nargs="*", help="their numbers; default: all")
    return parser


def _start(arguments: argparse.Namespace) -> None:
    from . import copies, lab

    name, options = lab.folder_and_options(arguments.left_over)
    folder = _path(name) if name else copies.default_folder()
    report = copies.copy_lessons(contents.load(), folder, update=arguments.update)
    progress, lessons = lab.progress(folder)
    print(*report, progress, sep="\n", flush=True)
    if not arguments.no_launch:
        lab.launch(folder, lessons, options)


def _reproduce(arguments: argparse.Namespace) -> int:
    tables = [arguments.table] if arguments.table else list(paper.TABLES)
    # On `kill`, exit in good order, so that the pool of processes is shut down.
    with paper._handling(signal.SIGTERM, lambda number, _: sys.exit(128 + number)):
        comparisons = list(paper.reproduce_all(tables))
    failed = []
    for comparison in comparisons:
        print(comparison, end="\n\n", flush=True)
        if not comparison.matches:
            failed.append(str(comparison.number))
    if failed:
        print(f"MISMATCH in Table {', '.join(failed)}.")
        return 1
    print("All entries match the paper.")
    return 0


def _student(arguments: argparse.Namespace) -> None:
    from .copies import copy_lessons

    report = copy_lessons(contents.load(), arguments.dir, student=True)
    print(*report, sep="\n")


def _homework(arguments: argparse.Namespace) -> None:
    from .homework import write_homework

    course = contents.load()
    report = write_homework(course, arguments.dir, _lessons(course, arguments.lessons))
    print(*report, sep="\n")


def _mark(arguments: argparse.Namespace) -> int:
    from .homework import mark_homework

    all_marked = mark_homework(arguments.dir, force=arguments.force)
    return 0 if all_marked else 1


def _slides(arguments: argparse.Namespace) -> None:
    from .rebuild import warn_if_stale
    from .slides import make_deck

    notebook = _path(arguments.lesson)
    if notebook.suffix.lower() != ".ipynb":
        course = contents.load()
        (lesson,) = _lessons(course, [arguments.lesson])
        notebook = course.path(lesson)
        warn_if_stale(notebook)
    elif not notebook.is_file():
        raise CourseError(f"There is no file {notebook}. For a course lesson, give its number.")
    deck = make_deck(notebook, arguments.out, frames=not arguments.no_frames)
    print(f"Open {deck}")


def _book(arguments: argparse.Namespace) -> None:
    from .book import build_book
    from .rebuild import warn_if_stale

    course = contents.load()
    warn_if_stale(*map(course.path, course.lessons))
    front_page = build_book(course, arguments.out, frames=not arguments.no_frames)
    print(f"Open {front_page}")


def _rebuild(arguments: argparse.Namespace) -> None:
    from .rebuild import rebuild

    course = contents.load()
    course.require_checkout("Rebuilding")
    for lesson in _lessons(course, arguments.lessons) or course.lessons:
        changed = rebuild(course.path(lesson, ".py"))
        print(f"{lesson}: {'stored' if changed else 'unchanged'}", flush=True)


def _lessons(course: contents.Contents, names: Sequence[str]) -> list[str]:
    """Return the lessons that `names` mean, each once."""
    lessons = []
    for name in names:
        _refuse_other_files(course, _path(name))
        lesson = course.find(name)
        if lesson not in lessons:
            lessons.append(lesson)
    return lessons


def _refuse_other_files(course: contents.Contents, path: Path) -> None:
    """A learner's copy has its lesson's name, but must not be taken for the course's own file."""
    has_folder = len(path.parts) > 1
    is_file_here = path.suffix in (".py", ".ipynb") and path.exists()
    if not (has_folder or is_file_here):
        return  # just a lesson's number or name
    if not path.is_file():
        raise CourseError(f"There is no file {path}.")
    if not path.parent.samefile(course.root / "notebooks"):
        raise CourseError(f"{path} is not one of the course's own files. Give a number.")
