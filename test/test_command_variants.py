"""Each variant of BMP, Netpbm, JPEG 2000 and the like is read as others read it, or is refused."""

import struct
from pathlib import Path

import imagecodecs
import numpy as np
import pytest
import tifffile
from command_helpers import COPY, assert_same, attempt, random, refused, run
from PIL import Image

COLOUR = random((9, 13, 3))
PALETTE = random((256, 3), seed=1)


def as_read(name, warning=None):
    run(name, "read.png", COPY, warning=warning)
    return imagecodecs.imread("read.png")


def write_bmp(rows, bits, width, compression=0, size=40, masks=(), palette=b"", top_down=False):
    height = len(rows)
    body = b"".join(
        bytes(row) + bytes(-len(bytes(row)) % 4) for row in rows[:: 1 if top_down else -1]
    )
    header = struct.pack("<I4H", size, width, height, 1, bits)
    if size > 12:
        header = struct.pack(
            "<IiiHHI", size, width, -height if top_down else height, 1, bits, compression
        )
        header = (header + bytes(20) + struct.pack(f"<{len(masks)}I", *masks)).ljust(size, b"\0")
    start = 14 + len(header) + len(palette)
    Path("a.bmp").write_bytes(
        b"BM" + struct.pack("<III", start + len(body), 0, start) + header + palette + body
    )


def write_pam(pixels, white, tuples):
    height, width, depth = np.atleast_3d(pixels).shape
    header = f"P7\nWIDTH {width}\nHEIGHT {height}\nDEPTH {depth}\nMAXVAL {white}\n"
    header += f"TUPLTYPE {tuples}\nENDHDR\n"
    Path("a.pam").write_bytes(
        header.encode() + pixels.astype(">u2" if white > 255 else "u1").tobytes()
    )


def write_sun_raster(rows, bits, kind=1, palette=b""):
    body = b"".join(bytes(row) + bytes(len(bytes(row)) % 2) for row in rows)
    fields = 0x59A66A95, 13, len(rows), bits, len(body), kind, len(palette) > 0, len(palette)
    Path("a.ras").write_bytes(struct.pack(">8I", *fields) + palette + body)


@pytest.mark.parametrize("size", [12, 40, 108, 124])
@pytest.mark.parametrize("bits", [1, 4, 8, 24])
def test_bmp_with_a_palette_or_of_three_bytes(bits, size):
    palette = np.pad(PALETTE[: 2**bits], [(0, 0), (0, int(size > 12))]).tobytes() * (bits < 24)
    write_bmp(random((9, 2 * bits)), bits, 16, size=size, palette=palette)
    result = as_read("a.bmp", "the palette" if palette else None)
    assert_same(result, Image.open("a.bmp").convert("RGB"))


@pytest.mark.parametrize(("bits", "compression"), [(8, 1), (4, 2)])
def test_bmp_with_runs(bits, compression):
    palette = np.pad(PALETTE[: 2**bits], [(0, 0), (0, 1)]).tobytes()
    rows = [b"\3\x12\5\x34\2\x56\0\1", b"\6\x78\1\x9a\3\xbc\0\0"]
    write_bmp(rows, bits, 10, compression, palette=palette)
    assert_same(as_read("a.bmp", "the palette"), Image.open("a.bmp").convert("RGB"))


@pytest.mark.parametrize("top_down", [False, True])
@pytest.mark.parametrize(
    ("bits", "compression", "size", "masks"),
    [
        (16, 0, 40, (0x7C00, 0x3E0, 0x1F)),
        (16, 3, 40, (0xF800, 0x7E0, 0x1F)),
        (16, 3, 124, (0xF00, 0xF0, 0xF, 0xF000)),
        (32, 0, 40, (0xFF0000, 0xFF00, 0xFF)),
        (32, 3, 52, (0xFF000000, 0xFF0000, 0xFF00)),
        (32, 3, 56, (0xFF, 0xFF00, 0xFF0000, 0xFF000000)),
        (32, 3, 108, (0xFF0000, 0xFF00, 0xFF, 0xFF000000)),
    ],
)
def test_bmp_with_bit_fields(bits, compression, size, masks, top_down):
    words = random((9, 13), f"u{bits // 8}") & sum(masks)
    words[0, 0] = sum(masks)
    write_bmp(words, bits, 13, compression, size, masks if compression else (), top_down=top_down)
    wanted = np.dstack([np.rint((words & mask) * 255.0 / mask) for mask in masks]).astype("u1")
    assert (wanted[0, 0] == 255).all()
    assert_same(as_read("a.bmp"), wanted)
    run("a.bmp", "b.bmp", COPY)
    assert_same(Image.open("b.bmp"), wanted)


