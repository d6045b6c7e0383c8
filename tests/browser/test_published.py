"""Every page of the book, and a slide deck, as a browser shows them."""

import re
from pathlib import Path
from urllib.parse import urlsplit
from urllib.request import url2pathname

import nbformat
import pytest
from playwright.sync_api import expect

from rkdv_helpers.course.book import build_book
from rkdv_helpers.course.slides import make_deck

from ..lesson_runner import COURSE

PAGES = [
    "index",
    *(f"notebooks/{lesson}" for lesson in COURSE.lessons),
    *(f"docs/{page}" for page in COURSE.appendices),
]
PROSE = """root => {
    const copy = root.cloneNode(true);
    copy.querySelectorAll("pre, code, .sig, mjx-container").forEach(node => node.remove());
    return copy.textContent;
}"""


@pytest.fixture(scope="module")
def book(tmp_path_factory):
    return build_book(COURSE, tmp_path_factory.mktemp("book")).parent


def assert_maths_is_typeset(page, root):
    page.evaluate("async () => { await window.MathJax?.startup?.promise }")
    assert page.locator("mjx-merror, merror, mtext[mathcolor=red]").count() == 0
    assert not re.findall(r".*(?:\$|\\[A-Za-z(\[]|\*\*).*", page.locator(root).evaluate(PROSE))


def test_book_builds_with_a_download_for_each_lesson(book):
    for lesson in COURSE.lessons:
        download = f"_sources/notebooks/{lesson}.ipynb"
        assert download in (book / "notebooks" / f"{lesson}.html").read_text(encoding="utf-8")
        assert nbformat.read(book / download, 4).cells


@pytest.mark.parametrize("name", PAGES)
def test_page_at_phone_width(book, page, name):
    failures = []
    page.on("requestfailed", lambda request: failures.append(request.url))
    page.on("pageerror", lambda error: failures.append(str(error)))
    page.set_viewport_size({"width": 390, "height": 800})
    page.goto((book / f"{name}.html").as_uri())
    assert_maths_is_typeset(page, "article.bd-article")
    assert not failures
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
    assert page.locator("article details[open]").count() == 0
    images = page.eval_on_selector_all(
        "article img", "all => all.map(i => [i.naturalWidth, i.alt])"
    )
    assert images or not name.startswith("notebooks")
    assert all(width > 0 and " " in alt for width, alt in images)
    for link in set(page.eval_on_selector_all("a[href]", "all => all.map(a => a.href)")):
        url = urlsplit(link)
        if url.scheme == "file":
            target = Path(url2pathname(url.path))
            assert target.is_file(), link
            if url.fragment:
                assert f'id="{url.fragment}"' in target.read_text(encoding="utf-8"), link


def test_search_finds_a_lesson(book, page):
    page.goto((book / "search.html").as_uri() + "?q=Nyquist")
    expect(page.locator("#search-results a[href*='02_']").first).to_be_visible(timeout=60_000)


def test_deck_fits_its_slides_and_hides_solutions(page, tmp_path):
    page.goto(make_deck(COURSE.path(COURSE.find("06")), tmp_path).as_uri())
    page.wait_for_function("Reveal.isReady()")
    assert_maths_is_typeset(page, ".slides")
    assert page.locator("section img").count() == 3
    assert page.locator("details").count() == 0
    for number in range(page.evaluate("Reveal.getTotalSlides()")):
        page.evaluate("n => Reveal.slide(n)", number)
        assert page.evaluate("Reveal.getCurrentSlide().scrollHeight") <= 720, number
