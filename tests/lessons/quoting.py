"""Whether a plain sentence quotes a lesson's Markdown, as a reader would judge it."""

import re
import unicodedata

from rkdv_helpers.course.markdown_blocks import without_comments

SIGNS = {"le": "≤", "ge": "≥", "approx": "≈", "times": "×", "infty": "∞", "lambda": "λ"}


def quotes(statement, markdown):
    """Return whether `statement` stands in `markdown`. Three dots in it skip a few words."""
    pieces = [re.escape(_plain(piece)) for piece in statement.split("...")]
    return bool(re.search(".{0,120}".join(pieces), _plain(without_comments(markdown))))


def _plain(text):
    """Drop the markup, the blanks and the capitals."""
    text = re.sub(r"\]\([^)]*\)", "", text)  # a link's address
    text = re.sub(r"\\([A-Za-z]+)", lambda command: _sign(command[1]), text)
    return re.sub(r"\\[,;!]|[\s$*`{}\[\]]", "", text).lower()


def _sign(name):
    try:
        return SIGNS.get(name) or unicodedata.lookup(f"GREEK SMALL LETTER {name}")
    except KeyError:
        return "" if name.startswith(("math", "text", "operatorname")) else name
