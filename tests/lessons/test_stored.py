"""The stored notebooks: in step with their sources, fully executed, and in the course's form."""

import ast
import io
import itertools
import re
import sys

import jupytext
import nbformat
import pytest
from PIL import Image

from rkdv_helpers._apng import read_timeline
from rkdv_helpers.checks._measured import conditions
from rkdv_helpers.course.rebuild import FOLDED, inputs, tags

from ..front_film import FRONT, films_of
from .quoting import quotes
from .runner import COURSE

TAGS = FOLDED | {"method", "result", "exercise", "answer", "solution", "payoff", "timing"}


@pytest.fixture(params=COURSE.lessons)
def name(request):
    return request.param


@pytest.fixture
def cells(name):
    return nbformat.read(COURSE.path(name), 4).cells


def code(cells):
    return [cell for cell in cells if cell.cell_type == "code"]


def prose(cells):
    return "\n\n".join(cell.source for cell in cells if cell.cell_type == "markdown")


def test_pair_has_the_same_cells(name):
    source, stored = jupytext.read(COURSE.path(name, ".py")), nbformat.read(COURSE.path(name), 4)
    assert inputs(source) == inputs(stored), f"run `rkdv rebuild {name}`"


def test_every_cell_was_executed_in_order(cells):
    counts = [cell.execution_count for cell in code(cells)]
    assert counts == list(range(1, len(counts) + 1))


def test_outputs_are_text_or_one_described_figure(cells):
    for cell in code(cells):
        figures = [out for out in cell.outputs if "image/png" in out.get("data", {})]
        assert len(figures) <= 1
        assert all(len(out.metadata["image/png"].get("alt", "")) > 30 for out in figures)
        for out in cell.outputs:
            assert out.output_type != "error" and out.get("name") != "stderr"
            text = out.get("text") or out.data["text/plain"]
            assert not re.search(r"/(tmp|home|root|work|Users)/|[A-Z]:\\| at 0x", text)


def test_no_cell_escapes_comparison(cells):
    for cell in cells:
        assert set(tags(cell)) <= TAGS
        assert "NBVAL" not in cell.source


def is_folded(cell):
    return cell.metadata.get("jupyter", {}).get("source_hidden", False)


def test_folded_cells_say_what_they_do(cells):
    for cell in cells:
        assert is_folded(cell) == bool(FOLDED & set(tags(cell)))
        if is_folded(cell):
            assert re.match(r"# .{8,88}\n", cell.source), cell.source
            assert not {"method", "exercise"} & set(tags(cell))


def is_claim(node):
    return isinstance(node, ast.With) and ast.unparse(node.items[0]).startswith("claim(")


def asserts_outside_claims(node):
    if isinstance(node, ast.Assert):
        return [ast.unparse(node)]
    children = [] if is_claim(node) else ast.iter_child_nodes(node)
    return [found for child in children for found in asserts_outside_claims(child)]


def test_every_assert_names_its_claim(cells):
    for cell in code(cells):
        tree = ast.parse(cell.source)
        assert not asserts_outside_claims(tree)
        if "guard" in tags(cell):  # its preparations can fail too, once a value is changed
            assert all(map(is_claim, tree.body)), cell.source


def test_a_guard_has_no_folded_neighbour_that_could_hold_it(cells):
    for pair in itertools.pairwise(cells):
        if any("guard" in tags(cell) for cell in pair):
            assert not all(map(is_folded, pair)), pair[1].source


def nodes_of(cells):
    return [node for cell in code(cells) for node in ast.walk(ast.parse(cell.source))]


def test_every_claim_quotes_the_text(cells):
    text = prose([cell for cell in cells if "solution" not in tags(cell)])
    claims = [node.items[0].context_expr.args[0] for node in nodes_of(cells) if is_claim(node)]
    assert all(isinstance(statement, ast.Constant) for statement in claims), "use plain strings"
    missing = [statement.value for statement in claims if not quotes(statement.value, text)]
    assert not missing, "\n".join(missing)


def test_every_assert_can_tell_its_value(cells):
    """A notice finds the values in a comparison. Any other assert needs a message."""
    bare = [node for node in nodes_of(cells) if isinstance(node, ast.Assert) and not node.msg]
    mute = [
        ast.unparse(node)
        for node in bare
        if not all(isinstance(part, ast.Compare) for part in conditions(node.test))
    ]
    assert not mute, "\n".join(mute)


def minutes_for_the_core(cells):
    return int(re.search(r"\*\*Time:\*\* about\s+(\d+)\s+minutes", prose(cells))[1])


def test_a_long_core_has_a_place_to_pause(cells):
    assert ("**A place to pause.**" in prose(cells)) == (minutes_for_the_core(cells) > 90)


def test_the_routes_add_up_the_lessons_times():
    page = (COURSE.root / "docs" / "lecturers.md").read_text(encoding="utf-8")
    rows = re.findall(r"(?m)^\| \d \| (.*) \| ([\d.]+) \|$", page)
    assert len(rows) == 5 + 6
    for lessons, hours in rows:
        minutes = 0
        for number in re.findall(r"\d\d[ab]?", lessons):
            (file,) = COURSE.root.glob(f"notebooks/{number}_*.ipynb")
            minutes += minutes_for_the_core(nbformat.read(file, 4).cells)
        assert abs(minutes - 60 * float(hours)) <= 15, lessons


