"""The code of a worked solution, and an exercise's cell once that is written into it."""

import re

from nbformat import NotebookNode

from .rebuild import tags


def answer_in(solution: str) -> str | None:
    """Return the first block of Python in a worked solution, which is the whole answer."""
    block = re.search(r"(?s)```python\n(.*?)```", solution)
    return block[1] if block else None


def with_solution(cells: list[NotebookNode], number: int) -> str:
    """Return the starter ``cells[number]`` without its check, and then its solution, if any."""
    starter, _, _ = cells[number].source.rpartition("\ncheck(")
    for cell in cells[number + 1 :]:
        if "exercise" in tags(cell):
            break
        code = answer_in(cell.source)
        if "solution" in tags(cell) and code is not None:
            return f"{starter}\n{code}"
    return starter
