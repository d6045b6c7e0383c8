"""The examples in docs/package.md run, in order, as one script."""

import doctest
import re
from pathlib import Path

import pytest

from rkdv_helpers import equation, solver


def test_the_manuals_examples_run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text = (Path(__file__).parents[2] / "docs" / "package.md").read_text(encoding="utf-8")
    blocks = re.findall(r"^```python\n(.*?)^```", text, re.DOTALL | re.MULTILINE)
    assert blocks
    exec(compile("\n".join(blocks), "docs/package.md", "exec"), {})


@pytest.mark.parametrize("module", [equation, solver])
def test_the_examples_in_the_docstrings(module):
    failed, attempted = doctest.testmod(module)
    assert attempted and not failed
