"""The `rkdv` command and its jobs: copying, rebuilding and publishing the lessons."""


class CourseError(Exception):
    """A problem that the command line reports in a sentence, without a traceback."""
