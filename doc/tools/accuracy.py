"""Measures the table of doc/accuracy.md."""

from collections.abc import Sequence

from fit_sampling import default_errors
from measuring import Image, rewrite_page


def colour(photos: Sequence[Image]) -> str:
    in_colour = [photo for photo in photos if (photo[..., 0] != photo[..., 1]).any()]
    return default_errors([photo[:256, :256].copy() for photo in in_colour])


if __name__ == "__main__":
    rewrite_page("accuracy.md", [colour])
