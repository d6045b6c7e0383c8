"""Every exercise's check and every slider, tried as a learner would after Run All."""

import tomllib
from pathlib import Path

import pytest

from .lesson_runner import COURSE, run_lesson


@pytest.fixture(scope="module", params=COURSE.lessons)
def lesson(request):
    return run_lesson(request.param)


def test_printed_solutions_pass_and_starters_do_not(lesson):
    assert lesson.exercises
    for label, exercise in lesson.exercises.items():
        assert exercise.solution, f"{label} has no printed code"
        assert exercise.verdict("\n".join(exercise.solution)) == f"Exercise {label}: correct."
        assert exercise.verdict("") == f"Exercise {label}: not attempted yet."


def test_typical_mistakes_are_diagnosed(lesson):
    """Each [[mistake]] replaces `right` by `wrong` in a solution's first block of code."""
    path = Path(__file__).with_name("mistakes") / f"{lesson.name}.toml"
    mistakes = tomllib.loads(path.read_text(encoding="utf-8"))["mistake"]
    assert {mistake["exercise"] for mistake in mistakes} == set(lesson.exercises)
    for mistake in mistakes:
        exercise = lesson.exercises[mistake["exercise"]]
        assert mistake["right"] in exercise.solution[0]
        verdict = exercise.verdict(exercise.solution[0].replace(mistake["right"], mistake["wrong"]))
        assert "not yet" in verdict, mistake
        assert mistake["says"] in verdict


def test_sliders_draw_at_their_extremes(lesson):
    assert lesson.sliders
    for slider in lesson.sliders:
        message = "a later cell changed a name that this slider uses"
        assert slider.output(slider.defaults()) == slider.first_output, message
        pictures = [tuple(slider.output(setting)[1]) for setting in slider.extremes()]
        assert all(pictures), "a setting drew no figure"
        assert len(set(pictures)) > len(slider.controls), "a control changes nothing"
