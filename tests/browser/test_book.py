"""Every page of the book as a browser shows it, and its controls as a reader presses them."""

import io
import re
import shutil
import subprocess
from dataclasses import replace
from pathlib import Path
from urllib.parse import urlsplit
from urllib.request import url2pathname

import nbformat
import pytest
from PIL import Image, ImageStat
from playwright.sync_api import expect

import rkdv_helpers
from rkdv_helpers._apng import read_timeline
from rkdv_helpers.course.book import build_book

from ..lessons.runner import COURSE

pytestmark = pytest.mark.slow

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
UNLINKED = """root => {
    const copy = root.cloneNode(true);
    copy.querySelectorAll("a, pre, code, h1, h2, h3, h4, strong[id]").forEach(e => e.remove());
    return copy.textContent;
}"""
TOO_WIDE = """all => all.flatMap(formula => {
    const excess = formula.querySelector("mjx-math").offsetWidth - formula.clientWidth;
    return excess > 1 ? [`${excess} px: ${formula.textContent.slice(0, 60)}`] : [];
})"""
UNNAMED = """all => all
    .filter(control => !(control.ariaLabel || control.labels.length || control.textContent.trim()))
    .map(control => control.outerHTML)"""
CROPPED = """all => all.filter(picture => {
    const {left, right} = picture.getBoundingClientRect();
    const column = picture.closest("article").getBoundingClientRect();
    return left < column.left - 1 || right > column.right + 1;
}).map(picture => picture.alt)"""
# The lightest channel of the prose's and the code's colours, and what is done to a picture.
INK = """() => {
    const style = selector => getComputedStyle(document.querySelector(`article ${selector}`));
    const texts = ["h1", "p:not(.deck)", ".theorem p", ".highlight .n", ".frames span"];
    const channels = texts.flatMap(text => style(text).color.match(/[0-9]+/g).slice(0, 3));
    return {lightest: Math.max(...channels), filter: style("img").filter};
}"""
ADDRESS = "https://github.com/owner/name"


@pytest.fixture(scope="module")
def runs(tmp_path_factory):
    """The file to which the sample's first lesson adds a line each time it is run."""
    return tmp_path_factory.mktemp("log") / "runs"


