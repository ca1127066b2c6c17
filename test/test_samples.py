"""Runs each sample as a user would, and checks its result."""

import struct
import subprocess
import sys
from pathlib import Path

import cv2
import fastbilateral as fb
import numpy as np
import pytest
import zarr
from command_helpers import PROGRAMS, ROOT

SAMPLES = sorted(p for p in (ROOT / "samples").iterdir() if p.suffix in (".cpp", ".py"))
PHOTO = cv2.imread(str(ROOT / "samples" / "data" / "astronaut.png"))[200:328, 100:260].copy()
GRAY = cv2.cvtColor(PHOTO, cv2.COLOR_BGR2GRAY)
ALPHA = np.tile(np.linspace(0, 255, 160).astype(np.uint8), (128, 1))


def attempt(name, *arguments):
    script = ROOT / "samples" / f"{name}.py"
    program = [sys.executable, script] if script.exists() else [PROGRAMS / name]
    return subprocess.run([*program, *arguments], capture_output=True, text=True, timeout=120)


def run(name, *arguments):
    done = attempt(name, *arguments)
    assert done.returncode == 0, done.stderr
    return done.stdout


def save(name, image):
    options = [cv2.IMWRITE_TIFF_COMPRESSION, 1] if name.endswith(".tif") else []
    assert cv2.imwrite(name, image, options)
    return name


def load(name):
    return cv2.imread(name, cv2.IMREAD_UNCHANGED)


def noise(shape, sigma, seed=0):
    return np.random.default_rng(seed).normal(0, sigma, shape)


def noisy(image, sigma, seed=0):
    return np.clip(np.rint(image + noise(image.shape, sigma, seed)), 0, 255).astype(np.uint8)


def rms(a, b):
    return np.sqrt(np.mean((np.asarray(a, float) - b) ** 2))


@pytest.mark.parametrize("sample", SAMPLES, ids=lambda path: path.stem)
def test_help(sample):
    assert run(sample.stem, "--help").startswith(f"usage: {sample.stem}")


@pytest.mark.parametrize(
    ("extension", "image", "sigma"),
    [
        ("png", GRAY, 30),
        ("png", np.dstack([PHOTO, ALPHA]), 30),
        ("png", np.dstack([PHOTO, ALPHA]).astype(np.uint16) * 257, 8000),
        ("tif", PHOTO.astype(np.uint16) * 257, 8000),
        ("tif", GRAY.astype(np.float32) - 100, 30),
        ("tif", PHOTO.astype(np.float32) / 255, 0.1),
    ],
)
def test_command_keeps_depth_and_alpha(extension, image, sigma):
    source, result = f"a café.{extension}", f"é b.{extension}"
    run("fastbilateral", save(source, image), result, f"--sigma-color={sigma}", "--sigma-space=3")
    expected = fb.fastBilateralFilter(image, 0, sigma, 3)
    if image.shape[2:] == (4,):
        expected[..., 3] = image[..., 3]
    assert load(result).dtype == image.dtype
    np.testing.assert_array_equal(load(result), expected)


@pytest.mark.parametrize(
    ("name", "dtype", "scale"),
    [("a.png", np.uint16, 257), ("a.png", np.uint16, 16), ("a.hdr", np.float32, 0.01)],
)
def test_command_has_defaults_that_suit_the_depth(name, dtype, scale):
    run("fastbilateral", save(name, PHOTO.astype(dtype) * scale), name)
    assert load(name).dtype == dtype
    assert rms(load(name) / scale, fb.fastBilateralFilter(PHOTO, 0, 30, 5)) < 1.5


def test_command_turns_a_jpeg_upright():
    plain = cv2.imencode(".jpg", PHOTO)[1].tobytes()
    turned_right = b"Exif\0\0II*\0" + struct.pack("<IHHHIII", 8, 1, 0x112, 3, 1, 6, 0)
    segment = b"\xff\xe1" + struct.pack(">H", len(turned_right) + 2) + turned_right
    Path("a.jpg").write_bytes(plain[:2] + segment + plain[2:])
    run("fastbilateral", "a.jpg", "b.png", "--sigma-color=0")
    assert rms(load("b.png"), np.rot90(PHOTO, -1)) < 6


