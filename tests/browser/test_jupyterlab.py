"""The lessons in a real JupyterLab: running, saving, reopening and reading them."""

import contextlib
import re
import signal
import subprocess
import sys

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook
from playwright.sync_api import expect

from rkdv_helpers.course.cli import main
from rkdv_helpers.course.rebuild import METADATA

from ..lessons.runner import COURSE, copy_pair
from ..tooling.small_course import changed_lines
from .lab_tools import lab, open_notebook, stop

pytestmark = pytest.mark.slow

# The lowest contrast of any text in the boxes, by WCAG's formula.
CONTRAST = """boxes => {
    const channels = colour => colour.match(/[0-9.]+/g).map(Number);
    const over = ([r, g, b, alpha = 1], back) =>
        [r, g, b].map((c, i) => alpha * c + (1 - alpha) * back[i]);
    const behind = e => !e ? [255, 255, 255]
        : over(channels(getComputedStyle(e).backgroundColor), behind(e.parentElement));
    const linear = c => (c /= 255) <= 0.04045 ? c / 12.92 : ((c + 0.055) / 1.055) ** 2.4;
    const light = ([r, g, b]) => 0.2126 * linear(r) + 0.7152 * linear(g) + 0.0722 * linear(b);
    const texts = boxes.flatMap(box => [box, ...box.querySelectorAll("p, b, strong, code, a")]);
    return Math.min(...texts.map(e => {
        const front = over(channels(getComputedStyle(e).color), behind(e));
        const pair = [light(front) + 0.05, light(behind(e)) + 0.05];
        return Math.max(...pair) / Math.min(...pair);
    }));
}"""


def test_a_server_that_ignores_sigterm_is_stopped():
    deaf = "import signal, time; signal.signal(15, signal.SIG_IGN); print(); time.sleep(100)"
    with subprocess.Popen([sys.executable, "-uc", deaf], stdout=subprocess.PIPE) as server:
        server.stdout.readline()
        stop(server, patience=0.1)
        assert server.returncode == -signal.SIGKILL


@pytest.fixture
def lab_url(browser, tmp_path):
    with lab(tmp_path, "rkdv_helpers.course", "start", tmp_path / "mes leçons") as (address, token):
        yield f"{address}/{token}"


@contextlib.contextmanager
def opened(page, tmp_path, notebook):
    nbformat.write(notebook, tmp_path / "a.ipynb")
    with lab(tmp_path, "jupyterlab", tmp_path) as (address, token):
        open_notebook(page, f"{address}/lab/tree/a.ipynb{token}", "a.ipynb")
        yield


def each_theme(page):
    for theme in ("JupyterLab Light", "JupyterLab Dark"):
        page.evaluate(
            "theme => jupyterapp.commands.execute('apputils:change-theme', {theme})", theme
        )
        expect(page.locator("body")).to_have_attribute("data-jp-theme-name", theme)
        yield theme


def test_start_opens_lesson_00_and_its_slider_redraws(lab_url, page):
    open_notebook(page, lab_url, f"{COURSE.lessons[0]}.ipynb")
    page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells')")
    figure = page.locator(".widget-output img").first
    before = figure.get_attribute("src")
    page.locator(".noUi-handle").first.press("ArrowRight")
    expect(figure).not_to_have_attribute("src", before)
    expect(figure).to_be_visible()
    expect(page.locator(".jp-Notebook")).to_contain_text("not attempted yet.")
    expect(page.locator("[data-mime-type='application/vnd.jupyter.stderr']")).to_have_count(0)


def test_a_reopened_notebook_shows_the_last_picture_and_no_error(page, tmp_path, sample):
    with opened(page, tmp_path, nbformat.read(sample.path("01_first"), 4)):
        page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells')")
        page.locator(".noUi-handle").press("ArrowRight")
        saved = page.locator(".rkdv-saved")
        expect(saved).to_contain_text("crests k = 3")
        expect(saved).to_be_hidden()
        expect(page.locator(".widget-output img")).to_be_visible()

        page.evaluate("jupyterapp.commands.execute('docmanager:save')")
        page.evaluate("jupyterapp.shell.currentWidget.sessionContext.shutdown()")
        page.reload()
        expect(saved.locator("img")).to_be_visible()
        expect(saved).to_contain_text(re.compile(r"bring back its sliders.*sin +3", re.S))
        error = page.get_by_text("Error displaying widget")
        expect(error).to_be_attached()  # or the next line would prove nothing
        expect(error).to_be_hidden()

        page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells')")
        expect(page.locator(".noUi-handle")).to_be_visible()


def test_a_folded_cell_opens_folded_with_its_output_showing(page, tmp_path, sample):
    with opened(page, tmp_path, nbformat.read(sample.path("01_first"), 4)):
        for comment in ("# Set-up:", "# Draw the wave.", "# Test the claims above."):
            cell = page.locator(".jp-CodeCell", has_text=comment)
            expect(cell.locator(".jp-InputPlaceholder")).to_contain_text(comment)
            expect(cell.locator(".cm-content")).to_be_hidden()
        cell = page.locator(".jp-CodeCell", has_text="# Draw the wave.")
        expect(cell.locator(".jp-OutputArea img")).to_be_visible()
        expect(page.locator(".cm-content", has_text="the open")).to_be_visible()
        cell.locator(".jp-InputPlaceholder").get_by_text("# Draw the wave.").click()
        expect(cell.locator(".cm-content")).to_contain_text("def draw")


