"""Whatever goes wrong, existing files stay as they were."""

import ctypes.util
import os
import pty
import resource
import select
import signal
import struct
import subprocess
import sys
import time
import zlib
from pathlib import Path

import numpy as np
import pytest
import tifffile
from command_helpers import (
    COMMAND,
    COPY,
    PROGRAMS,
    assert_same,
    attempt,
    folder,
    no_data,
    random,
    refused,
    run,
)
from PIL import Image


def start(*arguments, **options):
    def heed_ctrl_c():
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    return subprocess.Popen([COMMAND, *arguments], preexec_fn=heed_ctrl_c, **options)


@pytest.mark.parametrize("name", ["a.tif", "old.png", "old.jpg", "old.webp", "old.bmp"])
@pytest.mark.parametrize("share", [0, 0.5, 0.999])
def test_a_full_disk(name, share):
    """A limit on the size of files fails a write as a full disk does, and needs no privilege."""
    tifffile.imwrite("a.tif", random((100, 100, 3)), metadata=None, software=False)
    run("a.tif", name, COPY)
    room = int(share * Path(name).stat().st_size)

    def fill_the_disk():
        resource.setrlimit(resource.RLIMIT_FSIZE, (room, room))

    refused(f"'{name}': File too large", "a.tif", name, COPY, preexec_fn=fill_the_disk)


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_while_writing(number):
    tifffile.imwrite(
        "a.tif", random((1000, 1000), "u2") >> 6, compression="lzma", compressionargs={"level": 0}
    )
    before = folder()
    process = start("a.tif", "a.tif", "--diameter=3")

    def has_begun(draft):
        try:
            return draft.stat().st_size > 0
        except FileNotFoundError:
            return False

    while not any(map(has_begun, Path().glob(".draft*"))):
        assert process.poll() is None
        time.sleep(0.001)
    process.send_signal(number)
    assert process.wait() == -number
    assert folder() == before


def test_progress_on_a_terminal_and_ctrl_c():
    tifffile.imwrite("a.tif", random((2, 1000, 1000)))
    before = folder()
    screen, terminal = pty.openpty()
    process = start("a.tif", "a.tif", "--method=exact", "--sigma-space=100", stderr=terminal)
    try:
        shown = b""
        while b"page 1 of 2, " not in shown:
            assert select.select([screen], [], [], 60)[0], shown
            shown += os.read(screen, 1000)
    finally:
        process.send_signal(signal.SIGINT)
        os.close(screen)
        os.close(terminal)
    assert process.wait() == -signal.SIGINT
    assert folder() == before


def test_links_and_permissions_stay():
    Image.fromarray(random((8, 8))).save("a.png")
    Path("real.png").touch(0o640)
    for link, target in ("link.png", "real.png"), ("dangling.png", "new.png"):
        Path(link).symlink_to(target)
        run("a.png", link, COPY)
        assert Path(link).is_symlink()
        assert_same(Image.open(target), Image.open("a.png"))
    assert Path("real.png").stat().st_mode & 0o777 == 0o640
    assert Path("new.png").stat().st_mode == Path("a.png").stat().st_mode


def test_the_owner_stays_or_a_read_only_file_is_refused():
    Image.new("L", (8, 8)).save("a.png")
    if os.geteuid() == 0:
        os.chown("a.png", 1234, 5678)
        run("a.png", "a.png")
        assert (Path("a.png").stat().st_uid, Path("a.png").stat().st_gid) == (1234, 5678)
    else:
        Path("a.png").chmod(0o444)
        refused("Permission denied", "a.png", "a.png")


