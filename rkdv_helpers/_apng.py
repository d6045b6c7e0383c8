"""Animated PNGs that carry the names of their frames, for the book's controls to read."""

import io
import json
from collections import Counter
from collections.abc import Sequence
from typing import Any, TypedDict

import numpy as np
from PIL import Image
from PIL.PngImagePlugin import PngInfo

MILLISECONDS_A_FRAME = 100
MILLISECONDS_OF_REST = 1000
MOST_COLOURS = 64
_AN_AREA = 400  # pixels of one colour; rarer ones only smooth an edge
_OFF_IN_AN_AREA, _OFF_AT_AN_EDGE = 8, 45  # distances between colours that do not show
_KEY = "rkdv-timeline"


class Timeline(TypedDict):
    """What the frames are called, and which one stands for the film where nothing may move."""

    label: str
    values: list[str]
    default: int  # an index into the values


def encode(pictures: Sequence[Image.Image], timeline: Timeline | None) -> bytes:
    """Return RGB `pictures` as one looping PNG."""
    palette = _palette(pictures)
    first, *rest = (p.quantize(palette=palette, dither=Image.Dither.NONE) for p in pictures)
    notes = PngInfo()
    durations = [MILLISECONDS_A_FRAME] * len(pictures)
    if timeline:  # then the film has an end, at which it rests
        durations[-1] = MILLISECONDS_OF_REST
        notes.add_text(_KEY, json.dumps(timeline))
    buffer = io.BytesIO()
    first.save(
        buffer,
        "PNG",
        save_all=True,
        append_images=rest,
        duration=durations if rest else 0,
        loop=0,
        pnginfo=notes,
    )
    return buffer.getvalue()


def read_timeline(film: Image.Image) -> Timeline:
    """Return the timeline that `film` carries, or else number its frames."""
    count = getattr(film, "n_frames", 1)
    if _KEY in film.info:
        timeline: Timeline = json.loads(film.info[_KEY])
        if len(timeline["values"]) == count:  # a PNG holds equal neighbours as one frame
            return timeline
    return {"label": "frame", "values": [str(n + 1) for n in range(count)], "default": count // 2}


def _palette(pictures: Sequence[Image.Image]) -> Image.Image:
    """Choose few colours, which make a small file, from five of the `pictures`.

    Pillow's own choices merge neighbouring bands of a colour map, and turn the paper grey. So we
    keep adding the colour that is worst served, until none is both common and far off.
    """
    found: Counter[Any] = Counter()
    for number in np.linspace(0, len(pictures) - 1, 5).astype(int):
        picture = pictures[number]
        counted = picture.getcolors(picture.width * picture.height) or []
        found.update({colour: count for count, colour in counted})
    colours, counts = np.array(list(found)), np.array(list(found.values()))
    tolerances = np.where(counts > _AN_AREA, _OFF_IN_AN_AREA, _OFF_AT_AN_EDGE)

    chosen = [counts.argmax()]
    distances = np.full(len(colours), np.inf)
    while len(chosen) < MOST_COLOURS:
        distances = np.minimum(distances, np.linalg.norm(colours - colours[chosen[-1]], axis=1))
        if (distances < tolerances).all():
            break
        chosen.append((counts * distances * (distances >= tolerances)).argmax())
    palette = Image.new("P", (1, 1))
    palette.putpalette(colours[chosen].ravel().tolist())
    return palette
