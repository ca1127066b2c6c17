"""The formats other than TIFF, and what passes from one format to another."""

from pathlib import Path

import cv2
import imagecodecs
import numpy as np
import pytest
import tifffile
from command_helpers import (
    COPY,
    GEO_TAGS,
    PROGRAMS,
    assert_same,
    attempt,
    no_data,
    random,
    refused,
    run,
    tags_of,
)
from PIL import Image, ImageCms, ImageOps, PngImagePlugin
from PIL.TiffImagePlugin import IFDRational

PROFILE = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()
XMP = b'<x:xmpmeta xmlns:x="adobe:ns:meta/"/>'
EXIF, GPS = 34665, 34853
PHOTO = Image.fromarray(random((24, 32, 3)))


def save_with_metadata(name):
    exif = Image.Exif()
    exif[271] = "a camera maker"
    exif[EXIF] = {
        33434: IFDRational(1, 125),
        34855: 400,
        36867: "2020:01:02 03:04:05",
        37380: IFDRational(-1, 3),
    }
    exif[GPS] = {1: "N", 2: (IFDRational(48), IFDRational(8), IFDRational(123456, 10000))}
    text = PngImagePlugin.PngInfo()
    text.add_itxt("XML:com.adobe.xmp", XMP.decode())
    if name.endswith(".tif"):
        exif = {**exif, 700: XMP}
        return PHOTO.save(name, tiffinfo=exif, icc_profile=PROFILE, dpi=(300, 150))
    PHOTO.save(name, exif=exif, icc_profile=PROFILE, dpi=(300, 150), xmp=XMP, pnginfo=text)


@pytest.mark.parametrize("target", ["jpg", "png", "tif", "webp"])
@pytest.mark.parametrize("source", ["jpg", "png", "tif", "webp"])
def test_metadata_passes_between_formats(source, target):
    save_with_metadata(f"a.{source}")
    loses_resolution = target == "webp" != source
    run(f"a.{source}", f"b.{target}", warning="the resolution" if loses_resolution else None)
    with Image.open(f"b.{target}") as result:
        assert (result.info["icc_profile"], result.info["xmp"]) == (PROFILE, XMP)
        if "webp" not in (source, target):
            assert np.allclose(np.float64(result.info["dpi"]), (300, 150), atol=0.02)
        exif = result.getexif()
        taken, place = exif.get_ifd(EXIF), exif.get_ifd(GPS)
        assert (exif[271], taken[34855], taken[36867]) == (
            "a camera maker",
            400,
            "2020:01:02 03:04:05",
        )
        assert np.allclose(np.float64([taken[33434], taken[37380]]), (1 / 125, -1 / 3), 1e-7, 0)
        assert place[1] == "N"
        assert np.allclose(np.float64(place[2]), (48, 8, 12.3456), 1e-9, 0)


def test_lost_metadata_is_named_in_one_line():
    save_with_metadata("a.png")
    run("a.png", "b.bmp", warning="the EXIF, the ICC profile, the XMP, the resolution")
    tifffile.imwrite("a.tif", random((8, 8)), extratags=[*GEO_TAGS, no_data(0)])
    run("a.tif", "b.png", warning="the GeoTIFF tags, the no-data value")


@pytest.mark.parametrize("orientation", range(2, 9))
def test_a_turned_picture_shows_the_same(orientation):
    exif = Image.Exif()
    exif[274] = orientation
    PHOTO.save("a.png", exif=exif)
    upright = ImageOps.exif_transpose(Image.open("a.png"))
    run("a.png", "b.webp", COPY)
    assert_same(ImageOps.exif_transpose(Image.open("b.webp")), upright)

    upright.save("guide.png")
    run("a.png", "b.png", "--diameter=3", "--sigma-color=99")
    run("a.png", "c.png", "--diameter=3", "--sigma-color=99", "--guide=guide.png")
    assert Image.open("b.png").getexif()[274] == orientation
    assert np.abs(np.asarray(Image.open("b.png"), int) - Image.open("c.png")).max() <= 1


@pytest.mark.parametrize("dtype", ["u1", "u2"])
@pytest.mark.parametrize("channels", [1, 2, 3, 4])
def test_png_of_every_type(dtype, channels):
    pixels = random((9, 13, channels), dtype).squeeze()
    imagecodecs.imwrite("a.png", pixels)
    run("a.png", "b.png", COPY)
    assert_same(imagecodecs.imread("b.png"), pixels)
    run("a.png", "b.tif", COPY)
    assert_same(tifffile.imread("b.tif"), pixels)
    assert tags_of("b.tif").get(338) == (None if channels % 2 else (2,))


