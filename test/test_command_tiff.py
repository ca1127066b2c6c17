"""TIFF of every layout comes out as it went in."""

from pathlib import Path

import cv2
import imagecodecs
import numpy as np
import pytest
import tifffile
from command_helpers import COPY, GEO_TAGS, assert_same, no_data, random, refused, run, tags_of
from PIL import Image

GRAY = {"photometric": "minisblack"}
BANDS = {**GRAY, "planarconfig": "contig"}
RGB = {"photometric": "rgb"}
PLANAR = {"planarconfig": "separate"}
PLACES = {273, 278, 279, 324, 325, 330}


def meaning_of(path, page=0):
    """The tags, but for places in the file and defaults that may or may not be written."""
    tags = {277: 1, 284: 1, 339: 1, **tags_of(path, page)}
    return {code: np.ravel(value).tolist() for code, value in tags.items() if code not in PLACES}


@pytest.mark.parametrize(
    ("shape", "dtype", "layout"),
    [
        *[
            ((37, 45), dtype, GRAY)
            for dtype in ["i1", "i2", "u4", "i4", "u8", "i8", "f2", "f4", "f8"]
        ],
        ((37, 45, 6), "u2", BANDS),
        ((37, 45, 3), "i2", BANDS),
        ((5, 37, 45), "f4", {**GRAY, **PLANAR, "tile": (16, 32), "compression": "zstd"}),
        ((3, 37, 45), "u2", {**RGB, **PLANAR, "rowsperstrip": 5, "byteorder": ">"}),
        ((37, 45, 3), "u2", {**RGB, "tile": (16, 16), "compression": "lzw", "predictor": True}),
        ((37, 45, 3), "u1", {**RGB, "compression": "packbits", "bigtiff": True}),
        ((37, 45), "f4", {"compression": "zlib", "predictor": True}),
        ((37, 45), "u4", {"compression": "lzma", "byteorder": ">", "bigtiff": True}),
        ((37, 45), "f2", {"byteorder": ">"}),
        ((37, 45), "u2", {"photometric": "miniswhite"}),
        ((37, 45, 2), "u2", {**GRAY, "extrasamples": ["unassalpha"]}),
        ((37, 45, 4), "u1", {**RGB, "extrasamples": ["assocalpha"]}),
        ((37, 45, 4), "u2", {**RGB, "extrasamples": ["unspecified"]}),
        (
            (37, 45, 5),
            "u1",
            {**RGB, "extrasamples": ["unspecified", "unassalpha"], "planarconfig": "contig"},
        ),
        ((37, 45, 4), "u2", {"photometric": "separated"}),
        ((37, 45, 3), "u1", {"photometric": "cielab"}),
        ((4, 37, 45, 3), "u1", {**RGB, "byteorder": ">", "tile": (32, 32)}),
    ],
)
def test_layout_is_kept(shape, dtype, layout):
    pixels = random(shape, dtype)
    tifffile.imwrite("a.tif", pixels, **layout)
    run("a.tif", "b.tif", COPY)
    assert_same(tifffile.imread("b.tif"), pixels)
    assert meaning_of("b.tif") == meaning_of("a.tif")
    assert Path("b.tif").read_bytes()[:4] == Path("a.tif").read_bytes()[:4]


def test_big_endian_floats_with_a_predictor():
    pixels = random((37, 45), "f4")
    tifffile.imwrite("a.tif", pixels, byteorder=">", compression="zlib", predictor=True)
    run("a.tif", "b.tif", COPY)
    assert_same(tifffile.imread("b.tif"), pixels)


@pytest.mark.parametrize(
    ("dtype", "level"), [("i1", -128), ("u4", 4_000_000_001), ("i4", -2_000_000_001), ("f2", 0.1)]
)
def test_wide_types_are_smoothed_and_keep_their_last_bit(dtype, level):
    pixels = np.full((40, 40), level, dtype)
    pixels[20, 20] += 3
    tifffile.imwrite("a.tif", pixels)
    run("a.tif", "b.tif", "--sigma-color=50", "--sigma-space=3")
    result = tifffile.imread("b.tif")
    assert_same(result[:5], pixels[:5])
    assert abs(float(result[20, 20]) - level) < 0.2


