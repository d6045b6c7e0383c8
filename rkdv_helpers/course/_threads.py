"""One BLAS thread for the kernels that we start.

The lessons' matrices are small. Threads gain little on them, and when two kernels share a machine
their threads fight over its cores.
"""

import os

LIMITS = ["OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"]
OTHER_CHOICES = ["OMP_NUM_THREADS", "GOTO_NUM_THREADS"]  # which those limits would override


def prefer_one_thread() -> None:
    """Set the limits for the processes started from now on, unless the user has chosen any."""
    if not any(os.environ.get(name) for name in LIMITS + OTHER_CHOICES):
        os.environ.update(dict.fromkeys(LIMITS, "1"))
