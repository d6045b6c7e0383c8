"""nbgrader's settings for a homework folder: untidy submissions, short feedback, no false zeros."""

import csv
import sys
from typing import Any

from nbconvert.preprocessors import CSSHTMLHeaderPreprocessor
from nbformat import NotebookNode
from nbformat.v4 import new_markdown_cell
from nbgrader import api, plugins, preprocessors
from nbgrader.apps import api as formgrader
from nbgrader.apps import autogradeapp
from nbgrader.utils import is_grade, is_solution

from ._autograde import AfterTheRun, Autograde
from ._repair import STATEMENT, Repair, key
from ._roster import is_waiting
from ._threads import prefer_one_thread

KERNEL_SETUP = "from sys import exit, exit as quit; import os; os.environ['PIP_DRY_RUN'] = '1'"
_COLUMNS = [  # as in nbgrader's own table
    *("assignment", "duedate", "timestamp", "student_id", "last_name", "first_name", "email"),
    *("raw_score", "late_submission_penalty", "score", "max_score"),
]


def configure(c: Any, config_file: str = "") -> None:
    """Fill in nbgrader's configuration `c`, and touch no file. `config_file` is not needed."""
    prefer_one_thread()  # `nbgrader autograde` does not pass through the `rkdv` command
    c.CourseDirectory.course_id = "rkdv"
    c.ClearSolutions.code_stub = {"python": "# Run this cell, then the next to check your answer."}
    quiet = "--IPKernelApp.log_level=ERROR"
    c.Execute.extra_arguments = [f"--IPKernelApp.exec_lines={KERNEL_SETUP}", quiet]
    c.Autograde.sanitize_preprocessors = [Repair, *Autograde.sanitize_preprocessors.default()]
    execute, *later = Autograde.autograde_preprocessors.default()
    c.Autograde.autograde_preprocessors = [execute, AfterTheRun, *later]
    c.GenerateFeedback.preprocessors = [CSSHTMLHeaderPreprocessor, Feedback]
    c.ExportApp.plugin_class = Export
    # No setting names this class, and nbgrader's hooks run after it has looked for notebooks.
    autogradeapp.Autograde = formgrader.Autograde = Autograde


class Feedback(preprocessors.GetGrades):
    """Show the exercises without the lesson, and give no score to what nobody has marked."""

    def preprocess(self, nb: NotebookNode, resources: Any) -> tuple[NotebookNode, Any]:
        nb.cells = [cell for cell in nb.cells if _is_part_of_an_exercise(cell)]
        styles = resources.get("inlining", {}).get("css", [])
        styles.append("pre { white-space: pre-wrap; word-break: normal }")  # for long diagnoses
        self.unmarked = 0.0
        nb, resources = super().preprocess(nb, resources)
        if self.unmarked:
            resources["nbgrader"]["max_score"] -= self.unmarked
            note = f"**{self.unmarked:g} more points are not marked yet.**"
            nb.cells.insert(0, new_markdown_cell(note))
        return nb, resources

    def preprocess_cell(
        self, cell: NotebookNode, resources: Any, cell_index: int
    ) -> tuple[NotebookNode, Any]:
        cell, resources = super().preprocess_cell(cell, resources, cell_index)
        if is_grade(cell):
            where = self.notebook_id, self.assignment_id, self.student_id
            grade = self.gradebook.find_grade(key(cell), *where)
            if is_waiting(grade):
                self.unmarked += grade.max_score
                cell.metadata.nbgrader.update(grade=False, comment="Not marked yet.")
            for output in cell.get("outputs", []):
                if output.get("ename") == "AssertionError":
                    output.traceback = [output.evalue]  # the diagnosis alone
        return cell, resources


class Export(plugins.CsvExportPlugin):
    """Write nbgrader's table in UTF-8, and with quotes around a name such as "Lee, Ann"."""

    def export(self, gradebook: api.Gradebook) -> None:
        """Write the table, and name the answers that are 0 only because nobody has marked them."""
        self.write(gradebook)
        for grade in filter(is_waiting, gradebook.db.query(api.Grade)):
            line = f"NOT MARKED YET, and counted as 0: {grade.student.id}'s {grade.name}."
            print(f"rkdv: {line}", file=sys.stderr)

    def write(self, gradebook: api.Gradebook) -> None:
        """Write a row for each chosen student and assignment; by default, for all."""
        students = [s for s in gradebook.students if _is_among(s.id, self.student)]
        assignments = [a for a in gradebook.assignments if _is_among(a.name, self.assignment)]
        with open(self.to or "grades.csv", "w", encoding="utf-8", newline="") as file:
            table = csv.writer(file, lineterminator="\n")
            table.writerow(_COLUMNS)
            for assignment in assignments:
                table.writerows(_row(assignment, student) for student in students)


def _is_part_of_an_exercise(cell: NotebookNode) -> bool:
    return is_grade(cell) or is_solution(cell) or bool(STATEMENT.search(cell.source))


def _is_among(name: str, chosen: list[object]) -> bool:
    return not chosen or name in map(str, chosen)


def _row(assignment: api.Assignment, student: api.Student) -> list[object]:
    timestamp, score, penalty = None, 0.0, 0.0
    for graded in student.submissions:
        if graded.assignment is assignment:
            timestamp, score = graded.timestamp, graded.score
            penalty = graded.late_submission_penalty
    when = [assignment.duedate, timestamp]
    who = [student.id, student.last_name, student.first_name, student.email]
    marks = [score, penalty, max(0.0, score - penalty), assignment.max_score]
    return [assignment.name, *when, *who, *marks]
