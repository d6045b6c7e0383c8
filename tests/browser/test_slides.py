"""Each lesson's deck, and a deck's sliders, steps and notes, in a browser."""

import base64
import io
import re

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output
from PIL import Image
from playwright.sync_api import expect

from rkdv_helpers.course import CourseError, contents
from rkdv_helpers.course.slide_markers import has_markers
from rkdv_helpers.course.slides import make_deck

from ..lessons.runner import COURSE
from .decks import LOOK, faults, open_deck, walk

pytestmark = pytest.mark.slow


@pytest.mark.parametrize("lesson", COURSE.lessons)
def test_deck_can_be_lectured_from(page, tmp_path, lesson):
    assert has_markers(nbformat.read(COURSE.path(lesson), 4).cells), "no <!-- slide: --> comment"
    errors = []
    page.on("pageerror", lambda error: errors.append(str(error)))
    page.on("requestfailed", lambda request: errors.append(request.url))
    open_deck(page, make_deck(COURSE.path(lesson), tmp_path, frames=False))
    forwards, backwards = walk(page, "ArrowRight"), walk(page, "ArrowLeft")
    if found := errors + faults(forwards + backwards):
        pytest.fail("\n".join(found), pytrace=False)
    assert backwards == forwards[::-1]
    assert len({view["number"] for view in forwards}) == page.locator("section").count()
    assert page.locator("section:first-child :is(h1, .question, .aims)").count() == 3
    assert page.locator("details").count() == 0