def test_a_gap_in_the_exercises_numbers_is_explained(cells):
    labels = re.findall(r"\*\*Exercise (\w+)\.(\d+)", prose(cells))
    numbers = {int(number) for _, number in labels}
    for missing in set(range(1, max(numbers))) - numbers:
        assert re.search(rf"numbers?\s[^*]{{0,20}}\b{labels[0][0]}\.{missing}\b", prose(cells))


def test_the_main_exercise_has_a_payoff(cells):
    payoffs = "".join(cell.source for cell in cells if "payoff" in tags(cell))
    for label in re.findall(r"\*\*Exercise (\S+) \(computer, main", prose(cells)):
        assert f'solved("{label}"' in payoffs


def test_no_function_that_the_reader_meets_is_folded(cells):
    folded = [ast.parse(cell.source) for cell in code(cells) if is_folded(cell)]
    hidden = {f.name for cell in folded for f in cell.body if isinstance(f, ast.FunctionDef)}
    quoted = re.findall(r"(?s)```.*?```|`.*?`", prose(cells))
    seen = "\n".join(quoted + [cell.source for cell in code(cells) if not is_folded(cell)])
    assert not [name for name in hidden if re.search(rf"(?<![\w.]){name}[(`]", seen)]


def test_formulas_are_numbered_in_order_and_referred_to(cells):
    numbers = re.findall(r"\\tag\{(.*?)\}\n\$\$", prose(cells))
    assert numbers == [str(n + 1) for n in range(prose(cells).count("\\tag"))]
    phrases = re.findall(r"[Ee]quations?\s+\(\d+\)(?:(?:,|\s+and|\s+to)\s+\(\d+\))*", prose(cells))
    assert set(re.findall(r"\d+", " ".join(phrases))) == set(numbers)


def test_opening_and_closing(cells):
    opening = prose(cells).partition("\n## ")[0]
    for label in ("You will be able to", "Builds on", "Time"):
        assert f"**{label}" in opening
    assert "## What you learned" in prose(cells)
    assert re.findall(r"(?m)^## (.*)", prose(cells))[-1] == "Further reading"


def test_first_cell_says_how_to_install_a_missing_package(cells, monkeypatch):
    monkeypatch.setitem(sys.modules, "rkdv_helpers", None)
    with pytest.raises(ModuleNotFoundError, match="pip install"):
        exec(code(cells)[0].source, {})


def test_exercises_are_numbered_marked_and_complete(name, cells):
    pattern = r"\*\*Exercise (\w+)\.(\d+b?) \((pencil|computer)\b"
    found = [(i, m) for i, cell in enumerate(cells) if (m := re.search(pattern, cell.source))]
    assert len(found) >= (1 if name == COURSE.lessons[0] else 3)
    numbers = [(int(match[2].rstrip("b")), match[2]) for _, match in found]
    assert numbers == sorted(set(numbers))  # with gaps, since a label is never used again
    for i, match in found:
        assert COURSE.find(match[1]) == name
        i += 1
        if match[3] == "computer":
            assert tags(cells[i]) == ["exercise"]
            assert f'check("{match[1]}.{match[2]}"' in cells[i].source
            assert cells[i].source.endswith("  # NameError? Run the cells above first.")
        else:
            assert (cells[i].cell_type, tags(cells[i])) == ("markdown", ["answer"])
        assert cells[i + 1].source.startswith("<details>\n<summary>Hint</summary>\n\n")
        assert cells[i + 2].source.startswith("<details>\n<summary>Solution</summary>\n\n")
        assert tags(cells[i + 2]) == ["solution"]
    assert prose(cells).count("<summary>Solution") == len(found)


def test_links_lead_to_lessons(cells):
    targets = re.findall(r"\]\(([^)\s]+\.(?:ipynb|py|md)[^)\s]*)\)", prose(cells))
    assert targets
    assert set(targets) <= {f"{lesson}.ipynb" for lesson in COURSE.lessons}


def test_display_maths_stands_between_blank_lines(cells):
    text = re.sub(r"(?<=\n\n)\$\$\n(?:[^\n$]+\n)+\$\$(?=\n\n)", "", f"\n\n{prose(cells)}\n\n")
    assert not re.findall(r".*\$\$.*", text)


def test_the_films_and_the_notebooks_stay_small():
    films = {name: films_of(name) for name in COURSE.lessons}
    assert sum(map(bool, films.values())) >= 10
    assert not [name for name, found in films.items() if any(len(f) > 400_000 for f in found)]
    assert sum(COURSE.path(name).stat().st_size for name in COURSE.lessons) < 10_000_000


def test_the_front_page_has_the_film_of_the_first_lesson():
    """Another Matplotlib draws other pixels, so only the sizes and the times are compared."""
    stored = Image.open(io.BytesIO(films_of(COURSE.lessons[0])[0]))
    with Image.open(FRONT) as front:
        advice = "run `python -m tests.front_film`"
        assert (front.size, read_timeline(front)) == (stored.size, read_timeline(stored)), advice


def test_book_toml_lists_every_lesson():
    assert sorted(path.stem for path in COURSE.root.glob("notebooks/[0-9]*.py")) == COURSE.lessons


def test_boxes_take_the_themes_text_colour(cells):
    """JupyterLab's own alert-info and alert-success set a colour that is too faint on dark."""
    boxes = re.findall(r'<div class="alert (\S+)"( style="background-color: rgba)?', prose(cells))
    assert boxes and all(kind in ("theorem", "exercise") and tinted for kind, tinted in boxes)