def test_command_takes_a_guide_and_compares():
    options = "--guide=g.png", "--method=fourier", "--fit=dft", "--blur=young"
    save("g.png", GRAY)
    report = run("fastbilateral", save("a.png", PHOTO), "b.png", *options, "--error-picture=e.png")
    run("fastbilateral", "a.png", "c.png", "--guide=g.png", "--method=exact")
    error = cv2.absdiff(load("b.png"), load("c.png")).max(axis=2)
    assert f"PSNR {cv2.PSNR(load('b.png'), load('c.png')):.1f} dB" in report
    assert report.endswith(f"largest error {error.max()}\n")
    assert np.abs(load("e.png") - error * (255 / error.max())).max() <= 1
    assert rms(load("c.png"), fb.fastJointBilateralFilter(GRAY, PHOTO, 0, 30, 5)) < 0.5


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("missing.png old.png", "missing.png': No such file"),
        ("cut.png old.png", "cut.png': it is damaged"),
        ("cut.jpg old.png", "cut.jpg': it is damaged"),
        ("empty.png old.png", "empty.png': it is damaged"),
        ("a.png", "expected 2"),
        ("a.png old.png --sigma-colour=3", "unknown option --sigma-colour"),
        ("a.png old.png --sigma-space=1,5", "--sigma-space is '1,5'"),
        ("a.png old.png --sigma-space", "--sigma-space needs a value"),
        ("a.png old.png --diameter=2.5", "whole number"),
        ("a.png old.png --method=quick", "one of auto, exact"),
        ("a.png a.png --method=fourier", "3 channels"),
        ("a.png old.png --guide=deep.png", "size"),
        ("a.png old.png --error-picture=a.png", "other than IN"),
        ("a.png old.png --error-picture=nowhere/e.png", "nowhere/e.png"),
        ("deep.png old.jpg", "depth"),
        ("alpha.png old.jpg", "alpha"),
        ("a.png new.xyz", "extension"),
        ("a.png .", "not a regular file"),
    ],
)
def test_command_fails_in_one_line_and_damages_nothing(arguments, cause):
    for extension in "png", "jpg":
        whole = Path(save(f"old.{extension}", PHOTO)).read_bytes()
        Path(f"cut.{extension}").write_bytes(whole[: len(whole) // 2])
    Path("empty.png").touch()
    save("a.png", PHOTO)
    save("deep.png", GRAY[:50].astype(np.uint16))
    save("alpha.png", np.dstack([PHOTO, ALPHA]))
    before = {path: path.read_bytes() for path in Path().iterdir()}

    done = attempt("fastbilateral", *arguments.split())
    assert done.returncode == 1
    assert cause in done.stderr
    assert done.stderr.count("\n") == 1
    assert {path: path.read_bytes() for path in Path().iterdir()} == before


def test_benchmark():
    ours, theirs = run("benchmark", save("a.png", GRAY)).splitlines()[1:3]
    assert ours.startswith("fastBilateralFilter")
    assert float(ours.split()[-1]) <= 1
    assert theirs.startswith("cv::bilateralFilter   d = 49")


def test_benchmark_leads_with_an_everyday_call_in_colour():
    lines = run("benchmark", save("a.png", np.dstack([GRAY] * 3))).splitlines()
    assert [line.split()[3] for line in lines if line.startswith("fastBilateral")] == ["9", "0"]


def test_viewer_without_a_display():
    lines = run("viewer", save("a.png", GRAY)).splitlines()[1:]
    assert [line.endswith(" ms") for line in lines] == [True] * 5


def test_tone_mapping_shows_both_sides_of_a_shadow():
    light = np.where(np.arange(160) < 80, 1, 3000)[None, :, None]
    radiance = (light * (0.2 + PHOTO / 255) ** 2.2).astype(np.float32)
    run("tone_mapping", save("a.hdr", radiance), "b.png")
    for side in np.s_[:, :78], np.s_[:, 82:]:
        shown = cv2.cvtColor(load("b.png")[side], cv2.COLOR_BGR2GRAY)
        assert 40 < shown.mean() < 235
        assert np.corrcoef(shown.ravel(), GRAY[side].ravel())[0, 1] > 0.8


def test_flash_no_flash_removes_noise():
    ambient = PHOTO * [0.4, 0.5, 0.6] + 30
    run("flash_no_flash", save("a.png", noisy(ambient, 15)), save("f.png", PHOTO), "b.png")
    assert rms(load("b.png"), ambient) < 6


def test_abstraction_flattens_and_inks():
    halves = np.full((60, 80, 3), 90)
    halves[:, 40:] = 200
    run("abstraction", save("a.png", noisy(halves, 5)), "b.png")
    result = load("b.png")
    assert rms(result[:, :30], 90) < 1.5
    assert result[:, 39].mean() < 45


def test_brush_stops_at_an_edge():
    halves = np.full((160, 160, 3), 200, np.uint8)
    halves[:, 88:] = 60
    run("edge_aware_brush", save("a.png", halves), "b.png")
    change = cv2.absdiff(load("b.png"), halves).max(axis=2)
    assert change[80, 70:88].min() > 80
    assert change[:, 88:].max() <= 2
    assert change[:30].max() <= 2


def test_video_denoise_keeps_every_frame():
    scene = np.dstack([GRAY] * 3)
    writer = cv2.VideoWriter("a.avi", cv2.VideoWriter_fourcc(*"FFV1"), 25, GRAY.shape[::-1])
    for seed in range(12):
        writer.write(noisy(scene, 12, seed))
    writer.release()
    assert run("video_denoise", "a.avi", "b.avi").endswith("frame 12 of 12\n")
    capture = cv2.VideoCapture("b.avi")
    errors = [rms(capture.read()[1], scene) for _ in range(12)]
    assert max(errors) < 7
    assert not capture.read()[0]

    whole = Path("a.avi").read_bytes()
    Path("a.avi").write_bytes(whole[: len(whole) // 2])
    assert "of its 12 frames" in attempt("video_denoise", "a.avi", "b.avi").stderr
    assert attempt("video_denoise", "a.avi", "a.avi").returncode == 1
    assert Path("a.avi").read_bytes() == whole[: len(whole) // 2]


def test_depth_smoothing_keeps_holes_and_steps():
    truth = np.where(np.arange(160) < 80, 60, 3000) + np.zeros((128, 1))
    holes = noise(truth.shape, 1, seed=1) > 1
    measured = np.where(holes, 0, np.rint(truth + noise(truth.shape, 8))).astype(np.uint16)
    run("depth_smoothing", save("a.png", measured), "b.png")
    np.testing.assert_array_equal(load("b.png") == 0, holes)
    assert rms(load("b.png")[~holes], truth[~holes]) < 1.5


@pytest.mark.parametrize("ratio", [1, 4])
def test_depth_smoothing_fills_and_enlarges_along_a_guide(ratio):
    truth = np.where(np.arange(160) < 80, 1000, 3000) + np.zeros((128, 1))
    small = truth[ratio // 2 :: ratio, ratio // 2 :: ratio]
    measured = np.where(noise(small.shape, 1, seed=1) > 1, 0, small).astype(np.uint16)
    save("g.png", (truth / 20).astype(np.uint8))
    run("depth_smoothing", save("a.png", measured), "b.png", "--guide=g.png")
    assert np.abs(load("b.png") - truth).max() <= 2000 / 128


def test_dask_tiles_leave_no_seams():
    volume = np.stack([np.roll(GRAY, shift) for shift in range(12)])
    zarr.array(volume, chunks=(5, 50, 75), store="a.zarr")
    run("dask_tiles", "a.zarr", "b.zarr", "--sigma-space=1.5")
    exact = fb.createFastBilateralFilter(0, 30, 1.5)
    exact.setMethod(fb.FBF_METHOD_EXACT)
    expected = np.int16(exact.filterSequence(volume, 1.5))
    assert np.abs(zarr.open("b.zarr")[:] - expected).max() <= 1
