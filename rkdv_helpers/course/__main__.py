"""``python -m rkdv_helpers.course``, for when the `rkdv` script is not on PATH."""

from .cli import main

raise SystemExit(main())