@pytest.fixture(scope="module")
def deck(sample, tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(contents, "load", lambda: sample)  # only the course's own lessons are run
        return make_deck(sample.path("01_first"), tmp_path_factory.mktemp("deck"))


def test_a_slider_works_and_does_not_turn_the_slide(page, deck):
    open_deck(page, deck)
    page.evaluate("Reveal.slide(2)")
    slide = page.locator("section.present")
    before = slide.locator("img").screenshot()
    expect(slide.locator(".result td")).to_have_text(["wave", "crests", "sin", "2"])
    slide.get_by_role("slider").press("ArrowRight")
    slide.locator("img").evaluate("image => image.decode()")
    expect(slide.locator("img")).to_have_attribute("alt", re.compile("crests k = 3,"))
    expect(slide.locator(".result td")).to_have_text(["wave", "crests", "sin", "3"])
    assert slide.locator("img").screenshot() != before
    view = page.evaluate(LOOK)
    assert (view["number"], view["faults"]) == (3, [])
    page.keyboard.press("PageDown")
    assert page.evaluate(LOOK)["number"] == 4


def test_an_animation_can_be_paused(page, deck):
    open_deck(page, deck)
    page.evaluate("Reveal.slide(3, 0, 99)")
    slide = page.locator("section.present")
    picture = slide.locator("img")
    expect(picture).not_to_have_attribute("src", picture.get_attribute("src"))
    slide.get_by_role("checkbox", name="play").uncheck()
    still = picture.get_attribute("src")
    page.wait_for_timeout(350)
    assert picture.get_attribute("src") == still and page.evaluate(LOOK)["number"] == 4


def test_the_speaker_sees_the_notes(page, deck):
    open_deck(page, deck)
    page.evaluate("Reveal.slide(1)")
    with page.expect_popup() as speaker:
        page.keyboard.press("s")
    notes = speaker.value.locator(".speaker-controls-notes .value")
    expect(notes).to_contain_text("is in no box")
    expect(notes.locator("p").first).to_have_css("margin-top", "0px")


def test_an_answer_is_the_speakers_unless_it_is_shown_and_then_it_waits_for_a_key(page, deck):
    open_deck(page, deck)
    page.evaluate("Reveal.slide(2)")
    slide = page.locator("section.present")
    expect(slide.locator("aside")).to_contain_text("three crests")
    assert "three crests" not in slide.inner_text()
    page.evaluate("Reveal.slide(3, 0, 0)")
    expect(slide.get_by_text("It moves to the right.")).to_be_visible()
    expect(slide.get_by_text("It comes back.")).to_be_hidden()
    page.keyboard.press("ArrowRight")
    expect(slide.get_by_text("It comes back.")).to_be_visible()


@pytest.mark.parametrize("opening", ["<!-- slide: B -->\n\n- b", "## B"])
def test_no_deck_holds_a_payoff(tmp_path, opening):
    cells = [new_markdown_cell(f"# A\n\n{opening}")]
    for tag in ("payoff", "other"):
        cells.append(new_code_cell(f"the_{tag}_cell", metadata={"tags": [tag, "method"]}))
    nbformat.write(new_notebook(cells=cells), tmp_path / "a.ipynb")
    text = make_deck(tmp_path / "a.ipynb", tmp_path).read_text(encoding="utf-8")
    assert "the_other_cell" in text and "the_payoff_cell" not in text


def test_a_long_slide_of_another_notebook_continues_under_its_title(page, tmp_path):
    lines = [f"Line {number}." for number in range(30)]
    cells = [new_markdown_cell("\n\n".join(["## Long", *lines]))]
    nbformat.write(new_notebook(cells=cells), tmp_path / "a.ipynb")
    open_deck(page, make_deck(tmp_path / "a.ipynb", tmp_path))
    views = walk(page, "ArrowRight")
    assert [view["title"] for view in views] == ["Long"] * 3 and not faults(views)
    assert page.locator(".sheet p").all_text_contents() == lines


def test_printing_gives_a_page_a_slide_with_every_step(page, deck):
    page.goto(deck.as_uri() + "?print-pdf")
    expect(page.locator(".pdf-page")).to_have_count(4)
    expect(page.locator(".point", has_text="It moves to the right.")).to_have_css("opacity", "1")
    expect(page.locator("[type=checkbox]")).not_to_be_checked()
    expect(page.locator("img[alt$='Shown: frame = 4.']")).to_be_visible()
    pdf = page.pdf(prefer_css_page_size=True)
    assert re.findall(rb"/MediaBox \[0 0 (\d+) (\d+)", pdf) == [(b"960", b"540")] * 4


@pytest.mark.parametrize(
    ("printed", "table"),
    [
        ("order 1.98\nP < 1e-12\n", [["order 1.98"], ["P < 1e-12"]]),
        (
            "Table 1: errors\n          error  rate\nN =  8  1.0e-01\nN = 16  2.5e-02  2.00\n",
            [
                ["Table 1: errors"],
                ["", "error", "rate"],
                ["N = 8", "1.0e-01", ""],
                ["N = 16", "2.5e-02", "2.00"],
            ],
        ),
        ("[[-2  1]\n [ 1 -2]]\n", []),
    ],
)
def test_a_result_is_set_as_a_table(page, tmp_path, printed, table):
    result = new_code_cell(outputs=[new_output("stream", text=printed)])
    result.metadata.tags = ["result"]
    cells = [new_markdown_cell("# A\n\n<!-- slide: B -->"), result]
    nbformat.write(new_notebook(cells=cells), tmp_path / "a.ipynb")
    open_deck(page, make_deck(tmp_path / "a.ipynb", tmp_path))
    page.evaluate("Reveal.slide(1)")
    texts = "all => all.map(row => [...row.cells].map(cell => cell.innerText))"
    assert page.locator(".result tr").evaluate_all(texts) == table
    assert page.locator(".result").inner_text().split() == printed.split()


def test_somebody_elses_notebook(page, tmp_path):
    picture = io.BytesIO()
    Image.new("RGB", (40, 30), "red").save(picture, "PNG")
    (tmp_path / "my picture.png").write_bytes(picture.getvalue())
    pasted = new_markdown_cell("## Pasted\n\n![a](attachment:a.png)")
    pasted.attachments = {"a.png": {"image/png": base64.b64encode(picture.getvalue()).decode()}}
    svg = '<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"></svg>'
    outputs = [
        new_output("display_data", {"image/svg+xml": svg}),
        new_output("display_data", {"text/html": "<b>from HTML</b>"}),
        new_output("error", ename="KeyError", evalue="k", traceback=["KeyError: 'k'"]),
    ]
    cells = [
        pasted,
        new_markdown_cell("## Beside\n\n![b](my%20picture.png)"),
        new_markdown_cell("## Fenced\n\n```sh\n## a comment\n```"),
        new_markdown_cell("## Outputs"),
        new_code_cell("raise SystemExit", outputs=outputs),
    ]
    nbformat.write(new_notebook(cells=cells), tmp_path / "theirs.ipynb")
    open_deck(page, make_deck(tmp_path / "theirs.ipynb", tmp_path / "out"))
    titles = [view["title"] for view in walk(page, "ArrowRight")]
    assert list(dict.fromkeys(titles)) == ["Pasted", "Beside", "Fenced", "Outputs"]
    assert page.eval_on_selector_all("img", "all => all.map(i => i.naturalWidth)") == [40, 40, 9]
    for text in ("## a comment", "from HTML", "KeyError"):
        expect(page.locator(".slides")).to_contain_text(text)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("<!-- piont: b -->", "is no slide comment. Write <!-- point"),
        ("Only prose.", "shows nothing"),
        ("- b\n\n<!-- step -->", "nothing to hold back"),
    ],
)
def test_a_wrong_slide_comment_is_named(tmp_path, text, message):
    cells = [new_markdown_cell("# A"), new_markdown_cell(f"<!-- slide: B -->\n\n{text}")]
    nbformat.write(new_notebook(cells=cells), tmp_path / "a.ipynb")
    with pytest.raises(CourseError, match=message):
        make_deck(tmp_path / "a.ipynb", tmp_path)