@pytest.mark.parametrize("bits", [1, 4, 12])
def test_packed_bits(bits):
    pixels = random((37, 45), "u2") >> (16 - bits)
    pixels = pixels.astype(bool if bits == 1 else "u1" if bits < 8 else "u2")
    planes = pixels[..., None] >> np.arange(bits)[::-1] & 1
    tifffile.imwrite("a.tif", np.packbits(planes.reshape(37, -1), axis=1), metadata=None)
    with tifffile.TiffFile("a.tif", mode="r+b") as file:
        file.pages[0].tags[256].overwrite(45)
        file.pages[0].tags[258].overwrite(bits)
    run("a.tif", "b.tif", COPY)
    assert_same(tifffile.imread("b.tif"), pixels)
    assert tags_of("b.tif")[258] == bits
    run("a.tif", "b.png", COPY)
    white = 255 if bits < 8 else 65535
    assert np.abs(np.asarray(Image.open("b.png")) - pixels * (white / (2**bits - 1))).max() < 0.51


def test_a_fax_stays_sharp():
    Image.fromarray(random((37, 45)) > 127).save("a.tif", compression="group4")
    run("a.tif", "b.tif")
    assert_same(Image.open("b.tif"), Image.open("a.tif"))
    assert Image.open("b.tif").info["compression"] == "group4"


def test_lab_is_averaged_across_zero():
    lab = np.zeros((32, 32, 3), "i1")
    lab[..., 0], lab[::2, :, 1], lab[1::2, :, 1] = 100, 3, -3
    tifffile.imwrite("a.tif", lab.view("u1"), photometric="cielab")
    run("a.tif", "b.tif")
    assert np.abs(tifffile.imread("b.tif").view("i1")[..., 1]).max() <= 1


def test_a_palette_becomes_colour():
    Image.fromarray(random((37, 45, 3))).quantize(50).save("a.tif")
    run("a.tif", "b.tif", COPY, warning="the palette")
    assert_same(tifffile.imread("b.tif"), Image.open("a.tif").convert("RGB"))


def test_a_palette_with_alpha():
    picture = Image.fromarray(random((37, 45, 3))).quantize(50).convert("PA")
    picture.putalpha(Image.fromarray(random((37, 45), seed=1)))
    picture.save("a.tif")
    run("a.tif", "b.tif", COPY, warning="the palette")
    assert_same(tifffile.imread("b.tif"), picture.convert("RGBA"))
    assert tags_of("b.tif")[338] == (2,)


def test_an_imagej_stack_keeps_its_colour_table():
    stack, table = random((5, 20, 30)), random((3, 256), "u2")
    tifffile.imwrite("a.tif", stack, imagej=True, colormap=table)
    run("a.tif", "b.tif", COPY)
    assert_same(tifffile.imread("b.tif"), stack)
    assert_same(tags_of("b.tif", 4)[320], table)


@pytest.mark.parametrize("shape", [(16, 32), (32, 16), (16, 32, 3)])
def test_a_jpeg_strip_that_is_too_small_is_refused(shape):
    strips = iter([imagecodecs.jpeg8_encode(random(shape))])
    layout = {"dtype": "u1", "compression": "jpeg", "rowsperstrip": 32}
    tifffile.imwrite("a.tif", strips, shape=(32, 32, *shape[2:]), **layout)
    refused("damaged", "a.tif", "b.tif")


@pytest.mark.parametrize("layout", [{}, {"tile": (16, 16)}])
def test_jpeg_compression_is_not_repeated(layout):
    pixels = np.dstack(np.broadcast_arrays(*np.ogrid[40:77, 100:145], 200)).astype("u1")
    turned = [(274, "H", 1, 3, False)]
    tifffile.imwrite("a.tif", pixels, compression="jpeg", extratags=turned, **layout)
    run("a.tif", "b.tif", COPY, warning="the compression")
    assert np.abs(tifffile.imread("b.tif") - tifffile.imread("a.tif").astype(int)).max() <= 1
    assert (tags_of("b.tif")[262], tags_of("b.tif")[274]) == (2, 3)


