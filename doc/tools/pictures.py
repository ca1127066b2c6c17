"""Makes the pictures of the README and doc/applications.md with the samples in build/bin."""

import os
import subprocess
import sys
import tempfile

import cv2
import numpy as np
from measuring import DATA, DOC, Image, bare_room, read, room

RNG = np.random.default_rng(0)


def noisy(image: Image, sigma: float) -> Image:
    return np.asarray(np.clip(image + RNG.normal(0, sigma, image.shape), 0, 255), np.uint8)


def run(sample: str, inputs: dict[str, Image], *options: str) -> Image:
    for name, image in inputs.items():
        cv2.imwrite(name, image)
    script = DOC.parent / f"samples/{sample}.py"
    program = [sys.executable, script] if script.exists() else [DOC.parent / "build/bin" / sample]
    subprocess.run([*map(str, program), *inputs, "result.png", *options], check=True)
    return np.asarray(cv2.imread("result.png", cv2.IMREAD_UNCHANGED))


def show(name: str, *panels: Image) -> None:
    row = np.hstack([np.pad(p, [(0, 0), (0, 6), (0, 0)], constant_values=255) for p in panels])
    cv2.imwrite(str(DOC / f"images/{name}.jpg"), row[:, :-6], [cv2.IMWRITE_JPEG_QUALITY, 88])


def video(scene: Image) -> None:
    frames = [noisy(scene, 12) for _ in range(11)]
    writer = cv2.VideoWriter("in.avi", cv2.VideoWriter_fourcc(*"FFV1"), 25, scene.shape[1::-1])
    for frame in frames:
        writer.write(frame)
    writer.release()
    subprocess.run([DOC.parent / "build/bin/video_denoise", "in.avi", "out.avi"], check=True)
    capture = cv2.VideoCapture("out.avi")
    show("video_denoise", frames[5], [capture.read()[1] for _ in frames][5])


def depth() -> None:
    def shaded(millimetres: Image) -> Image:
        slope = np.gradient(np.where(millimetres == 0, np.nan, millimetres.astype(float)))
        light = np.nan_to_num(np.clip(150 - 3 * (slope[0] + slope[1]), 40, 255))
        return np.dstack([light.astype(np.uint8)] * 3)

    def processed(millimetres: Image, *options: str) -> Image:
        return shaded(run("depth_smoothing", {"in.png": millimetres}, "--sigma-depth=80", *options))

    measured = room(300, 400)
    distance = (bare_room(300, 400) / 20).astype(np.uint8)
    photo = noisy(cv2.applyColorMap(255 - distance, cv2.COLORMAP_PINK), 2)
    cv2.imwrite("guide.png", photo)
    show(
        "depth_smoothing",
        shaded(measured),
        processed(measured),
        processed(measured, "--guide=guide.png"),
    )
    small = measured[2::4, 2::4]
    blocks = shaded(cv2.resize(small, (400, 300), interpolation=cv2.INTER_NEAREST))
    show(
        "depth_upsampling", blocks, photo, processed(small, "--guide=guide.png", "--sigma-space=2")
    )


def main() -> None:
    photo = read(DATA / "astronaut.png")
    face = photo[10:330, 60:400]
    grainy = noisy(face, 10)
    options = "--sigma-color=50", "--sigma-space=3"
    show("before_after", grainy, run("fastbilateral", {"in.png": grainy}, *options))

    dim = noisy(face * [0.45, 0.6, 0.8] + 15, 18)
    show("flash_no_flash", dim, face, run("flash_no_flash", {"dim.png": dim, "flash.png": face}))
    show("abstraction", face, run("abstraction", {"in.png": face}))
    dab = "--x=170", "--y=330", "--reach=130"
    show("edge_aware_brush", photo[128:], run("edge_aware_brush", {"in.png": photo}, *dab)[128:])

    y, x = np.ogrid[:320, :340]
    sunbeam = np.where(x + 0.4 * y > 260, 1, 1 / 100)[..., None]
    radiance = (sunbeam * (0.02 + (face / 255) ** 2.2)).astype(np.float32)
    plain = np.clip(255 * radiance ** (1 / 2.2), 0, 255).astype(np.uint8)
    show("tone_mapping", plain, run("tone_mapping", {"in.hdr": radiance}, "--contrast=50"))
    video(face)
    depth()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        main()
