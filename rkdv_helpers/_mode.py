"""Whether a person is watching, or the output is being stored, compared or marked."""

import os
import sys


def static() -> bool:
    """Return whether ``RKDV_STATIC`` is set, or a program is running the notebook unattended."""
    return bool(os.environ.get("RKDV_STATIC")) or _nobody_can_answer()


def live() -> bool:
    """Return whether printed text goes to a notebook that a person is running."""
    return type(sys.stdout).__module__.startswith("ipykernel") and not static()


def _nobody_can_answer() -> bool:
    """Return whether the running cell was sent with ``allow_stdin=False``.

    nbval and nbclient, on which nbgrader and ``jupyter execute`` rest, send that. JupyterLab sends
    True with a cell, and nothing of the kind with a slider's move.
    """
    ipython = sys.modules.get("IPython")  # a script should not have to load it
    kernel = getattr(ipython and ipython.get_ipython(), "kernel", None)
    if kernel is None or not hasattr(kernel, "get_parent"):
        return False
    return kernel.get_parent().get("content", {}).get("allow_stdin") is False