def test_bmp_with_alpha_that_its_header_does_not_name():
    pixels = random((9, 13, 4))
    write_bmp(pixels, 32, 13)
    assert_same(as_read("a.bmp", "may be alpha"), Image.open("a.bmp"))


def test_bmp_whose_pixels_start_within_its_palette():
    write_bmp(random((90, 16)), 8, 16)
    refused("damaged", "a.bmp", "b.png")


@pytest.mark.parametrize("white", [15, 100, 255, 4095, 65535])
@pytest.mark.parametrize("tuples", ["GRAYSCALE", "GRAYSCALE_ALPHA", "RGB", "RGB_ALPHA"])
def test_pam_with_a_white_level(tuples, white):
    depth = (3 if "RGB" in tuples else 1) + ("ALPHA" in tuples)
    pixels = (random((9, 13, depth), "u4") % (white + 1)).squeeze()
    write_pam(pixels, white, tuples)
    full = 255 if white < 256 else 65535
    warning = None if white == full else "the white level"
    assert np.abs(as_read("a.pam", warning) - pixels * (full / white)).max() <= 0.51
    run("a.pam", "b.pam", COPY)
    assert Path("b.pam").read_bytes() == Path("a.pam").read_bytes()


@pytest.mark.parametrize("white", [1, 100, 254, 255, 1000])
@pytest.mark.parametrize("kind", "2356")
def test_pgm_and_ppm_with_a_white_level(kind, white):
    pixels = (random((20, 30, 3 if kind in "36" else 1), "u4") % (white + 1)).squeeze()
    raw = pixels.astype(">u2" if white > 255 else "u1").tobytes()
    text = " ".join(map(str, pixels.ravel())).encode() + b"\n"
    Path("a.pnm").write_bytes(f"P{kind} 30 20 {white}\n".encode() + (text if kind in "23" else raw))
    run("a.pnm", "b.pnm", COPY)
    assert Path("b.pnm").read_bytes().endswith(f"\n{white}\n".encode() + raw)
    target = "b.bmp" if white < 256 else "b.png"
    run("a.pnm", target, COPY, warning=None if white == 255 else "the white level")
    result = Image.open(target) if white < 256 else imagecodecs.imread(target)
    assert np.abs(result - pixels * ((255 if white < 256 else 65535) / white)).max() <= 0.51


def test_the_default_sigma_follows_the_white_level():
    edge = np.tile(np.repeat([2, 12], 8), (8, 1))
    write_pam(edge, 15, "GRAYSCALE")
    run("a.pam", "b.pam")
    assert Path("b.pam").read_bytes() == Path("a.pam").read_bytes()


def test_pbm_pfm_radiance_and_sun_raster():
    Image.fromarray(COLOUR[..., 0] > 127).save("a.pbm")
    Path("b.pbm").write_bytes(b"P1\n3 2\n101\n0 1 1\n")
    for name in "a.pbm", "b.pbm":
        assert_same(as_read(name), Image.open(name).convert("L"))
    write_sun_raster(COLOUR, 24)
    assert_same(as_read("a.ras"), Image.open("a.ras"))
    write_sun_raster(COLOUR[..., 0].copy(), 8, palette=PALETTE.tobytes())
    assert_same(as_read("a.ras", "the palette"), Image.open("a.ras").convert("RGB"))

    floats = np.abs(random((9, 13, 3), "f4"))
    Path("a.pfm").write_bytes(b"Pf\n13 9\n1.0\n" + floats[..., 0].astype(">f4").tobytes())
    Path("a.hdr").write_bytes(imagecodecs.rgbe_encode(floats, header=True))
    run("a.pfm", "b.tif", COPY)
    assert_same(tifffile.imread("b.tif"), Image.open("a.pfm"))
    run("a.hdr", "b.tif", COPY)
    assert_same(tifffile.imread("b.tif"), imagecodecs.rgbe_decode(Path("a.hdr").read_bytes()))


