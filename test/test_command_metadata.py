"""Each tag, chunk and segment keeps its bytes, or is named as lost."""

import struct
import zlib
from pathlib import Path

import imagecodecs
import numpy as np
import pytest
import tifffile
from command_helpers import COPY, assert_same, directory, random, raw_tags, run, tags_of
from PIL import Image, ImageCms

GRAY = random((24, 32))
PROFILE = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()
EXIF, INTEROPERABILITY = 34665, 40965
NOTE = directory((9, 2, 8, 128)) + b"nobody!\0"
# It is turned, and its maker note holds an offset from the start of the block.
CAMERA = (
    b"II*\0\x08\0\0\0"
    + directory((274, 3, 1, 6), (EXIF, 4, 1, 38))
    + directory((33434, 5, 1, 136), (37500, 7, 26, 110), (40962, 3, 1, 32), (40965, 4, 1, 92))
    + directory((1, 2, 4, int.from_bytes(b"R98\0", "little")))
    + NOTE
    + struct.pack("<II", 10, 1250)
)


def png_chunk(name, data):
    return struct.pack(">I", len(data)) + name + data + struct.pack(">I", zlib.crc32(name + data))


def write_png(before=b"", after=b"", trailer=b"", picture=GRAY):
    Image.fromarray(picture).save("a.png")
    plain = Path("a.png").read_bytes()
    Path("a.png").write_bytes(plain[:33] + before + plain[33:-12] + after + plain[-12:] + trailer)


def write_webp(chunks, trailer=b""):
    Image.fromarray(GRAY).save("a.webp", lossless=True, xmp=b"<x/>")
    body = Path("a.webp").read_bytes()[8:] + chunks
    Path("a.webp").write_bytes(b"RIFF" + struct.pack("<I", len(body)) + body + trailer)


@pytest.mark.parametrize("bigtiff", [False, True])
@pytest.mark.parametrize("order", "<>")
def test_tiff_tags_keep_their_bytes(order, bigtiff):
    caption = b"\x1c\2\0\0\2\0\2\x1c\2x\0\4test"
    tags = [
        (280, "H", 3, (1, 1, 1)),
        (341, "d", 3, (250, 251, 252)),
        (333, "s", 0, b"red\0green\0blue\0"),
        (340, "d", 3, (-1.5, 0, 2)),
        (532, "2I", 6, (0, 1, 255, 1, 16, 2, 4000000001, 17000001, 0, 0, 255, 1)),
        (33432, "s", 0, b"photographer\0editor\0"),
        (33723, "I", 4, struct.unpack(order + "4I", caption)),
        (65000, "q", 2, (-(2**52), 7)),
    ]
    tifffile.imwrite("a.tif", random((8, 8, 3)), byteorder=order, bigtiff=bigtiff, extratags=tags)
    run("a.tif", "b.tif")
    codes = {tag[0] for tag in tags}
    source, result = ([t for t in raw_tags(name) if t[0] in codes] for name in ("a.tif", "b.tif"))
    assert len(source) == len(tags)
    assert result == source
    assert caption in Path("b.tif").read_bytes()
    run("a.tif", "b.png", warning="the TIFF tag 532")


def test_a_second_description_is_kept_and_heeded():
    stack = random((2, 5, 8, 8))
    tifffile.imwrite("a.tif", stack, description="notes", metadata={"axes": "TZYX"})
    run("a.tif", "b.tif", COPY)
    assert_same(tifffile.imread("b.tif"), stack)
    assert [value[:5] for code, _, value in raw_tags("b.tif") if code == 270] == [
        b"notes",
        b'{"sha',
    ]
    Image.new("L", (16, 16)).save("g.png")
    run("a.tif", "b.tif", "--guide=g.png", "--upsample", warning="its old shape")
    assert [value[:5] for code, _, value in raw_tags("b.tif") if code == 270] == [b"notes"]


def test_tags_that_hold_places_or_make_no_sense_are_named():
    tifffile.imwrite("a.tif", GRAY, extratags=[(65000, 13, 1, 8), (65001, "H", 1, 7)])
    whole = Path("a.tif").read_bytes()
    Path("a.tif").write_bytes(whole.replace(struct.pack("<HH", 65001, 3), b"\xe9\xfd\x63\0"))
    run("a.tif", "b.tif", warning="malformed tags, the TIFF tag 65000")
    assert max(tags_of("b.tif")) < 65000


def test_a_maker_note_stays_in_its_place_or_is_named():
    Image.fromarray(GRAY).save("a.jpg", exif=b"Exif\0\0" + CAMERA)
    run("a.jpg", "b.png")
    exif = Image.open("b.png").getexif()
    assert (exif[274], exif.get_ifd(EXIF)[40962]) == (1, 24)
    assert Image.open("b.png").info["exif"][6:].index(NOTE) == CAMERA.index(NOTE) == 110

    run("a.jpg", "b.tif", warning="maker note")
    assert b"nobody!" not in Path("b.tif").read_bytes()
    assert tags_of("b.tif")[EXIF]["ExposureTime"] == (10, 1250)
    run("b.tif", "c.jpg")
    assert Image.open("c.jpg").getexif().get_ifd(INTEROPERABILITY) == {1: "R98"}