@pytest.mark.parametrize("root", [".", "notebooks"])
def test_saving_an_edit_changes_that_line_of_the_source(page, tmp_path, root):
    source, notebook = copy_pair(COURSE.find("06"), tmp_path / "project")
    before, root = source.read_text(encoding="utf-8"), tmp_path / "project" / root
    path = notebook.relative_to(root).as_posix()
    with lab(tmp_path, "jupyterlab", root) as (address, token):
        open_notebook(page, f"{address}/lab/tree/{path}{token}", path)
        page.evaluate(
            """async () => {
                const cell = jupyterapp.shell.currentWidget.content.model.cells.get(0).sharedModel;
                cell.setSource(cell.getSource().replace("# ", "# Edited: "));
                await jupyterapp.commands.execute("docmanager:save");
            }"""
        )
    lines = changed_lines(before, source.read_text(encoding="utf-8"))
    assert len(lines) == 2 and "Edited: " in lines[1]
    assert "Edited: " in nbformat.read(notebook, 4).cells[0].source


SLIDER_WITH_A_CLAIM = """
import matplotlib.pyplot as plt
from rkdv_helpers.checks import claim
from rkdv_helpers.plotting import show
from rkdv_helpers.widgets import explore, slider

def draw_line(slope):
    with claim("the line falls"):
        assert slope < 0
    fig, ax = plt.subplots(figsize=(3, 2))
    ax.plot([0, slope])
    show(fig, "A line.")

explore(draw_line, slope=slider("slope", [-1, 1], -1))
"""


def test_a_changed_value_gives_a_box_and_the_run_and_a_slider_go_on(page, tmp_path):
    assert main(["start", str(tmp_path / "mine"), "--no-launch"]) == 0
    notebook = nbformat.read(tmp_path / "mine" / f"{COURSE.find('06')}.ipynb", 4)
    (experiment,) = [cell for cell in notebook.cells if re.search("(?m)^p = 1$", cell.source)]
    experiment.source = experiment.source.replace("p = 1", "p = 2")
    notebook.cells.append(new_code_cell(SLIDER_WITH_A_CLAIM))
    with opened(page, tmp_path, notebook):
        page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells')")
        last_cell = page.locator(".jp-CodeCell", has_text="def draw_line")
        figure = last_cell.locator(".widget-output img")
        expect(figure).to_be_visible()  # so Run All has reached the end
        expect(last_cell.locator(".rkdv-verdict")).to_have_count(0)
        falling = figure.get_attribute("src")
        last_cell.locator(".noUi-handle").press("ArrowRight")
        expect(last_cell.locator(".rkdv-verdict")).to_contain_text(
            'holds: "the line falls". Measured: slope = 1.'
        )
        expect(figure).not_to_have_attribute("src", falling)
        expect(figure).to_be_visible()

        cells = page.evaluate("jupyterapp.shell.currentWidget.model.toJSON().cells")
        outputs = [str(cell.get("outputs")) for cell in cells[:-1]]
        assert not [text for text in outputs if "'traceback'" in text]
        first = next(n for n, text in enumerate(outputs) if "This no longer holds" in text)
        page.evaluate("n => jupyterapp.shell.currentWidget.content.scrollToItem(n)", first)
        box = page.locator(".rkdv-verdict", has_text="This no longer holds").first
        expect(box).to_contain_text("The text describes the lesson's original values.")
        expect(box).not_to_contain_text("the line falls")
        for theme in each_theme(page):
            expect(box).to_be_visible()
            assert 4.5 <= box.evaluate(f"box => ({CONTRAST})([box])") <= 21, theme


def test_boxes_are_legible_and_a_failing_slider_is_brief(page, tmp_path):
    lessons = [nbformat.read(COURSE.path(name), 4) for name in COURSE.lessons]
    texts = [cell.source for lesson in lessons for cell in lesson.cells]
    boxes = re.findall(r'(?s)<div class="alert.*?</div>', "\n".join(texts))
    samples = [next(box for box in boxes if sign in box) for sign in ("alert theorem", "`")]
    failing = (
        "from rkdv_helpers.widgets import explore, slider\n"
        "def draw(n):\n    1 / n\n"
        "explore(draw, n=slider('n', [0, 1], 0))"
    )
    cells = [new_code_cell(failing), *map(new_markdown_cell, samples)]
    with opened(page, tmp_path, new_notebook(cells=cells, metadata=METADATA)):
        page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells')")
        output = page.locator(".widget-output").first
        expect(output).to_contain_text("ZeroDivisionError")
        assert len(output.inner_text().strip().splitlines()) <= 3
        for theme in each_theme(page):
            expect(page.locator(".alert.theorem").first).to_be_attached()
            assert 4.5 <= page.eval_on_selector_all(".alert", CONTRAST) <= 21, theme


def test_verdicts_differ_by_more_than_colour_and_are_legible(page, tmp_path):
    three_verdicts = """
from rkdv_helpers.checks import check, lesson_00
from rkdv_helpers.checks.feedback import Feedback

lesson_00.exercise_99 = lambda function, seed: function()

def wrong():
    raise Feedback("The sign is off.")

def blank():
    raise NotImplementedError

for answer in (lambda: None, wrong, blank):
    check("0.99", answer)
"""
    notebook = new_notebook(cells=[new_code_cell(three_verdicts)], metadata=METADATA)
    with opened(page, tmp_path, notebook):
        page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells')")
        verdicts = page.locator(".rkdv-verdict")
        words = ["correct.", "not yet. The sign is off.", "not attempted yet."]
        expect(verdicts).to_contain_text(words)
        signs = {text.split()[0] for text in verdicts.all_inner_texts()}
        assert len(signs) == 3
        for theme in each_theme(page):
            tints = "all => all.map(box => getComputedStyle(box).borderLeftColor)"
            assert len(set(verdicts.evaluate_all(tints))) == 3, theme
            assert 4.5 <= verdicts.evaluate_all(CONTRAST) <= 21, theme
