"""Holes, transparency, volumes, upsampling and folders."""

import re
from pathlib import Path

import numpy as np
import pytest
import tifffile
from command_helpers import (
    GEO_TAGS,
    ROOT,
    assert_same,
    attempt,
    no_data,
    random,
    refused,
    run,
    tags_of,
)
from PIL import Image


def cliff(size=32, low=500, high=540, dtype="f4"):
    return np.tile(np.where(np.arange(size) < size // 2, low, high), (size, 1)).astype(dtype)


def naive_volume(volume, sigma_color, sigma_space, sigma_time):
    """The formula, at the middle pixel of each slice."""
    z, y, x = np.indices(volume.shape)
    middle = volume.shape[1] // 2
    near = np.exp(-((y - middle) ** 2 + (x - middle) ** 2) / (2 * sigma_space**2))
    for n, value in enumerate(volume[:, middle, middle].astype(float)):
        weight = near * np.exp(
            -((z - n) ** 2) / (2 * sigma_time**2) - (volume - value) ** 2 / (2 * sigma_color**2)
        )
        yield np.sum(weight * volume) / np.sum(weight)


@pytest.mark.parametrize(
    ("dtype", "mark", "text"),
    [
        ("f4", -3.4e38, "-3.4e38"),
        ("f4", np.finfo("f4").min, "-3.40282e+38"),
        ("f4", np.nan, "nan"),
        ("f8", np.finfo("f8").min, "-1.7976931348623157e+308"),
        ("f2", -9999, "-9999"),
        ("i2", 501, "501"),
        ("u4", 2**32 - 1, "4294967295"),
    ],
)
def test_no_data_counts_neither_in_the_filter_nor_in_the_sigma(dtype, mark, text):
    heights = cliff(dtype=dtype)
    heights[:6] = mark
    tifffile.imwrite("a.tif", heights, extratags=[no_data(text)])
    run("a.tif", "b.tif")
    result = tifffile.imread("b.tif")
    assert_same(result[:6], heights[:6])
    assert np.abs(result[6:] - heights[6:].astype(float)).max() <= 0.2


def test_no_data_in_one_band_alone():
    bands = np.dstack([cliff(), cliff()])
    bands[9, 9, 1] = -3.4e38
    tifffile.imwrite("a.tif", bands, planarconfig="contig", extratags=[no_data(-3.4e38)])
    run("a.tif", "b.tif")
    np.testing.assert_allclose(tifffile.imread("b.tif"), bands, atol=0.4)


def test_no_data_counts_in_each_band_of_rgb_and_missing_in_all():
    pixels = np.full((16, 24, 3), 10, "u1")
    pixels[8:12, 8:12, 0] = 0
    tifffile.imwrite("a.tif", pixels, extratags=[no_data(0)])
    run("a.tif", "b.tif")
    assert_same(tifffile.imread("b.tif"), pixels)
    tifffile.imwrite("a.tif", pixels)
    run("a.tif", "b.tif", "--missing=0")
    assert tifffile.imread("b.tif").all()


def test_smoothing_makes_no_new_hole():
    heights = cliff(low=-2, high=2, dtype="i2")[:, 15:17].copy()
    tifffile.imwrite("a.tif", np.tile(heights, 8), extratags=[no_data(0)])
    run("a.tif", "b.tif", "--sigma-color=100")
    assert tifffile.imread("b.tif").all()


@pytest.mark.parametrize(
    "options",
    [
        ["--guide=g.png"],
        ["--color-distance=per-channel"],
        ["--sigma-color=400"],
        ["--rolling=3"],
        ["--sigma-time=1"],
    ],
)
def test_transparent_pixels_do_not_bleed(options):
    pixels = np.full((2, 16, 24, 4), (40, 40, 40, 255), "u1")
    pixels[:, :, 12:] = (70, 20, 60, 0)
    tifffile.imwrite("a.tif", pixels)
    Image.new("L", (24, 16)).save("g.png")
    run("a.tif", "b.tif", *options)
    assert_same(tifffile.imread("b.tif"), pixels)


def test_premultiplied_edges_do_not_darken():
    alpha = np.tile(np.linspace(0, 1, 24), (16, 1))
    pixels = np.rint(alpha[..., None] * (50000, 30000, 10000, 65535)).astype("u2")
    tifffile.imwrite("a.tif", pixels, extrasamples=["assocalpha"])
    Image.new("L", (24, 16)).save("g.png")
    run("a.tif", "b.tif", "--guide=g.png")
    assert np.abs(tifffile.imread("b.tif") - pixels.astype(int)).max() <= 4


def test_pages_are_filtered_one_by_one():
    stack = random((2, 20, 30), "u2") >> np.array([0, 6], "u2")[:, None, None]
    tifffile.imwrite("a.tif", stack)
    run("a.tif", "b.tif")
    for page, result in zip(stack, tifffile.imread("b.tif")):
        tifffile.imwrite("page.tif", page)
        run("page.tif", "page.tif")
        assert_same(result, tifffile.imread("page.tif"))
        assert result.std() < page.std()


def test_sigma_time_makes_a_volume():
    volume = random((7, 21, 21))
    tifffile.imwrite("a.tif", volume)
    run("a.tif", "b.tif", "--sigma-color=80", "--sigma-space=1.5", "--sigma-time=1")
    wanted = list(naive_volume(volume, 80, 1.5, 1))
    assert np.abs(tifffile.imread("b.tif")[:, 10, 10] - np.rint(wanted)).max() <= 1


@pytest.mark.parametrize("options", [[], ["--sigma-time=1"]])
def test_fill_follows_the_guide(options):
    truth = np.stack([cliff(low=600, high=4000, dtype="u2")] * 2)
    depth = truth.copy()
    depth[:, 10:14, 13:19] = 0
    tifffile.imwrite("a.tif", depth)
    Image.fromarray(cliff(low=20, high=220, dtype="u1")).save("g.png")
    run("a.tif", "b.tif", "--missing=0", "--guide=g.png", *options)
    assert_same(tifffile.imread("b.tif") == 0, depth == 0)
    run("a.tif", "b.tif", "--missing=0", "--guide=g.png", "--fill", *options)
    assert np.abs(tifffile.imread("b.tif") - truth.astype(int)).max() <= 3400 / 128


def test_upsampling_follows_the_guide_and_keeps_the_place():
    heights = cliff(8)
    heights[2, 2] = -9999
    tifffile.imwrite(
        "a.tif", heights, extratags=[*GEO_TAGS, no_data(-9999)], metadata=None, resolution=(10, 10)
    )
    Image.fromarray(cliff(24, 20, 220, "u1")).save("g.png")
    refused("size", "a.tif", "b.tif", "--guide=g.png")
    run("a.tif", "b.tif", "--guide=g.png", "--upsample")
    assert np.abs(tifffile.imread("b.tif") - cliff(24)).max() <= 40 / 128
    tags = tags_of("b.tif")
    assert (tags[33550], tags[33922], tags[282]) == ((10, 10, 0), GEO_TAGS[1][3], (30, 1))


def test_upsampling_spreads_no_hidden_colour():
    pixels = np.full((8, 8, 4), (200, 100, 50, 255), "u1")
    pixels[:, 4:] = (0, 255, 0, 0)
    Image.fromarray(pixels).save("a.png")
    Image.new("L", (16, 16)).save("g.png")
    run("a.png", "b.png", "--guide=g.png", "--upsample")
    result = np.asarray(Image.open("b.png"), int)
    assert result[8, 0, 3] == 255
    assert 64 < result[8, 8, 3] < 192
    assert np.abs(result[:, :9, :3] - (200, 100, 50)).max() <= 2


@pytest.mark.parametrize(
    ("cause", "arguments"),
    [
        ("--fill needs --guide", "a.png b.png --fill"),
        ("--upsample needs --guide", "a.png b.png --upsample"),
        ("cannot be used with --method", "a.png b.png --upsample --guide=a.png --method=exact"),
        ("limit of 63 pixels", "a.png b.png --max-pixels=63"),
        ("the same name", "a.png other/a.png --output-dir=done"),
        ("--sigma-space is 'x'", "a.png other/b.png --output-dir=done --sigma-space=x"),
        ("one file or more", "--output-dir=done"),
        ("--sigma-color is '-20'", "a.png b.png --sigma-color -20"),
        ("--sigma-space is '-1'", "a.png b.png --sigma-space=-1"),
        ("--sigma-time is '-1'", "a.png b.png --sigma-time=-1"),
        ("--sigma-space=0 copies", "a.png b.png --sigma-space=0 --sigma-time=1"),
        ("--window needs a positive --diameter", "a.png b.png --window=square"),
        ("--rolling is '0'", "a.png b.png --rolling=0"),
        ("--rolling cannot be used with --guide", "a.png b.png --rolling=2 --guide=a.png"),
        ("--guide needs a value", "a.png b.png --guide --fill"),
        ("'-' for standard input or output", "- b.png"),
        ("'-' for standard input or output", "a.png -"),
        ("'-' for standard input or output", "a.png b.png --guide -"),
    ],
)
def test_options_that_make_no_sense(cause, arguments):
    Image.new("L", (8, 8)).save("a.png")
    refused(cause, *arguments.split())
    assert not Path("done").exists()


def test_a_space_may_stand_for_the_equals_sign():
    heights = random((16, 24), "i1")
    heights[4] = -9
    tifffile.imwrite("a.tif", heights)
    run("--sigma-color", "20", "a.tif", "--missing", "-9", "--uniform", "b.tif")
    run("a.tif", "c.tif", "--sigma-color=20", "--missing=-9", "--uniform")
    assert_same(tifffile.imread("b.tif"), tifffile.imread("c.tif"))
    assert (tifffile.imread("b.tif") != heights).any()


def test_a_tiny_sigma_space_smooths_across_pages_alone():
    volume = random((7, 9, 9))
    tifffile.imwrite("a.tif", volume)
    run("a.tif", "b.tif", "--sigma-color=80", "--sigma-space=0.1", "--sigma-time=1")
    wanted = list(naive_volume(volume[:, 4:5, 4:5], 80, 1, 1))
    assert np.abs(tifffile.imread("b.tif")[:, 4, 4] - np.rint(wanted)).max() <= 1


@pytest.mark.parametrize("window", ["disc", "square"])
def test_the_shape_of_the_window(window):
    pixels = random((5, 5), "f4")
    tifffile.imwrite("a.tif", pixels)
    options = "--diameter=5", "--sigma-color=200", "--sigma-space=3", "--method=exact"
    run("a.tif", "b.tif", f"--window={window}", *options)
    squares = np.sum((np.indices((5, 5)) - 2) ** 2, axis=0)
    weight = np.exp(-squares / 18 - (pixels - pixels[2, 2]) ** 2 / 80000)
    weight[squares > 4] *= window == "square"
    assert abs(tifffile.imread("b.tif")[2, 2] - np.average(pixels, weights=weight)) < 1e-3


@pytest.mark.parametrize(
    "options",
    [
        [],
        ["--diameter=5", "--window=square", "--range-kernel=tukey", "--border=wrap"],
        ["--missing=0"],
        ["--missing=0", "--sigma-time=1"],
    ],
)
def test_rolling_guidance_filters_the_source_along_the_last_result(options):
    stack = random((5, 20, 30), "f4")
    stack[:, 5:8, 5:8] = 0
    tifffile.imwrite("a.tif", stack)
    options = [*options, "--sigma-color=80", "--sigma-space=2", "--method=exact"]
    run("a.tif", "1.tif", *options)
    run("a.tif", "2.tif", "--guide=1.tif", *options)
    run("a.tif", "3.tif", "--guide=2.tif", *options)
    for passes in 1, 3:
        run("a.tif", "b.tif", f"--rolling={passes}", *options)
        assert_same(tifffile.imread("b.tif"), tifffile.imread(f"{passes}.tif"))
    assert np.abs(tifffile.imread("3.tif") - tifffile.imread("2.tif")).max() > 1


def test_a_folder_goes_on_past_a_bad_file():
    Path("bad.png").write_text("no picture")
    for name in "a.png", "c.tif":
        Image.new("L", (8, 8), 100).save(name)
    done = attempt("a.png", "bad.png", "c.tif", "--output-dir=new/done")
    assert (done.returncode, done.stderr.count("\n")) == (1, 1)
    assert "'bad.png'" in done.stderr
    assert sorted(path.name for path in Path("new/done").iterdir()) == ["a.png", "c.tif"]


def test_version():
    version = re.search(r"VERSION ([0-9.]+) DESC", (ROOT / "CMakeLists.txt").read_text())[1]
    assert run("--version") == f"fastbilateral {version}\n"