def test_png_keeps_its_chunks_and_its_single_bit():
    chunks = PngImagePlugin.PngInfo()
    chunks.add_text("Title", "plain")
    chunks.add_text("Comment", "packed " * 50, zip=True)
    chunks.add_itxt("Source", "雪", lang="ja")
    chunks.add(b"gAMA", (50000).to_bytes(4, "big"))
    chunks.add(b"prVt", b"private")
    PHOTO.convert("1").save("a.png", pnginfo=chunks)
    run("a.png", "b.png")
    assert_same(Image.open("b.png"), Image.open("a.png"))
    assert Image.open("b.png").info == Image.open("a.png").info
    assert b"prVtprivate" in Path("b.png").read_bytes()


@pytest.mark.parametrize("key", [1, 255])
def test_a_key_with_more_bits_than_the_pixels(key):
    white = random((24, 32)) > 127
    Image.fromarray(white).save("a.png", transparency=key)
    run("a.png", "b.png")
    assert b"tRNS\0\1" in Path("b.png").read_bytes()
    assert_same(imagecodecs.imread("b.png")[..., 1] == 0, white)


def test_png_palette_with_transparency():
    PHOTO.quantize(16).save("a.png", transparency=3)
    run("a.png", "b.png", COPY, warning="the palette")
    assert_same(Image.open("b.png"), Image.open("a.png").convert("RGBA"))


@pytest.mark.parametrize(("mode", "key"), [("L", 100), ("RGB", (100, 100, 100))])
def test_smoothing_makes_no_pixel_transparent(mode, key):
    pixels = np.full((32, 32), 98, "u1")
    pixels[::2], pixels[:, :4] = 102, 100
    Image.fromarray(pixels).convert(mode).save("a.png", transparency=key)
    run("a.png", "b.png")
    result = Image.open("b.png")
    assert (result.mode, result.info["transparency"]) == (mode, key)
    assert_same(np.asarray(result.convert("RGBA"))[..., 3] == 0, pixels == 100)
    assert np.abs(np.asarray(result, int) - 100).max() == 1


@pytest.mark.parametrize("mode", ["L", "RGB", "CMYK"])
def test_jpeg_keeps_its_mode_and_segments(mode):
    picture = PHOTO.resize((640, 480), Image.BICUBIC).crop((0, 0, 64, 48)).convert(mode)
    picture.save("a.jpg", comment="a remark", progressive=True, quality=98, dpi=(200, 200))
    Path("a.jpg").write_bytes(Path("a.jpg").read_bytes() + b"a short video")
    run("a.jpg", "b.jpg", COPY)
    source, result = Image.open("a.jpg"), Image.open("b.jpg")
    assert (result.mode, result.quantization) == (mode, source.quantization)
    assert all(result.info[key] == source.info[key] for key in ("comment", "progressive", "dpi"))
    assert np.abs(np.asarray(result, int) - source).mean() < 1
    assert Path("b.jpg").read_bytes().endswith(b"\xff\xd9a short video")
    run("a.jpg", "b.tif", COPY, warning="the comment, the data after the picture")
    assert np.abs(np.asarray(Image.open("b.tif"), int) - source).max() <= 1


@pytest.mark.parametrize("progressive", [False, True])
def test_a_jpeg_may_lack_its_end_marker_and_nothing_else(progressive):
    PHOTO.save("whole.jpg", progressive=progressive)
    whole = Path("whole.jpg").read_bytes()
    Path("a.jpg").write_bytes(whole[:-2])
    run("a.jpg", "b.png", COPY)
    run("whole.jpg", "c.png", COPY)
    assert_same(Image.open("b.png"), Image.open("c.png"))
    for end in -5, whole.rindex(b"\xff\xc4"):
        Path("a.jpg").write_bytes(whole[:end])
        refused("damaged", "a.jpg", "b.png")


def test_animated_webp_keeps_frames_and_timing():
    frames = [Image.fromarray(random((24, 32, 4), seed=seed)) for seed in range(3)]
    timing = {"duration": [30, 50, 70], "loop": 5, "lossless": True}
    frames[0].save("a.webp", save_all=True, append_images=frames[1:], **timing)
    run("a.webp", "b.webp", COPY)
    source, result = Image.open("a.webp"), Image.open("b.webp")
    assert (result.n_frames, result.info["loop"]) == (3, 5)
    for index, duration in enumerate(timing["duration"]):
        source.seek(index)
        result.seek(index)
        assert_same(result, source)
        assert result.info["duration"] == duration
    refused("3 pages or frames", "a.webp", "b.png")


