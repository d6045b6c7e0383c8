"""The `rkdv` command and its jobs: copying, rebuilding and publishing the lessons."""

import importlib.util
from pathlib import Path


class CourseError(Exception):
    """A problem that the command line reports in a sentence, without a traceback."""


def publishing_package(name: str) -> Path:
    """Return the folder of a package from the ``publish`` extra, or say how to install it."""
    spec = importlib.util.find_spec(name)
    if spec is None or spec.origin is None:
        raise CourseError(f'{name} is missing. In the repository, run: pip install ".[publish]"')
    return Path(spec.origin).parent
