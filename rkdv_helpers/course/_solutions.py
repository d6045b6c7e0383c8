"""A lesson's exercise cell as it reads once the worked solution is written into it."""

import re

from nbformat import NotebookNode

from .rebuild import tags


def with_solution(cells: list[NotebookNode], number: int) -> str:
    """Return the starter ``cells[number]`` without its check, and then its solution, if any."""
    starter, _, _ = cells[number].source.rpartition("\ncheck(")
    for cell in cells[number + 1 :]:
        if "exercise" in tags(cell):
            break
        code = re.search(r"(?s)```python\n(.*?)```", cell.source)
        if "solution" in tags(cell) and code:
            return f"{starter}\n{code[1]}"
    return starter
