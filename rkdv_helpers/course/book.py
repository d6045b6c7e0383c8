"""Building the static site from ``book.toml``, the stored notebooks and ``docs/``.

The decks come first, since the book shares the frames of their sliders. Then the pages are laid out
in a scratch folder, Sphinx builds them there, and `site.install` puts the result in its place.
"""

import json
import os
import re
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import nbformat

from .._progress import with_progress
from . import CourseError, extra_package, site
from ._pictures import Drawings, draw_lesson
from .contents import Contents
from .rebuild import read_stored
from .slides import make_deck

# The end of the conf.py that Sphinx reads. The rest of it is the lecturer's docs/conf.py.
_COMPLETE_SETTINGS = f"""

from {__package__}._book_settings import complete
complete(globals())
"""
_LINK_TO_A_PAGE = re.compile(
    r"\[(?P<text>[^]]+)\]\((?:\.\./notebooks/)?(?P<page>[\w-]+)\.(?:ipynb|md)(?:#[^)]*)?\)"
)


def build_book(contents: Contents, out: Path, frames: bool = True) -> Path:
    """Build the site in `out`, offline and with warnings as errors; return its first page.

    With `frames`, the lessons are run to draw their sliders' settings and their payoffs.
    """
    contents.require_checkout("Building the book")
    for package in ("myst_nb", "sphinx_copybutton", "sphinx_revealjs"):
        extra_package(package)
    site.require_free(out)
    with tempfile.TemporaryDirectory() as scratch:
        source = Path(scratch, "source")
        built = Path(scratch, "built")
        drawings = _make_decks(contents, built / "slides", frames)
        _stage_settings(contents, source, drawings)
        _stage_pages(contents, source)
        _run_sphinx(source, built, cache=Path(scratch, "doctrees"))
        site.install(built, out)
    return out / "index.html"


def _make_decks(contents: Contents, folder: Path, frames: bool) -> dict[str, Drawings]:
    """Make each lesson's deck, and return its drawings. Several lessons are run at once."""
    pool = ThreadPoolExecutor(min(os.cpu_count() or 1, 8))
    jobs = {}
    drawings = {}
    try:
        for lesson in contents.lessons:
            pictures = folder / "assets" / lesson
            jobs[lesson] = pool.submit(
                draw_lesson, contents.path(lesson), pictures, frames, payoffs=True
            )
        for lesson in with_progress(contents.lessons, "lesson", after=0):
            drawings[lesson] = jobs[lesson].result()
            make_deck(contents.path(lesson), folder, sliders=drawings[lesson].sliders)
    finally:
        pool.shutdown(cancel_futures=True)  # after an error or Ctrl-C, start no further lesson
    return drawings


def _stage_settings(contents: Contents, source: Path, drawings: dict[str, Drawings]) -> None:
    """Copy all of ``docs/`` but its pages, and add what book.toml says as ``book.json``."""
    for file in contents.root.glob("docs/**/*"):
        if file.is_file() and file.suffix != ".md":
            # Not shutil.copy, since the copy of a read-only file would be read-only too.
            _write(source / file.relative_to(contents.root), file.read_bytes())
    conf = (contents.root / "docs" / "conf.py").read_bytes()
    _write(source / "docs" / "conf.py", conf + _COMPLETE_SETTINGS.encode())
    book = {
        **vars(contents),
        "sliders": {lesson: drawn.sliders for lesson, drawn in drawings.items()},
        "payoffs": {lesson: drawn.payoffs for lesson, drawn in drawings.items()},
    }
    _write(source / "docs" / "book.json", json.dumps(book, default=str).encode())


def _stage_pages(contents: Contents, source: Path) -> None:
    """Lay the pages out as in the repository, so that the same relative links work in both."""
    places = {name: f"docs/{name}.md" for name in contents.appendices}
    for name, place in [*places.items(), ("welcome", "index.md")]:
        text = (contents.root / "docs" / f"{name}.md").read_text("utf-8-sig")
        _write(source / place, _adapted(contents, text).encode())
    for lesson in contents.lessons:
        notebook = read_stored(contents.path(lesson))
        for cell in notebook.cells:
            cell.source = _adapted(contents, cell.source)
        _write(source / "notebooks" / f"{lesson}.ipynb", nbformat.writes(notebook).encode())


def _adapted(contents: Contents, text: str) -> str:
    """Fill in the repository's address, and turn links to pages that are left out into text."""
    if contents.repository:
        address = f"git+{contents.repository}@{contents.branch}"
        text = text.replace("<its folder or git+URL>", address).replace("git+URL", address)
    left_out = _left_out(contents)

    def unless_left_out(link: re.Match[str]) -> str:
        return link["text"] if link["page"] in left_out else link[0]

    return _LINK_TO_A_PAGE.sub(unless_left_out, text)


def _left_out(contents: Contents) -> set[str]:
    """Return the lessons and pages that are on the disk, but not in book.toml."""
    files = [*contents.root.glob("notebooks/*.ipynb"), *contents.root.glob("docs/*.md")]
    return {file.stem for file in files} - {*contents.lessons, *contents.appendices}


def _run_sphinx(source: Path, built: Path, cache: Path) -> None:
    options = [
        "--quiet",
        "--fail-on-warning",
        "--conf-dir",
        source / "docs",
        "--doctree-dir",
        cache,
    ]
    command = [sys.executable, "-m", "sphinx", *options, source, built]
    if subprocess.run([str(word) for word in command], check=False).returncode:
        raise CourseError("The book did not build; Sphinx's messages are above.")


def _write(file: Path, data: bytes) -> None:
    file.parent.mkdir(parents=True, exist_ok=True)
    file.write_bytes(data)
