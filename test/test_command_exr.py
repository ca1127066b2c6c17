"""In OpenEXR, each layer's colour is smoothed alone, and all else is copied."""

import numpy as np
import OpenEXR
import pytest
from command_helpers import COPY, assert_same, random, refused, run

SIGMAS = "--sigma-color=80", "--sigma-space=2"
OTHERS = "unsmoothed, the channels other than colour"


def planes(*names):
    return {name: random((24, 32), "f4", seed) for seed, name in enumerate(names)}


def write(path, channels, header=()):
    OpenEXR.File(dict(header), dict(channels)).write(path)


def read(path, part=0):
    channels = OpenEXR.File(path, separate_channels=True).channels(part)
    return {name: channel.pixels for name, channel in channels.items()}


def smoothed_alone(**channels):
    write("alone.exr", channels)
    run("alone.exr", "alone.exr", *SIGMAS)
    return read("alone.exr")


def test_exr_keeps_half_floats_layers_and_attributes():
    channels = {name: random((24, 32), "f2", seed) for seed, name in enumerate("RGB")}
    channels |= {"Z": random((24, 32), "f4"), "id": random((24, 32), "u4")}
    write("a.exr", channels, {"owner": "a studio"})
    run("a.exr", "b.exr", COPY, warning=OTHERS)
    assert OpenEXR.File("b.exr").header()["owner"] == "a studio"
    for name, pixels in channels.items():
        assert_same(read("b.exr")[name], pixels)
    refused("the channels other than colour", "a.exr", "b.tif")


def test_the_passes_of_a_renderer():
    colours = {
        "View.Combined.": dict(zip("RGBA", "RGBA")),
        "View.Diffuse.": dict(zip("RGB", ["red", "green", "blue"])),
        "View.Shadow.": {"Y": "Y"},
    }
    copied = ["View.Depth.Z", "View.Mask.A"]
    copied += [f"View.Normal.{name}" for name in "XYZ"]
    copied += [f"{layer}00.{name}" for layer in ("View.CryptoObject", "Things") for name in "RGBA"]
    channels = planes(*copied, *(start + n for start in colours for n in colours[start].values()))
    channels["View.Combined.A"] = np.float32(random((24, 32)) / 512 + 0.5)
    write("a.exr", channels, {"cryptomatte/1234567/name": "Things"})
    run("a.exr", "b.exr", *SIGMAS, warning=OTHERS)
    result = read("b.exr")
    assert result.keys() == channels.keys()
    for name in [*copied, "View.Combined.A"]:
        assert_same(result[name], channels[name])
    for start, names in colours.items():
        wanted = smoothed_alone(**{key: channels[start + name] for key, name in names.items()})
        for key, name in names.items():
            assert_same(result[start + name], wanted[key])
            assert key == "A" or wanted[key].std() < channels[start + name].std()
    refused("mix its layers", "a.exr", "b.exr", "--sigma-time=1")


@pytest.mark.parametrize("dtype", ["u4", "f4"])
def test_a_part_without_colour_is_copied(dtype):
    colour, data = planes(*"RGB"), random((24, 32), dtype)
    parts = [OpenEXR.Part({}, {"id": data}, "data"), OpenEXR.Part({}, dict(colour), "beauty")]
    OpenEXR.File(parts).write("a.exr")
    run("a.exr", "b.exr", *SIGMAS, warning=OTHERS)
    assert_same(read("b.exr")["id"], data)
    assert_same(read("b.exr", 1)["G"], smoothed_alone(**colour)["G"])


def test_a_file_without_colour():
    channels = planes("Z", "A")
    write("a.exr", channels)
    run("a.exr", "b.exr", *SIGMAS, warning=OTHERS)
    assert_same(read("b.exr")["Z"], smoothed_alone(Y=channels["Z"])["Y"])
    assert_same(read("b.exr")["A"], channels["A"])

    write("a.exr", {"id": random((24, 32), "u4")})
    run("a.exr", "b.exr", warning=OTHERS)
    assert_same(read("b.exr")["id"], random((24, 32), "u4"))
    refused("other than colour", "a.exr", "b.tif")
    refused("only IDs", "a.exr", "b.exr", "--compare")
    refused("only IDs", "b.exr", "c.exr", "--guide=a.exr")
