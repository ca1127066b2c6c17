"""What the tests of the command share. They read its files with libraries other than its own."""

import os
import struct
import subprocess
from pathlib import Path

import numpy as np
import tifffile

ROOT = Path(__file__).parents[1]
PROGRAMS = Path(os.environ.get("FBF_SAMPLES_DIR", ROOT / "build" / "bin")).resolve()
COMMAND = PROGRAMS / "fastbilateral"
# With this option the filter copies, so any change of a pixel is a fault of reading or writing.
COPY = "--sigma-color=0"
GEO_TAGS = [
    (33550, "d", 3, (30.0, 30.0, 0.0), False),
    (33922, "d", 6, (0, 0, 0, 5e5, 4e6, 0), False),
    (34735, "H", 8, (1, 1, 0, 1, 3072, 0, 1, 32633), False),
    (34737, "s", 0, "WGS 84 / UTM zone 33N|", False),
]


def no_data(value):
    return 42113, "s", 0, str(value), False


def attempt(*arguments, program=COMMAND, **options):
    return subprocess.run(
        [program, *arguments], capture_output=True, text=True, timeout=120, **options
    )


def run(*arguments, warning=None, **options):
    """Must succeed, in silence unless one line with the given words is expected."""
    done = attempt(*arguments, **options)
    assert done.returncode == 0, done.stderr
    assert done.stderr.count("\n") == (warning is not None), done.stderr
    assert (warning or "") in done.stderr
    return done.stdout


def folder():
    return {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()}


def refused(cause, *arguments, **options):
    before = folder()
    done = attempt(*arguments, **options)
    assert done.returncode == 1, done.stderr
    assert cause in done.stderr
    assert done.stderr.count("\n") == 1
    assert folder() == before


def random(shape, dtype="u1", seed=0):
    generator = np.random.default_rng(seed)
    if np.dtype(dtype).kind == "f":
        return generator.normal(0, 100, shape).astype(dtype)
    limits = np.iinfo(dtype)
    least, most = max(limits.min, -(2**52)), min(limits.max, 2**52)
    return generator.integers(least, most, shape, dtype, endpoint=True)


def tags_of(path, page=0):
    with tifffile.TiffFile(path) as file:
        return {tag.code: tag.value for tag in file.pages[page].tags}


def raw_tags(path, page=0):
    """The code, type and bytes of each tag, as no reader has interpreted them."""
    whole = Path(path).read_bytes()
    with tifffile.TiffFile(path) as file:
        return [
            (tag.code, tag.dtype, whole[tag.valueoffset :][: tag.valuebytecount])
            for tag in file.pages[page].tags.values()
        ]


def directory(*entries):
    """Of EXIF in little-endian order. An entry is a code, a type, a count and a value or offset."""
    listed = b"".join(struct.pack("<HHII", *entry) for entry in entries)
    return struct.pack("<H", len(entries)) + listed + bytes(4)


def assert_same(got, want):
    got, want = np.asarray(got), np.asarray(want)
    assert (got.dtype.name, got.shape) == (want.dtype.name, want.shape)
    np.testing.assert_array_equal(got, want)