@pytest.mark.parametrize("name", ["a.png", "a.jpg", "a.tif", "a.bmp", "a.pgm"])
def test_a_header_that_claims_too_much(name):
    Image.new("L", (77, 77)).save(name)
    claim = bytearray(Path(name).read_bytes())
    if name == "a.png":
        claim[16:24] = struct.pack(">II", 60000, 60000)
        claim[29:33] = struct.pack(">I", zlib.crc32(claim[12:29]))
    elif name == "a.pgm":
        claim = claim.replace(b"77 77", b"60000 60000")
    else:
        field = ">H" if name == "a.jpg" else "<I"
        claim = claim.replace(struct.pack(field, 77), struct.pack(field, 60000))
    Path(name).write_bytes(claim)

    def allow_one_gigabyte():
        resource.setrlimit(resource.RLIMIT_DATA, (2**30, 2**30))

    refused("limit of", name, "b.tif", preexec_fn=allow_one_gigabyte)


def peak_memory(*arguments):
    """In bytes. A child inherits its parent's peak, so a small parent stands between."""
    report = (
        "import resource, subprocess, sys; subprocess.run(sys.argv[1:], check=True);"
        "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
    )
    peak = int(subprocess.check_output([sys.executable, "-c", report, COMMAND, *arguments]))
    return peak * (1 if sys.platform == "darwin" else 1024)


@pytest.mark.parametrize(("tags", "channels"), [([], 3), ([no_data(0)], 4)])
def test_a_palette_map_takes_three_times_its_pixels_at_most(tags, channels):
    layout = {"colormap": random((3, 256)).astype("u2") * 257, "extratags": tags, "metadata": None}
    indices = np.tile(random((100, 100)), (30, 40))
    tifffile.imwrite("small.tif", indices[:8, :8], **layout)
    with tifffile.TiffWriter("a.tif") as file:
        file.write(indices, tile=(256, 256), **layout)
        file.write(indices[::2, ::2], subfiletype=1, **layout)
    growth = peak_memory("a.tif", "b.tif", COPY) - peak_memory("small.tif", "b.tif", COPY)
    assert growth <= 3 * indices.size * channels


def test_a_jpeg_that_cannot_be_written_leaks_nothing():
    checker = ctypes.util.find_library("lsan")
    if checker is None:
        pytest.skip("LeakSanitizer is not installed")
    # There are several, as a stale pointer may hide the last leak.
    names = "a.jpg", "b.jpg", "c.jpg"
    for name in names:
        Image.new("L", (70000, 1)).save(name, "PNG")
    environment = {**os.environ, "LD_PRELOAD": checker}
    done = attempt(*names, "--output-dir=done", COPY, env=environment)
    if "LeakSanitizer has encountered a fatal error" in done.stderr:
        pytest.skip("LeakSanitizer may not inspect processes here")
    assert "65500 pixels" in done.stderr
    assert "libjpeg" not in done.stderr


def test_without_the_image_libraries():
    plain = {"program": PROGRAMS / "fastbilateral_without_codecs"}
    assert "without the image libraries" in run("--version", **plain)
    picture = Image.fromarray(random((8, 8, 3)))
    picture.save("a.png")
    run("a.png", "b.png", COPY, **plain)
    assert_same(Image.open("b.png"), picture)
    picture.save("a.jpg", dpi=(300, 300))
    run("a.jpg", "b.jpg", warning="the metadata", **plain)

    exif = Image.Exif()
    exif[274] = 6
    frames = {"save_all": True, "append_images": [picture.rotate(90)]}
    for cause, name, mode, options in [
        ("TIFF", "a.tif", "RGB", frames),
        ("frames", "a.png", "RGB", frames),
        ("frames", "a.webp", "RGB", frames),
        ("transparent", "a.png", "L", {"transparency": 9}),
        ("turned", "a.png", "RGB", {"exif": exif}),
        ("CMYK", "a.jpg", "CMYK", {}),
        ("JPEG 2000", "a.jp2", "RGB", {}),
    ]:
        picture.convert(mode).save(name, **options)
        refused(cause, name, name, **plain)
    Image.fromarray(np.zeros((8, 8), "u2")).save("a.png")
    refused("depth", "a.png", "b.jpg", **plain)
