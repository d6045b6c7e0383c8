"""Copy the first lesson's film to the picture that leads the README and the book."""

import base64

from rkdv_helpers.course._pictures import is_film, picture_in
from rkdv_helpers.course.rebuild import read_stored

from .lessons.runner import COURSE

FRONT = COURSE.root / "docs" / "static" / "collision.png"


def films_of(name):
    """Return the animated PNGs that are stored in a lesson."""
    cells = read_stored(COURSE.path(name)).cells
    shown = [output.get("data", {}) for cell in cells for output in cell.get("outputs", [])]
    films = [data for data in shown if "image/png" in data and is_film(picture_in(data))]
    return [base64.b64decode(data["image/png"]) for data in films]


if __name__ == "__main__":
    FRONT.write_bytes(films_of(COURSE.lessons[0])[0])