@pytest.mark.parametrize("name", ["a.png", "a.gif", "a.mpo"])
def test_other_animations_are_refused(name):
    PHOTO.save(name, save_all=True, append_images=[PHOTO.rotate(180)])
    refused("frames", name, "b.tif")


@pytest.mark.parametrize(
    ("extension", "shape", "dtype"),
    [
        ("bmp", (40, 50, 3), "u1"),
        ("pgm", (40, 50), "u2"),
        ("ppm", (40, 50, 3), "u1"),
        ("pam", (40, 50, 4), "u1"),
        ("pfm", (40, 50, 3), "f4"),
        ("exr", (40, 50, 3), "f4"),
        ("jp2", (40, 50), "u2"),
        ("webp", (40, 50, 4), "u1"),
    ],
)
def test_there_and_back(extension, shape, dtype):
    pixels = random(shape, dtype)
    tifffile.imwrite(
        "a.tif", pixels, photometric="rgb" if shape[2:] else None, metadata=None, software=False
    )
    run("a.tif", f"b.{extension}", COPY)
    run(f"b.{extension}", "c.tif", COPY)
    assert_same(tifffile.imread("c.tif"), pixels)
    if extension == "pam":
        assert Path("b.pam").read_bytes().endswith(pixels.tobytes())


def test_pgm_keeps_its_white_level():
    whole = b"P5\n13 9\n4095\n" + (random((9, 13), "u2") >> 4).astype(">u2").tobytes()
    Path("a.pgm").write_bytes(whole)
    run("a.pgm", "b.pgm", COPY)
    assert Path("b.pgm").read_bytes() == whole
    Path("a.pgm").write_bytes(2 * whole)
    refused("frames", "a.pgm", "b.pgm")


def test_conversion_keeps_the_look():
    plain = {"metadata": None, "software": False}
    tifffile.imwrite("a.tif", np.full((8, 8), 1000, "u2"), photometric="miniswhite", **plain)
    run("a.tif", "b.png")
    assert Image.open("b.png").getpixel((0, 0)) == 64535
    pixels = np.full((8, 8, 4), (40, 20, 10, 51), "u1")
    tifffile.imwrite("a.tif", pixels, extrasamples=["assocalpha"], **plain)
    run("a.tif", "b.png")
    assert Image.open("b.png").getpixel((0, 0)) == (200, 100, 50, 51)


@pytest.mark.parametrize(
    ("cause", "name", "pixels", "layout"),
    [
        ("values", "b.hdr", np.full((8, 8), -5, "f4"), {}),
        ("values", "b.pbm", np.full((8, 8), 100, "u1"), {}),
        ("depth", "b.png", np.full((8, 8), -5, "i2"), {}),
        ("depth", "b.bmp", np.full((8, 8), 300, "u2"), {}),
        ("depth", "b.pfm", np.full((8, 8), 0.1), {}),
        ("channels", "b.pgm", random((8, 8, 3)), {}),
        (
            "bands",
            "b.png",
            random((8, 8, 3)),
            {"photometric": "minisblack", "planarconfig": "contig"},
        ),
        ("CMYK", "b.png", random((8, 8, 4)), {"photometric": "separated"}),
        ("16383", "b.webp", random((1, 17000)), {}),
    ],
)
def test_a_format_that_would_lose_pixels_is_refused(cause, name, pixels, layout):
    tifffile.imwrite("a.tif", pixels, **layout)
    refused(cause, "a.tif", name)


@pytest.mark.parametrize("name", ["a.png", "a.jpg", "a.webp", "a.bmp", "a.ppm", "a.jp2"])
def test_a_file_that_is_cut_short_is_refused(name):
    PHOTO.save(name)
    Path(name).write_bytes(Path(name).read_bytes()[:-40])
    refused("damaged", name, name)


def test_the_other_samples_do_not_misread():
    abstraction = PROGRAMS / "abstraction"
    tifffile.imwrite("stack.tif", random((5, 8, 8)), photometric="minisblack")
    refused("not one gray or RGB picture", "stack.tif", "b.png", program=abstraction)
    planes = np.full((8, 8, 3), (200, 100, 50), "u2").transpose(2, 0, 1) * 257
    tifffile.imwrite("planar.tif", planes, photometric="rgb", planarconfig="separate")
    assert "lower 8 bits" in attempt("planar.tif", "b.png", program=abstraction).stderr
    assert np.abs(cv2.imread("b.png")[4, 4] - np.array([50, 100, 200])).max() <= 2