def test_files_that_opencv_wrote():
    colour = np.full((16, 24, 3), (0.2, 0.5, 3), "f4")
    cv2.imwrite("logluv.tif", colour, [cv2.IMWRITE_TIFF_COMPRESSION, 34676])
    run("logluv.tif", "b.tif", warning="the compression")
    np.testing.assert_allclose(tifffile.imread("b.tif")[..., ::-1], colour, atol=0.05)
    pixels = random((16, 24, 4))
    cv2.imwrite("alpha.tif", pixels)
    run("alpha.tif", "b.png", COPY)
    assert_same(cv2.imread("b.png", cv2.IMREAD_UNCHANGED), pixels)


def test_any_tag_is_kept():
    tags = [
        *GEO_TAGS,
        no_data(-9999),
        (274, "H", 1, 6, False),
        (286, "2I", 1, (3, 2), False),
        (287, "2I", 1, (5, 4), False),
        (297, "H", 2, (0, 7), False),
        (315, "s", 0, "a laboratory", False),
        (318, "2I", 2, (1, 4, 3, 8), False),
        (340, "d", 1, -5.0, False),
        (700, "B", 12, b"<x:xmpmeta/>", False),
        (34675, 7, 4, b"icc!", False),
        (42112, "s", 0, "<GDALMetadata/>", False),
        (65000, "h", 3, (-1, 2, -3), False),
        (65001, "f", 2, (0.5, -0.25), False),
        (65002, "2i", 1, (-3, 4), False),
    ]
    pixels = random((2, 20, 30), "f8")
    tifffile.imwrite("a.tif", pixels, extratags=tags, resolution=(300, 150), resolutionunit=3)
    run("a.tif", "b.tif", COPY)
    assert_same(tifffile.imread("b.tif"), pixels)
    for page in 0, 1:
        assert meaning_of("b.tif", page) == meaning_of("a.tif", page)


def test_pages_of_different_kinds():
    pages = [random((20, 30), "u2"), random((9, 11, 3)), random((40, 7), "f4")]
    for page in pages:
        tifffile.imwrite("a.tif", page, append=True)
    run("a.tif", "a.tif", COPY)
    for index, page in enumerate(pages):
        assert_same(tifffile.imread("a.tif", key=index), page)


@pytest.mark.parametrize("kind", ["imagej", "ome"])
def test_hyperstacks_keep_their_axes(kind):
    stack = random((3, 2, 20, 30), "u2")
    tifffile.imwrite("a.tif", stack, metadata={"axes": "ZCYX"}, **{kind: True})
    run("a.tif", "b.tif", COPY)
    with tifffile.TiffFile("b.tif") as file:
        assert (file.series[0].kind, file.series[0].axes) == (kind, "ZCYX")
        assert_same(file.asarray(), stack)
    refused("mix channels", "a.tif", "b.tif", "--sigma-time=1")