def test_the_thumbnail_of_a_turned_picture_is_wiped():
    thumbnail = imagecodecs.jpeg8_encode(GRAY[:8, :8])
    main = directory((274, 3, 1, 3))[:-4] + struct.pack("<I", 26)
    block = b"II*\0\x08\0\0\0" + main + directory((513, 4, 1, 56), (514, 4, 1, len(thumbnail)))
    Image.fromarray(GRAY).save("a.jpg", exif=b"Exif\0\0" + block + thumbnail)
    run("a.jpg", "b.png", warning="the EXIF thumbnail")
    wanted = block[:8] + directory((274, 3, 1, 1)) + block[26:] + bytes(len(thumbnail))
    assert Image.open("b.png").info["exif"][6:] == wanted


def test_png_keeps_thousands_of_chunks_and_what_follows_its_end():
    before = b"".join(png_chunk(b"tEXt", b"key %d\0text" % n) for n in range(1500))
    after = png_chunk(b"prVt", b"late") * 1500 + png_chunk(b"tEXt", b"key\0text\0past a NUL")
    write_png(before, after, b"a short video")
    run("a.png", "b.png", COPY)
    result = Path("b.png").read_bytes()
    assert before in result
    assert result.endswith(after + png_chunk(b"IEND", b"") + b"a short video")
    assert_same(Image.open("b.png"), GRAY)
    run("a.png", "b.tif", warning="the data after the picture, the prVt chunk, the text chunks")


@pytest.mark.parametrize(
    ("chunks", "warning"),
    [
        (png_chunk(b"prVT", b"depends on the pixels"), "the prVT chunk"),
        (png_chunk(b"PLTE", bytes(6)), "the palette"),
        (png_chunk(b"pHYs", struct.pack(">IIB", 9, 9, 1)) * 2, "pHYs chunk"),
        (png_chunk(b"bKGD", bytes(5)), "bKGD chunk"),
    ],
)
def test_png_chunks_that_are_lost_are_named(chunks, warning):
    write_png(chunks, picture=random((8, 8, 3)))
    run("a.png", "b.png", warning=warning)


@pytest.mark.parametrize(
    ("mode", "profile"), [("L", PROFILE), ("RGB", b"icc!"), ("RGB", PROFILE[:-4])]
)
def test_a_profile_that_png_forbids_is_named(mode, profile):
    Image.new(mode, (8, 8)).save("a.jpg", icc_profile=profile)
    run("a.jpg", "b.png", warning="the ICC profile")
    assert b"iCCP" not in Path("b.png").read_bytes()


def test_webp_keeps_unknown_chunks_and_what_follows_its_end():
    chunk = b"ABCD\3\0\0\0odd\0"
    write_webp(chunk, b"a short video")
    run("a.webp", "b.webp", COPY)
    assert Path("b.webp").read_bytes().endswith(chunk + b"a short video")
    assert_same(Image.open("b.webp").convert("L"), GRAY)
    run("a.webp", "b.png", warning="the ABCD chunk, the data after the picture")
    write_webp(chunk * 2 + b"NONE\0\0\0\0")
    run("a.webp", "b.webp", warning="the ABCD chunk, the NONE chunk")


@pytest.mark.parametrize("progressive", [False, True])
def test_a_jpeg_comment_after_the_pixels(progressive):
    Image.fromarray(GRAY).save("a.jpg", progressive=progressive)
    Path("a.jpg").write_bytes(Path("a.jpg").read_bytes()[:-2] + b"\xff\xfe\0\6late\xff\xd9")
    run("a.jpg", "b.jpg")
    assert Image.open("b.jpg").info["comment"] == b"late"


def test_jpeg_2000_keeps_its_profile_and_names_the_rest():
    pixels = random((24, 32, 3))
    Image.fromarray(pixels).save("a.png", icc_profile=PROFILE)
    run("a.png", "b.jp2", COPY)
    assert_same(imagecodecs.imread("b.jp2"), pixels)
    run("b.jp2", "c.png", COPY)
    assert Image.open("c.png").info["icc_profile"] == PROFILE
    run("b.jp2", "c.j2k", warning="the ICC profile")
    Image.fromarray(pixels).save("a.jp2", comment="a remark")
    Path("a.jp2").write_bytes(Path("a.jp2").read_bytes() + b"\0\0\0\x0cxml <x/>")
    run("a.jp2", "b.jp2", COPY, warning="the comment, the xml box")
    assert np.array_equal(Image.open("b.jp2"), pixels)