@pytest.fixture(scope="module")
def short_book(tmp_path_factory, sample, runs):
    """A lecturer's book, with its frames and a repository, and with a lesson left out."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("SAMPLE_RUNS", str(runs))
        return build_book(sample, tmp_path_factory.mktemp("short") / "book").parent


@pytest.fixture
def lesson_url(short_book):
    return (short_book / "notebooks" / "01_first.html").as_uri()


@pytest.fixture(scope="module")
def book(tmp_path_factory):
    return build_book(COURSE, tmp_path_factory.mktemp("book"), frames=False).parent


def assert_maths_is_typeset(page, root):
    page.evaluate("async () => { await window.MathJax?.startup?.promise }")
    assert page.locator("mjx-merror, merror, mtext[mathcolor=red]").count() == 0
    assert not re.findall(r".*(?:\$|\\[A-Za-z(\[]|\*\*).*", page.locator(root).evaluate(PROSE))


def test_book_builds_with_a_download_for_each_lesson(book):
    for lesson in COURSE.lessons:
        download = f"_sources/notebooks/{lesson}.ipynb"
        assert download in (book / "notebooks" / f"{lesson}.html").read_text(encoding="utf-8")
        assert (
            nbformat.read(book / download, 4).cells == nbformat.read(COURSE.path(lesson), 4).cells
        )
    assert (book / ".nojekyll").exists()


def test_the_reference_shows_no_raw_objects(book):
    text = (book / "docs" / "reference.html").read_text(encoding="utf-8")
    assert "reproduce_all" in text and not re.search("Alias for field|functools.partial", text)


def test_the_reference_starts_with_solve_and_has_every_entry_point(book):
    text = (book / "docs" / "reference.html").read_text(encoding="utf-8")
    entries = re.findall(r'<dt class="sig[^"]*" id="rkdv_helpers\.([\w.]+)"', text)
    assert entries[0] == "solve" and set(rkdv_helpers.__all__) <= set(entries)
    assert {"claim", "solved", "compare", "Feedback"} <= {e.split(".")[-1] for e in entries}


@pytest.mark.parametrize("name", PAGES)
def test_page_at_phone_width(book, page, name):
    failures = []
    page.on("requestfailed", lambda request: failures.append(request.url))
    page.on("pageerror", lambda error: failures.append(str(error)))
    page.set_viewport_size({"width": 390, "height": 800})
    page.emulate_media(reduced_motion="reduce")  # a picture has no width while its next frame loads
    page.goto((book / f"{name}.html").as_uri())
    assert_maths_is_typeset(page, "article.bd-article")
    assert not failures
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
    assert page.locator("article details[open]").count() == 0
    assert not page.eval_on_selector_all("article div.math", TOO_WIDE)
    assert not re.search("<!-- (slide|point)|Your answer:", page.content()) or "docs/" in name
    images = page.eval_on_selector_all(
        "article img", "all => all.map(i => [i.naturalWidth, i.alt])"
    )
    assert images or not name.startswith("notebooks")
    assert all(width > 0 and " " in alt for width, alt in images), images
    assert not page.eval_on_selector_all("article img", CROPPED)
    assert page.locator("article .enlarge").count() == len(images)
    assert not page.eval_on_selector_all("button, input, select", UNNAMED)
    if name.startswith("notebooks"):
        assert page.locator("article figcaption").count() == len(images)
        assert "\\tag" not in page.content()
    # Each statement and exercise has its box, so a mention is a link, or is that box's title.
    unlinked = page.locator("article").evaluate(UNLINKED)
    assert not re.findall(r"(?:Lemma|Theorem|Exercise)s?\s+\d+[ab]?\.\d+", unlinked)
    for link in set(page.eval_on_selector_all("a[href]", "all => all.map(a => a.href)")):
        url = urlsplit(link)
        if url.scheme == "file":
            target = Path(url2pathname(url.path))
            assert target.is_file(), link
            if url.fragment:
                assert f'id="{url.fragment}"' in target.read_text(encoding="utf-8"), link


def test_search_finds_a_lesson(book, page):
    page.goto((book / "search.html").as_uri() + "?q=Nyquist")
    expect(page.locator("#search-results a[href*='02_']").first).to_be_visible()


def test_a_slider_follows_the_keyboard_and_loads_on_demand(page, lesson_url):
    fetched = []
    page.emulate_media(reduced_motion="reduce")  # so that the animation fetches one frame only
    page.on("request", lambda request: ".webp" in request.url and fetched.append(request.url))
    page.goto(lesson_url)
    cell = page.locator(".cell:has(.frames)").first
    picture, seen = cell.locator("img"), set()
    assert len(fetched) == 1 and "Run this cell in Jupyter" not in page.content()
    slider, choice = cell.get_by_role("slider", name="crests k"), cell.get_by_label("shape").first
    for control, key in [(slider, "ArrowRight"), (slider, "Home"), (choice, "ArrowDown")]:
        control.press(key)
        picture.evaluate("image => image.decode()")
        seen.add(picture.screenshot())
    assert len(seen) == 3 and len(fetched) == 4 and page.url == lesson_url
    expect(picture).to_have_attribute("alt", re.compile(r"wave.*Shown: crests k = 1, shape = cos"))

    page.emulate_media(media="print")
    expect(picture).to_be_visible()
    expect(cell).to_contain_text(re.compile(r"crests k\s+1.*cos +1", re.S), use_inner_text=True)


def test_printed_code_is_not_cut_off(page, book):
    page.goto((book / "notebooks" / f"{COURSE.find('06')}.html").as_uri())
    page.emulate_media(media="print")
    page.set_viewport_size({"width": 600, "height": 800})
    cut = "all => all.filter(pre => pre.scrollWidth > pre.clientWidth + 1).length"
    assert page.eval_on_selector_all("article pre", cut) == 0


def test_an_animation_plays_and_can_be_paused(page, lesson_url):
    page.clock.install()
    page.goto(lesson_url)
    cell = page.locator(".cell:has([type=checkbox])")
    picture = cell.locator("img")
    picture.scroll_into_view_if_needed()
    expect(picture).not_to_have_attribute("src", picture.get_attribute("src"))
    cell.get_by_role("checkbox", name="play").uncheck()
    still = picture.get_attribute("src")
    for _ in range(3):
        picture.evaluate("image => image.decode()")
        page.clock.run_for(100)
        assert picture.get_attribute("src") == still
    with Image.open(url2pathname(urlsplit(picture.evaluate("i => i.src")).path)) as shown:
        assert not shown.is_animated
    cell.get_by_role("checkbox").check()
    cell.get_by_role("slider").press("End")
    cell.get_by_role("slider").press("Home")
    expect(cell.get_by_role("checkbox")).not_to_be_checked()
    expect(picture).to_have_attribute("alt", "The black wave moves. Shown: frame = 1.")


def test_a_film_waits_until_it_is_seen_and_starts_from_its_start(page, lesson_url):
    page.set_viewport_size({"width": 1280, "height": 400})
    page.clock.install(time=0)
    page.clock.pause_at(1)
    page.goto(lesson_url)
    picture = page.locator(".cell:has([type=checkbox]) img")
    seen = []
    for tick in range(4):
        if tick == 2:
            picture.evaluate("image => image.scrollIntoView({behavior: 'instant'})")
        picture.evaluate("image => image.decode()")
        page.clock.run_for(100)
        seen.append(picture.get_attribute("alt")[-2])
    assert seen == ["4", "4", "1", "2"]


def test_print_and_less_motion_get_the_films_still(page, book):
    with Image.open(COURSE.root / "docs/static/collision.png") as film:
        timeline = read_timeline(film)
    assert timeline["default"] > 10
    still = re.compile(f"Shown: time t = {timeline['values'][timeline['default']]}.$")
    picture = page.locator("article img")
    page.emulate_media(reduced_motion="reduce")
    page.goto((book / "index.html").as_uri())
    expect(page.get_by_role("checkbox", name="play")).not_to_be_checked()
    expect(picture).to_have_attribute("alt", still)

    page.emulate_media(reduced_motion="no-preference")
    page.reload()
    expect(picture).not_to_have_attribute("alt", still)
    picture.evaluate("i => addEventListener('beforeprint', () => window.onPaper = i.alt)")
    page.pdf()
    assert still.search(page.evaluate("window.onPaper"))
    controls = page.locator("article .frames")
    expect(controls).to_be_visible()
    page.emulate_media(media="print")
    expect(controls).to_be_hidden()


def links_in(element):
    described = "all => all.map(a => a.innerText + ' ' + a.hash)"
    return element.locator("a.internal").evaluate_all(described)


def test_mentions_of_lemmas_are_links(page, short_book):
    page.goto((short_book / "notebooks" / "02_second.html").as_uri())
    assert links_in(page.locator("article p", has_text="times over")) == [
        *["Lemmas 4.2 #lemma-4-2", "4.3 #lemma-4-3"] * 2,
        "Lemma 4.3 #lemma-4-3",
        "Lemma 4.3 ",  # the author's own link
    ]
    expect(page.locator("article")).to_contain_text("as do Lemmas 4.2, 4.4 and 4.3. Lemma 4.3, 4.2")
    page.get_by_role("link", name="4.3", exact=True).first.click()
    expect(page.locator(".theorem :target")).to_have_text("Lemma 4.3.")


def test_mentions_of_exercises_are_links(page, short_book):
    page.goto((short_book / "notebooks" / "02_second.html").as_uri())
    assert links_in(page.locator("article p", has_text="Do Exercises 8a.1, 6.3 and 6.3b.")) == [
        "Exercises 8a.1 #exercise-8a-1",
        "6.3b #exercise-6-3b",
        "exercise 8a.1 #exercise-8a-1",
    ]
    page.get_by_role("link", name="6.3b").click()
    expect(page.locator(".exercise :target")).to_have_text("Exercise 6.3b (pencil).")
    expect(page.locator(".exercise :target")).to_be_in_viewport()
    assert links_in(page.locator(".exercise")) == ["Exercise 6.3b #exercise-6-3b"]


def test_a_page_does_not_say_that_its_exercise_is_unsolved(page, sample, lesson_url):
    verdicts = "not attempted yet|Once Exercise"
    assert len(re.findall(verdicts, sample.path("01_first").read_text(encoding="utf-8"))) == 2
    page.goto(lesson_url)
    assert not re.search(verdicts, page.content())


def test_a_payoff_is_drawn_from_the_solution_with_its_code_folded(page, lesson_url):
    page.goto(lesson_url)
    cell = page.locator(".cell:has-text('if solved')")
    expect(cell.get_by_role("img", name="Your four points.")).to_be_visible()
    expect(cell.get_by_text("the last point is 0.75")).to_be_visible()
    expect(cell.locator(".cell_input")).to_be_hidden()
    expect(cell.locator("+ p")).to_contain_text("Drawn from the worked solution.")


def test_without_frames_a_payoff_says_what_it_would_do(book):
    text = (book / f"{PAGES[1]}.html").read_text(encoding="utf-8")
    assert "In the notebook, this cell runs your answer" in text and "Drawn from" not in text


def test_a_prediction_is_not_given_away_before_the_reader_acts(page, lesson_url):
    page.goto(lesson_url)
    cell = page.locator(".cell:has(.frames)").first
    expect(cell.locator("figcaption")).to_be_hidden()
    expect(page.get_by_text("there are three crests")).to_be_hidden()
    cell.get_by_role("combobox").select_option("cos")
    expect(cell.locator("figcaption")).to_be_visible()
    expect(cell.locator("figcaption")).to_contain_text("The cos wave")
    page.locator("summary", has_text="Answer").first.click()
    expect(page.get_by_text("there are three crests")).to_be_visible()


def test_formulas_have_numbers_and_mentions_of_them_are_links(page, lesson_url):
    page.goto(lesson_url)
    assert_maths_is_typeset(page, "article.bd-article .math >> nth=0")
    expect(page.locator("div.math .eqno")).to_contain_text(["(1)", "(2)"])
    paragraph = page.locator("article p", has_text="there is no equation (3).")
    assert links_in(paragraph) == ["Equation (2) #equation-2", "equation (1) #equation-1"]
    paragraph.get_by_role("link", name="equation (1)").click()
    expect(page.locator(":target .eqno")).to_contain_text("(1)")


def test_captions_are_plain_text_and_may_mention_a_lemma(page, lesson_url):
    page.goto(lesson_url)
    captions = ["The sin wave u* twice, beside u*, as in Lemma 4.2.", "The black wave moves."]
    expect(page.locator("figcaption")).to_contain_text(captions)
    assert links_in(page.locator("figcaption")) == ["Lemma 4.2 #lemma-4-2"]


def test_a_tap_enlarges_a_figure_and_its_sliders_come_along(browser, lesson_url):
    phone = {"viewport": {"width": 390, "height": 800}, "has_touch": True, "is_mobile": True}
    with browser.new_context(**phone) as context:
        page = context.new_page()
        page.goto(lesson_url)
        cell, dialog = page.locator(".cell:has(.frames)").first, page.get_by_role("dialog")
        fitted = cell.locator("img").bounding_box()
        assert fitted["x"] >= 0 and 340 < fitted["width"] <= 390 - fitted["x"]
        cell.locator("img").tap()
        large = dialog.locator("img")
        assert large.bounding_box()["width"] == large.evaluate("image => image.naturalWidth") > 800
        assert large.bounding_box()["x"] >= 0  # or its left edge could not be scrolled to
        expect(dialog.get_by_role("slider")).to_be_in_viewport()
        dialog.get_by_role("slider").press("End")
        expect(large).to_have_attribute("alt", re.compile("crests k = 3"))
        dialog.get_by_role("button", name="Close").tap()
        expect(dialog).to_have_count(0)
        expect(cell.locator("img")).to_have_attribute("alt", re.compile("crests k = 3"))
        cell.get_by_role("slider").press("Home")
        expect(cell.locator("img")).to_have_attribute("alt", re.compile("crests k = 1"))


@pytest.mark.parametrize("width", [390, 1366])
def test_the_keyboard_enlarges_a_figure_scrolls_it_and_comes_back(page, lesson_url, width):
    page.set_viewport_size({"width": width, "height": 768})
    page.goto(lesson_url)
    button = page.get_by_role("button", name="Enlarge: The sin wave")
    fitted = button.bounding_box()["width"]
    button.press("Enter")
    large = page.get_by_role("dialog").locator("img")
    assert large.bounding_box()["width"] > 1.4 * fitted
    for _ in range(20):
        page.keyboard.press("ArrowRight")
    page.wait_for_function(
        "document.querySelector('.enlarged img').getBoundingClientRect().right <= innerWidth"
    )
    page.keyboard.press("Escape")
    expect(page.locator(".enlarged")).to_have_count(0)
    expect(button).to_be_focused()


def test_the_dark_theme_prints_dark_on_white(page, lesson_url):
    page.emulate_media(color_scheme="dark")
    page.goto(lesson_url)
    on_screen = page.evaluate(INK)
    assert on_screen["lightest"] > 200 and "invert" in on_screen["filter"]
    page.evaluate(f"addEventListener('beforeprint', () => window.onPaper = ({INK})())")
    page.pdf()
    on_paper = page.evaluate("window.onPaper")
    assert on_paper["lightest"] < 100 and "invert" not in on_paper["filter"]
    expect(page.locator("html")).to_have_attribute("data-theme", "dark")


def test_no_button_floats_over_the_printed_text(page, lesson_url):
    page.set_viewport_size({"width": 800, "height": 800})  # a wide window has no such button
    page.goto(lesson_url)
    page.locator("#pst-back-to-top").evaluate("button => button.style.display = 'block'")
    expect(page.locator("#pst-back-to-top")).to_be_visible()  # as after scrolling upwards
    page.emulate_media(media="print")
    expect(page.locator("#pst-back-to-top")).to_be_hidden()


def test_figures_on_a_phone_in_the_dark(page, lesson_url):
    page.set_viewport_size({"width": 390, "height": 800})
    page.emulate_media(color_scheme="dark", reduced_motion="reduce")
    page.goto(lesson_url)
    colour_map = page.get_by_role("img", name="The black wave")

    def lightness(element):
        return ImageStat.Stat(Image.open(io.BytesIO(element.screenshot())).convert("L"))

    assert lightness(page.locator(".cell_output").first).median[0] < 60
    assert lightness(page.locator(".frames").first).median[0] < 60
    colour_map.click()
    for picture in (page.locator("figure img").nth(1), page.get_by_role("dialog").locator("img")):
        filters = picture.evaluate("image => getComputedStyle(image).filter")
        assert "invert" in filters and "brightness" not in filters
    page.keyboard.press("Escape")
    expect(page.locator(".enlarged")).to_have_count(0)
    shot = Image.open(io.BytesIO(colour_map.screenshot())).convert("RGB")
    assert max(shot.getpixel((3, 3))) < 40  # no grey slab
    red, green, blue = shot.getpixel((shot.width * 3 // 5, shot.height // 2 - 10))
    assert red > max(green, blue) + 40  # and the colour map keeps its hue


def test_code_can_be_copied(page, lesson_url):
    page.goto(lesson_url)
    page.evaluate("addEventListener('copy', () => window.copied = document.activeElement.value)")
    cell = page.locator(".cell", has_text="the open")
    cell.locator(".cell_input").hover()
    cell.locator("button.copybtn").click()  # one button: the output has none
    assert page.evaluate("window.copied") == 'print("in", "the open")'


def test_a_lesson_links_to_its_deck_which_shares_its_frames(page, short_book, lesson_url, runs):
    page.goto(lesson_url)
    page.get_by_role("link", name="Slides for this lesson").click()
    page.wait_for_function("window.Reveal?.isReady()")
    page.evaluate("Reveal.slide(2)")
    page.locator(".present").get_by_role("slider").press("End")
    expect(page.locator(".present img")).to_have_attribute("src", re.compile("webp$"))
    page.locator(".present img").evaluate("image => image.decode()")
    assert len(list(short_book.rglob("*.webp"))) == 3 * 2 + 6
    assert runs.read_text(encoding="utf-8") == "run\n"


def test_the_book_builds_from_a_read_only_tree(sample, tmp_path, monkeypatch):
    def sphinx(command, check):  # root may write anywhere, so look at the permissions themselves
        staged = list(Path(command[-2]).rglob("*"))
        assert staged and all(path.stat().st_mode & 0o200 for path in staged)
        return run(command, check=check, timeout=600)

    root, run = shutil.copytree(sample.root, tmp_path / "course"), subprocess.run
    tree = sorted(root.rglob("*"))
    for path in tree:
        path.chmod(0o555)
    monkeypatch.setattr(subprocess, "run", sphinx)
    assert build_book(replace(sample, root=root), tmp_path / "out", frames=False).is_file()
    assert sorted(root.rglob("*")) == tree


@pytest.mark.parametrize("release", ["387baa0", "05b629c", "a055ffb"])
def test_a_released_conf_py_still_builds_the_whole_book(page, sample, tmp_path, release):
    """The files in tests/released are made by ``git show RELEASE:docs/conf.py``."""
    root = shutil.copytree(sample.root, tmp_path / "course")
    shutil.copy(COURSE.root / "tests/released" / f"{release}_conf.txt", root / "docs/conf.py")
    site = build_book(replace(sample, root=root), tmp_path / "out", frames=False).parent
    failures = []
    page.on("requestfailed", lambda request: failures.append(request.url))
    page.on("pageerror", lambda error: failures.append(str(error)))
    page.goto((site / "notebooks" / "01_first.html").as_uri())
    expect(page).to_have_title(re.compile("Sample"))
    expect(page.get_by_role("checkbox", name="play")).to_be_enabled()
    expect(page.locator("figure .enlarge")).to_have_count(2)
    assert links_in(page.locator(".exercise")) == ["Exercise 6.3b #exercise-6-3b"]
    assert not failures


def test_without_javascript_the_default_picture_shows(browser, lesson_url):
    with browser.new_context(java_script_enabled=False) as context:
        page = context.new_page()
        page.goto(lesson_url)
        cell = page.locator(".cell:has(.frames)").first
        expect(cell.locator("img")).to_be_visible()
        expect(cell.locator("figcaption")).to_be_visible()
        expect(cell.locator("input").first).to_be_disabled()


def test_menu_and_contents_buttons_on_a_phone(page, lesson_url):
    page.set_viewport_size({"width": 390, "height": 800})
    page.goto(lesson_url)
    page.locator(".secondary-toggle").click()
    page.locator("dialog[open]").get_by_role("link", name="Exercises").click()
    expect(page).to_have_url(re.compile("#exercises$"))
    expect(page.locator("dialog[open]")).to_have_count(0)
    page.locator(".primary-toggle").click()
    page.locator("dialog[open]").get_by_role("link", name="Installing").click()
    expect(page).to_have_url(re.compile("installing.html$"))


def test_menu_contents_and_folds_on_a_desktop(page, lesson_url):
    page.set_viewport_size({"width": 1366, "height": 768})
    page.goto(lesson_url)
    expect(
        page.locator("#pst-secondary-sidebar").get_by_role("link", name="Exercises")
    ).to_be_in_viewport()
    for what, comment in [("set-up", "# Set-up"), ("code", "# Draw")]:
        expect(page.get_by_text(comment).first).to_be_hidden()
        fold = page.locator("summary", has_text=f"Show the {what}").first
        expect(fold).to_have_accessible_name(f"Show the {what}")
        fold.click()
        expect(page.get_by_text(comment).first).to_be_visible()
    assert "# Test the claims" not in page.locator("article").text_content()
    menu = page.locator(".bd-sidebar-primary").get_by_role("link", name="Installing")
    page.locator(".primary-toggle").click()
    expect(menu).not_to_be_in_viewport()
    page.locator(".primary-toggle").click()
    expect(menu).to_be_in_viewport()


@pytest.mark.parametrize("scheme", ["dark", "light"])
def test_front_page(page, book, scheme):
    page.emulate_media(color_scheme=scheme)
    page.goto((book / "index.html").as_uri())
    expect(page.locator("html")).to_have_attribute("data-theme", scheme)
    expect(page.locator("article img")).to_be_in_viewport()
    expect(page.locator(".search-button:visible, .search-button__button:visible")).to_have_count(1)
    page.get_by_role("link", name="Start with lesson 00").click()
    expect(page).to_have_url(re.compile("00_start_here"))


def test_a_repository_gives_buttons_and_a_real_address(page, short_book, lesson_url):
    page.goto(lesson_url)
    links = "\n".join(page.eval_on_selector_all("a[href]", "all => all.map(a => a.href)"))
    notebook = "notebooks/01_first.ipynb"
    assert f"colab.research.google.com/github/owner/name/blob/main/{notebook}" in links
    assert f"mybinder.org/v2/gh/owner/name/main?urlpath=lab/tree/{notebook}" in links
    assert f"{ADDRESS}/issues/new" in links
    for name in (f"_sources/{notebook}", "docs/installing.html"):
        text = (short_book / name).read_text(encoding="utf-8")
        assert f"git+{ADDRESS}" in text and "git+URL" not in text
    assert "data-slider" not in (short_book / "_sources" / notebook).read_text(encoding="utf-8")


def test_without_a_repository_there_are_no_buttons(book):
    assert "colab.research" not in (book / f"{PAGES[1]}.html").read_text(encoding="utf-8")


def test_lessons_left_out_leave_their_names_and_nothing_lies_beside_the_book(
    page, short_book, lesson_url
):
    page.goto(lesson_url)
    expect(page.locator("article")).to_contain_text("See lesson 03, and its Lemma 9.9.")
    assert page.locator("a[href*='03_'], a[href*='lemma-9']").count() == 0
    assert list(short_book.parent.iterdir()) == [short_book]
