"""Finding the value on which a failed ``assert`` turned, so that a notice can give it."""

import ast
import linecache
import traceback
from numbers import Number
from typing import Any

import numpy as np


def measured(error: AssertionError) -> str:
    """Return the assert's own message, or else the values in its comparison that failed.

    The result is empty if the source cannot be read, or compares no single numbers.
    """
    if str(error):
        return str(error)
    *_, (frame, line) = traceback.walk_tb(error.__traceback__)
    names = {**frame.f_globals, **frame.f_locals}
    try:
        tree = ast.parse("".join(linecache.getlines(frame.f_code.co_filename)))
        asserts = [node for node in ast.walk(tree) if isinstance(node, ast.Assert)]
        failed = max((node for node in asserts if node.lineno <= line), key=lambda n: n.lineno)
        condition = next(c for c in conditions(failed.test) if not _value(c, names))
        return ", ".join(_values_in(condition, names))
    except Exception:  # the notice stands without its value
        return ""


def conditions(test: ast.expr) -> list[ast.expr]:
    """Return the parts of ``a and b``, or else `test` alone."""
    if isinstance(test, ast.BoolOp) and isinstance(test.op, ast.And):
        return test.values
    return [test]


def _values_in(condition: ast.expr, names: dict[str, Any]) -> list[str]:
    if not isinstance(condition, ast.Compare):
        return []
    found = []
    for side in map(_quantity, [condition.left, *condition.comparators]):
        is_a_bound = not any(isinstance(node, ast.Name) for node in ast.walk(side))
        if not is_a_bound:
            value = _value(side, names)
            text = f"{value:.4g}" if isinstance(value, Number) else _in_brief(value)
            found.append(f"{ast.unparse(side)} = {text}")
    return found


def _quantity(side: ast.expr) -> ast.expr:
    """Return ``order`` for ``abs(order - 2)``, since the text speaks of the order itself."""
    match side:
        case ast.Call(ast.Name("abs"), [ast.BinOp(quantity, ast.Sub(), ast.Constant())]):
            return quantity
    return side


def _in_brief(value: Any) -> str:
    return np.array2string(np.asarray(value), precision=4, threshold=8)


def _value(expression: ast.expr, names: dict[str, Any]) -> Any:
    return eval(compile(ast.Expression(expression), "<claim>", "eval"), names)
