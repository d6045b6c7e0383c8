"""The pictures that a lesson's stored notebook lacks: its sliders' and films' frames, its payoffs.

``_draw_frames.py`` draws the sliders and the payoffs, in another process.
"""

import base64
import io
import json
import os
import subprocess
import sys
from pathlib import Path
from typing import Any, NamedTuple, NotRequired, TypedDict

from PIL import Image, ImageSequence

from .._apng import read_timeline
from . import CourseError
from .rebuild import read_stored

INDEX = "drawings.json"  # the file in which the other process hands its drawings back

Outputs = list[dict[str, Any]]  # of one cell, as a notebook stores them


class ControlInWords(TypedDict):
    label: str
    values: list[str]
    default: int  # an index into the values
    sliding: bool  # or else it is a drop-down list


class Frame(TypedDict):
    file: str
    text: str  # what was printed beside the picture
    alt: str


class Slider(TypedDict):
    """A cell's controls, and a frame for each combination; the last control varies fastest."""

    controls: list[ControlInWords]
    frames: list[Frame]
    settings: NotRequired[int]  # the combinations in the notebook, which may be more
    plays: NotRequired[bool]  # whether it is a film


class Drawings(NamedTuple):
    """A lesson's sliders, and what its payoffs show, by the number of their cell."""

    sliders: dict[int, Slider]
    payoffs: dict[int, Outputs]


def draw_lesson(notebook: Path, folder: Path, run: bool, payoffs: bool) -> Drawings:
    """Draw a lesson's frames into `folder`. Without `run` there are only its stored films."""
    folder.mkdir(parents=True, exist_ok=True)
    drawings = _draw_in_another_process(notebook, folder, payoffs) if run else Drawings({}, {})
    for number, cell in enumerate(read_stored(notebook).cells):
        for output in drawings.payoffs.get(number) or cell.get("outputs", []):
            data = output.get("data", {})
            if "image/png" in data and is_film(picture := picture_in(data)):
                alt = data.get("text/plain", "")
                drawings.sliders[number] = split_film(picture, alt, folder / str(number))
    return drawings


def is_film(picture: Image.Image) -> bool:
    """Return whether `picture` moves."""
    return getattr(picture, "is_animated", False)


def split_film(film: Image.Image, alt: str, stem: Path) -> Slider:
    """Save each frame of `film`, and return a slider that plays them and starts at its still."""
    control: ControlInWords = {**read_timeline(film), "sliding": True}
    frames: list[Frame] = []
    for number, picture in enumerate(ImageSequence.Iterator(film)):
        frames.append({"file": save_frame(picture, stem, number), "text": "", "alt": alt})
    return {"controls": [control], "frames": frames, "plays": True}


def picture_in(data: dict[str, Any]) -> Image.Image:
    """Return the PNG among the `data` of an output."""
    return Image.open(io.BytesIO(base64.b64decode(data["image/png"])))


def save_frame(picture: Image.Image, stem: Path, number: int) -> str:
    """Save a frame as ``STEM-NUMBER.webp``, and return the file's name."""
    file = stem.with_name(f"{stem.name}-{number}.webp")
    picture.convert("RGB").save(file, lossless=True, method=1, quality=50)
    return file.name


def _draw_in_another_process(notebook: Path, folder: Path, payoffs: bool) -> Drawings:
    settings = {"RKDV_STATIC": "1", "MPLBACKEND": "Agg", "OPENBLAS_NUM_THREADS": "1"}
    command = [sys.executable, "-m", f"{__package__}._draw_frames", str(notebook), str(folder)]
    if payoffs:
        command.append("--payoffs")
    result = subprocess.run(command, env=os.environ | settings, capture_output=True, check=False)
    if result.returncode:
        last_lines = result.stderr.decode(errors="replace").splitlines()[-4:]
        cause = "\n".join(last_lines)
        raise CourseError(f"{notebook.name} failed; --no-frames does not run it.\n{cause}")
    index = folder / INDEX
    sliders, outputs = json.loads(index.read_text(encoding="utf-8"))
    index.unlink()
    return Drawings(_by_number(sliders), _by_number(outputs))


def _by_number(by_text: dict[str, Any]) -> dict[int, Any]:
    return {int(cell): drawn for cell, drawn in by_text.items()}