@pytest.mark.parametrize("extension", ["jp2", "j2k"])
@pytest.mark.parametrize(
    ("shape", "bits"),
    [((1, 1), 8), ((3, 40, 2), 8), ((9, 13), 4), ((40, 50, 3), 12), ((9, 13, 4), 16)],
)
def test_jpeg_2000_of_any_size_and_depth(shape, bits, extension):
    pixels = (random(shape, "u2") >> (16 - bits)).astype("u1" if bits <= 8 else "u2")
    coded = imagecodecs.jpeg2k_encode(
        pixels, level=0, codecformat=extension, bitspersample=bits, planar=False
    )
    Path(f"a.{extension}").write_bytes(coded)
    guesses = extension == "jp2" and shape[2:] in [(2,), (4,)]
    run(f"a.{extension}", f"b.{extension}", COPY, warning="taken for alpha" if guesses else None)
    result = Path(f"b.{extension}").read_bytes()
    assert result[:4] == coded[:4]
    assert result[result.index(b"\xff\x4f\xff\x51") + 42] == bits - 1
    assert_same(imagecodecs.jpeg2k_decode(result), pixels)
    white = 255 if bits <= 8 else 65535
    assert np.abs(as_read(f"b.{extension}") - pixels * (white / (2**bits - 1))).max() <= 0.51


def test_jpeg_2000_in_ycc():
    ycc = Image.fromarray(COLOUR).convert("YCbCr")
    ycc.save("a.jp2")
    assert np.abs(as_read("a.jp2") - np.asarray(ycc.convert("RGB"), int)).max() <= 1


def encoded(encode, pixels=COLOUR, **options):
    return lambda: Path("a").write_bytes(encode(pixels, **options))


UNSUPPORTED = {
    "lossless JPEG": encoded(imagecodecs.jpeg8_encode, lossless=True),
    "12-bit JPEG": encoded(imagecodecs.jpeg8_encode, COLOUR.astype("u2"), bitspersample=12),
    "JPEG-LS": encoded(imagecodecs.jpegls_encode),
    "HTJ2K": encoded(imagecodecs.htj2k_encode),
    "CMYK JP2": lambda: Image.fromarray(COLOUR).convert("CMYK").save("a.jp2"),
    "QOI": encoded(imagecodecs.qoi_encode),
    "AVIF": encoded(imagecodecs.avif_encode),
    "lossless JPEG in TIFF": lambda: tifffile.imwrite(
        "a.tif", COLOUR[..., 0], compression="jpeg", compressionargs={"lossless": True}
    ),
    "BMP of 2 bits": lambda: write_bmp(random((9, 4)), 2, 16, palette=bytes(16)),
    "BMP of 10-bit fields": lambda: write_bmp(
        COLOUR[..., 0].astype("u4"), 32, 13, 3, 40, (0x3FF00000, 0xFFC00, 0x3FF)
    ),
    "OS/2 BMP with a short palette": lambda: write_bmp(
        random((90, 16)) % 2, 8, 16, size=12, palette=bytes(6)
    ),
    "PAM of bits": lambda: write_pam(COLOUR[..., 0] % 2, 1, "BLACKANDWHITE"),
    "CMYK PAM": lambda: write_pam(random((9, 13, 4)), 255, "CMYK"),
    "PFM with a scale": lambda: Path("a.pfm").write_bytes(b"Pf\n1 1\n2.5\n" + bytes(4)),
    "Sun raster in RGB order": lambda: write_sun_raster(COLOUR, 24, kind=3),
}


@pytest.mark.parametrize("kind", UNSUPPORTED)
def test_a_sound_file_that_is_not_read_is_called_unsupported(kind):
    UNSUPPORTED[kind]()
    (name,) = Path().iterdir()
    refused("unsupported", name, "b.tif")
    assert "damaged" not in attempt(name, "b.tif").stderr
