"""Runs clang-tidy on the files that have not yet passed with their present text, headers and flags.

usage: tidy.py BUILD_FOLDER CACHE_FOLDER FILE... -- FLAG...

A file that the build does not compile takes the flags of the library, and those after "--".
"""

from __future__ import annotations

import hashlib
import json
import os
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]


def flags_by_file(build: Path) -> dict[Path, list[str]]:
    flags = {}
    for entry in json.loads((build / "compile_commands.json").read_text()):
        words = shlex.split(entry["command"])
        flags[Path(entry["file"]).resolve()] = [
            word for word in words[1 : words.index("-o")] if word != "-fopenmp"
        ]
    return flags


@cache
def digest(file: str) -> bytes:
    return hashlib.sha256(Path(file).read_bytes()).digest()


def fingerprint(file: Path, flags: list[str], version: str) -> str:
    """Covers all that clang-tidy reads, but not where the checkout is."""
    rule = subprocess.check_output(["c++", "-M", *flags, str(file)], text=True)
    inputs = shlex.split(rule.replace("\\\n", " "))[1:]
    settings = " ".join([version, str(file), *flags]).replace(str(ROOT), "")
    contents = b"".join(map(digest, [str(ROOT / ".clang-tidy"), *inputs]))
    return hashlib.sha256(settings.encode() + contents).hexdigest()


def main(build: Path, passed: Path, files: list[Path], extra_flags: list[str]) -> int:
    known = flags_by_file(build)
    borrowed = known[ROOT / "src/api/filter.cpp"] + extra_flags
    version = subprocess.check_output(["clang-tidy", "--version"], text=True)
    passed.mkdir(parents=True, exist_ok=True)

    def passes(file: Path) -> bool:
        flags = known.get(file, borrowed)
        mark = passed / fingerprint(file, flags, version)
        if not mark.exists():
            if subprocess.call(["clang-tidy", "--quiet", str(file), "--", *flags]) != 0:
                return False
            mark.touch()
        return True

    with ThreadPoolExecutor(int(os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL", "1"))) as pool:
        return 0 if all(list(pool.map(passes, files))) else 1


if __name__ == "__main__":
    end = sys.argv.index("--")
    sources = [Path(name).resolve() for name in sys.argv[3:end]]
    sys.exit(main(Path(sys.argv[1]), Path(sys.argv[2]), sources, sys.argv[end + 1 :]))
