"""Runs the examples of the README and doc/, and checks their links.

usage: examples.py [BUILD_FOLDER]

It needs a CMake build, and a Python with the package, cv2, Dask and zarr. Commands that build,
install or measure are listed, and not run.
"""

import os
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import cv2
import numpy as np
import zarr
from measuring import DATA, DOC, README, read, room

ROOT = DOC.parent
FENCED = re.compile(r"^```(\w*)\n(.*?)^```$", re.DOTALL | re.MULTILINE)
INDENTED = re.compile(r"^    ((?:build/|fastbilateral |python |pip |apt-get ).*)", re.MULTILINE)
QUICK = re.compile(r"build/bin/(?!opencv_test)|fastbilateral |python samples/")
INCLUDES = "#include <opencv2/fastbilateral.hpp>\n#include <opencv2/imgcodecs.hpp>\n"


def make_inputs() -> None:
    """The files that the examples name as the reader's own."""
    photo, depth = read(DATA / "astronaut.png"), room(512, 512)
    images = {
        **dict.fromkeys(["IN.png", "PHOTO.png", "FLASH.png"], photo),
        "NO_FLASH.png": photo // 3,
        "SCENE.hdr": (photo.astype(np.float32) / 64) ** 2,
        "DEPTH.png": depth,
        "SMALL.png": depth[2::4, 2::4],
        "HEIGHTS.tif": np.where(depth > 0, depth, np.nan).astype(np.float32),
    }
    for name, image in images.items():
        cv2.imwrite(name, image)
    cv2.imwritemulti("STACK.tif", [depth] * 4)
    video = cv2.VideoWriter("IN.avi", cv2.VideoWriter_fourcc(*"MJPG"), 25, (512, 512))
    for _ in range(5):
        video.write(photo)
    video.release()
    volume = np.stack([depth] * 8)
    for name in "IN.zarr", "scan.zarr":
        zarr.open(name, mode="w", shape=volume.shape, chunks=(8, 256, 256), dtype="f4")[:] = volume


def commands(text: str) -> Iterator[str]:
    """A shell command for each example of a page. Its Python blocks make one program."""
    blocks = FENCED.findall(text)
    if python := "".join(code for language, code in blocks if language == "python"):
        Path("example.py").write_text(python, "utf-8")
        yield "python example.py"
    shell = INDENTED.findall(FENCED.sub("", text))
    for language, code in blocks:
        if language == "cpp":
            program = code if "main(" in code else f"{INCLUDES}int main() {{\n{code}}}\n"
            Path("example.cpp").write_text(program, "utf-8")
            yield (
                "c++ example.cpp -o example -Iinclude $(pkg-config --cflags --libs-only-L opencv4) "
                "-Lbuild -Wl,-rpath,build -lopencv_{fastbilateral,imgcodecs,core} && ./example"
            )
        elif language == "sh":
            shell += code.replace("\\\n", "").splitlines()
    for line in shell:
        if QUICK.match(line):
            yield line
        else:
            print(f"  not run: {line}")


def broken_links(page: Path) -> Iterator[str]:
    for link in re.findall(r"\]\(([^):]+)\)", FENCED.sub("", page.read_text("utf-8"))):
        name, _, anchor = link.partition("#")
        target = page.parent / name if name else page
        if not target.exists():
            yield link
        elif anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.MULTILINE)
            if anchor not in (
                re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings
            ):
                yield link


def check(build: Path) -> list[str]:
    for name, target in (
        ("build", build),
        ("samples", ROOT / "samples"),
        ("include", ROOT / "include"),
    ):
        Path(name).symlink_to(target)
    make_inputs()
    folders = Path(sys.executable).parent, build / "bin", os.environ["PATH"]
    os.environ["PATH"] = os.pathsep.join(map(str, folders))
    for display in "DISPLAY", "WAYLAND_DISPLAY":  # or the viewer would wait for a key
        os.environ.pop(display, None)

    failures = []
    for page in README, *sorted(DOC.glob("*.md")):
        print(page.name, flush=True)
        failures += [f"{page.name}: link to {link}" for link in broken_links(page)]
        for command in commands(page.read_text("utf-8")):
            print(f"  running: {command}", flush=True)
            if subprocess.run(["bash", "-c", command], stdout=subprocess.DEVNULL).returncode:
                failures.append(f"{page.name}: {command}")
    return failures


if __name__ == "__main__":
    BUILD = Path(sys.argv[1]).resolve() if sys.argv[1:] else ROOT / "build"
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        FAILURES = check(BUILD)
    if FAILURES:
        raise SystemExit("\n".join(["These failed:", *FAILURES]))
    print("Every example that was run works, and so does every link.")
