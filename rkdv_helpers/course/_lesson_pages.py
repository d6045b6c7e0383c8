"""A Sphinx extension that makes pages of the lessons. Their downloads stay as they are."""

import html
import re
from pathlib import Path
from typing import Any

import nbformat
from docutils import nodes
from nbformat import NotebookNode
from nbformat.v4 import new_markdown_cell, new_output
from PIL import Image
from sphinx.application import Sphinx

from ._pictures import is_film, split_film
from .frames import Slider, _default_frame, controls, take_notice
from .markdown_blocks import without_comments
from .rebuild import tags

FOLDS = {"setup": "the set-up", "drawing": "the code", "guard": "the test", "payoff": "the code"}
PAYOFF = "*In the notebook, this cell runs your answer to the exercise and draws the result.*"
DRAWN_PAYOFF = "*Drawn from the worked solution. In the notebook, your own answer draws it.*"
_IMAGE = re.compile(r"(?m)^!\[(?P<alt>[^]]*)\]\((?P<file>[^)]+\.png)\)$")


def setup(app: Sphinx) -> None:
    """Add the setting `book`: what book.toml says, and each lesson's sliders and payoffs."""
    app.add_config_value("book", {}, "env")
    app.connect("source-read", _adapt_source)
    app.connect("doctree-read", _add_captions, priority=100)
    app.connect("doctree-read", _link_to_deck)


def _adapt_source(app: Sphinx, docname: str, source: list[str]) -> None:
    """Change a page's text before it is parsed. Sphinx passes it in a list of one item."""
    if docname == "index":
        source[0] = _front_page(source[0], app.config.book)
        source[0] = _IMAGE.sub(lambda image: _with_controls(image, app), source[0])
    elif docname.startswith("notebooks/"):
        notebook = nbformat.reads(source[0], 4)
        notebook.cells = _page_cells(notebook.cells, Path(docname).name, app.config.book)
        source[0] = nbformat.writes(notebook)


def _front_page(welcome: str, book: dict[str, Any]) -> str:
    """Return the welcome page with the book's title and its table of contents."""
    # The page has moved up from docs/ to the site's root, and its relative links move with it.
    welcome = re.sub(r"\]\((?!\w+:)", "](docs/", welcome).replace("docs/../", "")
    lines = [f"# {book['title']}", "", welcome]
    for title, lessons in book["parts"].items():
        lines += _menu(title, [f"notebooks/{lesson}" for lesson in lessons])
    if book["appendices"]:
        lines += _menu("Appendices", [f"docs/{page}" for page in book["appendices"]])
    return "\n".join(lines)


def _with_controls(image: re.Match[str], app: Sphinx) -> str:
    """Return a picture of the front page; if it is a film, with controls like a lesson's."""
    file = app.srcdir / image["file"]
    if not file.is_file():  # Sphinx will say so
        return image[0]
    with Image.open(file) as picture:
        if not is_film(picture):
            return image[0]
        (app.outdir / "_images").mkdir(parents=True, exist_ok=True)
        slider = split_film(picture, image["alt"], app.outdir / "_images" / file.stem)
    return f'<div class="cell_output front">\n\n{image[0]}\n\n{controls(slider, "_images")}</div>'


def _menu(title: str, pages: list[str]) -> list[str]:
    return ["", "```{toctree}", f":caption: {title}", ":hidden:", "", *pages, "```"]


def _page_cells(cells: list[NotebookNode], lesson: str, book: dict[str, Any]) -> list[NotebookNode]:
    """Adapt the cells of a lesson to a page that is only read, and return those that it shows."""
    shown = []
    for number, cell in enumerate(cells):
        if "guard" in tags(cell) and not cell.get("outputs"):
            continue
        if cell.cell_type == "code":
            _fold(cell)
            if {"exercise", "payoff"} & set(tags(cell)):
                # The stored outputs say only that the exercise is not solved yet.
                cell.outputs = nbformat.from_dict(book["payoffs"][lesson].get(str(number), []))
            if slider := book["sliders"][lesson].get(str(number)):
                _add_controls(cell, slider, f"../slides/assets/{lesson}")
        elif cell.cell_type == "markdown":
            cell.source = without_comments(cell.source)
        if cell.source and "answer" not in tags(cell):
            shown.append(cell)
        if "payoff" in tags(cell):
            shown.append(new_markdown_cell(DRAWN_PAYOFF if cell.outputs else PAYOFF))
    if book["repository"]:
        command = f"%pip install --no-deps git+{book['repository']}@{book['branch']}"
        shown.insert(1, new_markdown_cell(f"*On Colab, first run* `{command}` *in a new cell.*"))
    return shown


def _fold(cell: NotebookNode) -> None:
    """Have myst-nb fold the code of `cell`, if one of its tags asks for that."""
    for tag, what in FOLDS.items():
        if tag in tags(cell):
            cell.metadata.tags.append("hide-input")
            cell.metadata.mystnb = {
                "code_prompt_show": f"Show {what}",
                "code_prompt_hide": f"Hide {what}",
            }
            return


def _add_controls(cell: NotebookNode, slider: Slider, address: str) -> None:
    """Replace the slider's notice by controls, and its printed text by a place for that text."""
    take_notice(cell)
    sliders_text = _default_frame(slider)["text"]
    printed = "".join(output.get("text", "") for output in cell.outputs)
    other_text = printed.replace(sliders_text, "", 1)
    place = f'<pre class="frames-text" aria-live="polite">{html.escape(sliders_text)}</pre>'

    outputs = [new_output("stream", text=other_text)] if other_text else []
    outputs.append(new_output("display_data", {"text/html": controls(slider, address) + place}))
    outputs += [output for output in cell.outputs if output.output_type != "stream"]
    cell.outputs = outputs


def _add_captions(app: Sphinx, doctree: nodes.document) -> None:
    """Make a figure of each picture from `show`, whose plain-text form is its description.

    myst-nb's own captions do not serve. It puts a cell's one caption under each of its displays,
    a slider's controls included, and it reads the caption as Markdown, which spoils ``u*``.
    """
    for output in list(doctree.findall(nodes.container)):
        forms = _forms_of(output)
        if "image/png" not in forms or "text/plain" not in forms:
            continue
        description = forms["text/plain"].astext()
        if description.startswith("<"):  # "<Figure size ...>" describes nothing
            continue
        (image,) = forms["image/png"].findall(nodes.image)
        image["alt"] = description
        figure = nodes.figure("", image, nodes.caption("", description))
        doctree.set_id(figure)
        output.parent.replace(output, figure)


def _forms_of(output: nodes.container) -> dict[str, nodes.Element]:
    """Return the forms of a cell's output by their MIME type; none if `output` is no output."""
    if output.get("nb_element") != "mime_bundle":
        return {}
    return {form["mime_type"]: form for form in output.children if isinstance(form, nodes.Element)}


def _link_to_deck(app: Sphinx, doctree: nodes.document) -> None:
    """Put a link to a lesson's slides under its title."""
    folder, _, lesson = app.env.docname.partition("/")
    section = doctree.next_node(nodes.section)
    if folder == "notebooks" and section:
        address = f"../slides/{lesson}.slides.html"
        link = nodes.reference("", "Slides for this lesson", refuri=address)
        section.insert(1, nodes.paragraph("", "", link, classes=["deck"]))