@pytest.mark.parametrize("subifds", [None, 2])
def test_overviews_show_the_result(subifds):
    heights = 500 + random((64, 96), "f4") / 100
    heights[:, :7] = -9999
    options = {"tile": (16, 16), "extratags": [no_data(-9999)], "metadata": None}
    with tifffile.TiffWriter("a.tif") as file:
        for offset in 0, 100:
            file.write(np.where(heights < 0, heights, heights + offset), subifds=subifds, **options)
            for step in 2, 4:
                file.write(heights[::step, ::step], subfiletype=1, **options)
    run("a.tif", "b.tif", "--sigma-color=10")
    with tifffile.TiffFile("b.tif") as file:
        assert len(file.pages) == (2 if subifds else 6)
        pages = list(file.pages)
        if subifds:
            pages = [each for page in pages for each in (page, *page.pages)]
        for index, page in enumerate(pages):
            step, values = 2 ** (index % 3), page.asarray()
            assert values.shape == (64 // step, 96 // step)
            assert (values[:, : 7 // step] == -9999).all()
            assert np.abs(values[:, 7 // step :] - 500 - 100 * (index // 3)).max() < 0.7


def test_an_overview_is_the_mean_by_area():
    pixels = random((30, 50, 3))
    pixels[:10, :10, 0] = 0
    with tifffile.TiffWriter("a.tif") as file:
        file.write(pixels, extratags=[no_data(0)], metadata=None)
        file.write(pixels[:12, :20], subfiletype=1, metadata=None)
    run("a.tif", "b.tif", COPY)
    cells = pixels.repeat(2, 0).repeat(2, 1).reshape(12, 5, 20, 5, 3)
    wanted = cells.sum((1, 3)) / np.maximum(np.count_nonzero(cells, (1, 3)), 1)
    assert np.abs(tifffile.imread("b.tif", key=1) - wanted).max() <= 0.5


def test_an_overview_shows_no_hidden_colour():
    pixels = np.full((8, 8, 4), (200, 100, 50, 200), "u1")
    pixels[:, 3:] = (0, 255, 0, 0)
    with tifffile.TiffWriter("a.tif") as file:
        file.write(pixels, metadata=None)
        file.write(pixels[::2, ::2], subfiletype=1, metadata=None)
    run("a.tif", "b.tif", COPY)
    wanted = [[200, 100, 50, 200], [200, 100, 50, 100], [0, 255, 0, 0], [0, 255, 0, 0]]
    assert tifffile.imread("b.tif", key=1)[1].tolist() == wanted


def test_a_mask_page_hides_pixels():
    pixels, mask = np.full((32, 32), 100, "u1"), np.ones((32, 32), bool)
    pixels[:, 16:], mask[:, 16:] = 80, False
    with tifffile.TiffWriter("a.tif") as file:
        file.write(pixels, metadata=None)
        file.write(mask, photometric="mask", subfiletype=4, metadata=None)
    run("a.tif", "b.tif")
    assert_same(tifffile.imread("b.tif", key=0), pixels)
    assert_same(tifffile.imread("b.tif", key=1), mask)
    refused("mask", "a.tif", "b.png")


def test_tiles_that_are_left_out_are_no_data():
    tiles = iter([np.full((16, 16), 7, "i2"), None])
    layout = {"shape": (16, 32), "dtype": "i2", "tile": (16, 16), "compression": "zlib"}
    tifffile.imwrite("a.tif", tiles, extratags=[no_data(-1)], **layout)
    run("a.tif", "b.tif")
    assert tifffile.imread("b.tif")[3].tolist() == [7] * 16 + [-1] * 16


@pytest.mark.parametrize(
    ("cause", "pixels", "layout"),
    [
        ("complex", np.zeros((8, 8), "c8"), {}),
        ("2^53", np.full((8, 8), 2**60 + 1, "u8"), {}),
        ("more pages", np.zeros((5, 8, 8), "u1"), {"imagej": True, "truncate": True}),
        ("slices", np.zeros((5, 16, 16), "u1"), {"volumetric": True, "tile": (16, 16, 16)}),
        ("raw", np.zeros((8, 8), "u2"), {"extratags": [(50706, "B", 4, (1, 4, 0, 0), False)]}),
    ],
)
def test_what_cannot_be_read_whole_is_refused(cause, pixels, layout):
    tifffile.imwrite("a.tif", pixels, **layout)
    refused(cause, "a.tif", "a.tif")


def test_strips_that_are_not_listed_are_not_made_up():
    tifffile.imwrite("a.tif", random((40, 40)), rowsperstrip=4, compression="zlib")
    with tifffile.TiffFile("a.tif", mode="r+b") as file:
        for tag in file.pages[0].tags[273], file.pages[0].tags[279]:
            tag.overwrite(tag.value[:5])
    refused("damaged", "a.tif", "a.tif")


def test_files_beside_a_map_are_named():
    tifffile.imwrite("a.tif", random((8, 8)))
    Path("a.tfw").write_text("30\n0\n0\n-30\n500000\n4000000\n")
    run("a.tif", "b.tif", warning="what a.tfw says")
    run("a.tif", "a.tif")


@pytest.mark.parametrize("compression", [None, "zlib"])
@pytest.mark.parametrize("share", [0.1, 0.5, 0.9])
def test_a_stack_that_is_cut_short_is_refused(compression, share):
    tifffile.imwrite("a.tif", random((5, 40, 40)), compression=compression, **GRAY)
    whole = Path("a.tif").read_bytes()
    Path("a.tif").write_bytes(whole[: int(share * len(whole))])
    refused("damaged", "a.tif", "a.tif")
