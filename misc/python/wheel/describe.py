"""Derives the extension's constants, signatures and type stubs from the public C++ header.

usage: describe.py HEADER OUTPUT_FOLDER
"""

from __future__ import annotations

import re
import sys
import textwrap
from dataclasses import dataclass
from pathlib import Path

from docstrings import docstring_of, promise_of

# What the package needs from OpenCV's core to be usable without cv2.
BORDERS = ["CONSTANT", "REPLICATE", "REFLECT", "WRAP", "REFLECT_101", "DEFAULT", "ISOLATED"]
CORE_DECLARATIONS = """
/** @brief Sets how many threads a filter uses. A negative number restores the default. */
CV_EXPORTS_W void setNumThreads(int nthreads);
/** @see setNumThreads */
CV_EXPORTS_W int getNumThreads();
"""

# What a filter inherits from Algorithm.
CLEAR_DECLARATION = """
/** @brief Frees the kernel fits and scratch memory that the filter has kept. The settings stay. */
CV_WRAP virtual void clear();
"""

STUB_PREAMBLE = """from collections.abc import Iterable, Sequence
from typing import NoReturn, SupportsFloat, SupportsIndex

import numpy as np

from ._types import Array, ImageLike

__version__: str

def _filter(f: FastBilateralFilter, src: Array, dst: Array | None, joint: Array | None, /) -> Array:
    ...
def _filterBatch(f: FastBilateralFilter, src: Array, dst: Array, joint: Array | None, /) -> bool:
    ...
def _filterSequence(
    f: FastBilateralFilter,
    frames: Array,
    sigmaTime: float,
    dst: Array | None,
    joints: Array | None,
    /,
) -> tuple[Array, ...]: ...
"""
# No value has the type NoReturn, so a checker refuses every call of the class.
NO_CONSTRUCTOR = "    def __init__(self, made_by_a_function: NoReturn, /) -> None: ...\n"
ARGUMENT_TYPES = {
    "int": "SupportsIndex",
    "double": "SupportsFloat",
    "bool": "bool | np.bool_",
    "InputArray": "ImageLike",
    "OutputArray": "Array",
    "InputArrayOfArrays": "Iterable[ImageLike] | ImageLike",
    "OutputArrayOfArrays": "Sequence[Array] | Array",
    "const std::vector<double>&": "Sequence[SupportsFloat] | Array",
}
# Required arguments that may be None.
NULLABLE = {("fastJointBilateralFilter", "joint"), ("filterMasked", "mask")}
RESULT_TYPES = {
    "double": "float",
    "Mat": "Array",
    "OutputArray": "Array",
    "OutputArrayOfArrays": "tuple[Array, ...]",
    "std::vector<double>": "Array | tuple[()]",
}
DEFAULTS = {"noArray()": "None", "true": "True", "false": "False"}
CPP_DEFAULTS = {"": "{}", "noArray()": "py::none()", "BORDER_DEFAULT": "py::int_(+BORDER_DEFAULT)"}

COMMENT = r"/\*\*(?P<doc>(?:(?!\*/).)*)\*/\s*"
CLASS = re.compile(COMMENT + r"class CV_EXPORTS_W (?P<name>\w+)(?P<body>.*?)\n};", re.DOTALL)
FUNCTION = re.compile(
    COMMENT + r"(?:CV_WRAP virtual|CV_EXPORTS_W) (?P<result>\S+) (?P<name>\w+)"
    r"\((?P<arguments>[^;]*)\)[^;]*;",
    re.DOTALL,
)


@dataclass
class Argument:
    cpp_type: str
    name: str
    default: str

    @property
    def is_output(self) -> bool:
        return self.cpp_type.startswith("Output")

    def spelled(self) -> str:
        default = DEFAULTS.get(self.default, self.default)
        return f"{self.name}={default}" if default else self.name

    def typed(self, function: str) -> str:
        hint = ARGUMENT_TYPES[self.cpp_type]
        if self.default == "noArray()" or (function, self.name) in NULLABLE:
            hint += " | None"
        default = DEFAULTS.get(self.default, self.default)
        return f"{self.name}: {hint}" + (f" = {default}" if default else "")

    def cpp_parameter(self) -> str:
        return f'{{"{self.name}", {CPP_DEFAULTS.get(self.default, f"py::cast({self.default})")}}}'


@dataclass
class Function:
    name: str
    arguments: list[Argument]
    cpp_result: str
    doc: str
    is_method: bool

    def signature(self, spelled: list[str]) -> str:
        return f"{self.name}({', '.join(['self'] * self.is_method + spelled)})"

    def result(self) -> str:
        results = [] if self.cpp_result == "void" else [self.cpp_result]
        results += [argument.cpp_type for argument in self.arguments if argument.is_output]
        hints = [RESULT_TYPES.get(r, re.sub(r"Ptr<(\w+)>", r"\1", r)) for r in results] or ["None"]
        return hints[0] if len(hints) == 1 else f"tuple[{hints[0]}, {hints[1]} | None]"

    def stub(self) -> str:
        signature = self.signature([argument.typed(self.name) for argument in self.arguments])
        return f"def {signature} -> {self.result()}:\n{quoted(self.doc)}"

    def cpp_signature(self) -> str:
        # The docstring starts with the line that inspect.signature reads.
        line = self.signature([argument.spelled() for argument in self.arguments])
        parameters = ['{"self", {}}'] * self.is_method
        parameters += [argument.cpp_parameter() for argument in self.arguments]
        return cpp_signature(self.name, parameters, f"{line}\n--\n\n{self.doc}")


def cpp_signature(name: str, parameters: list[str], doc: str) -> str:
    return f'{{"{name}", {{{", ".join(parameters)}}}, R"doc({doc})doc"}}'


def quoted(doc: str) -> str:
    return textwrap.indent(f'r"""{doc}\n"""\n', "    ")


def parse_argument(declaration: str) -> Argument:
    typed_name, _, default = declaration.partition("=")
    cpp_type, name = typed_name.strip().rsplit(maxsplit=1)
    default = "noArray()" if cpp_type.startswith("Output") else default.strip()
    return Argument(cpp_type, name, default)


def parse_functions(source: str, promise: str, are_methods: bool) -> list[Function]:
    functions = []
    for match in FUNCTION.finditer(source):
        arguments = [parse_argument(text) for text in match["arguments"].split(",") if text]
        # As in cv2, outputs are optional and follow the required arguments.
        arguments.sort(key=lambda argument: bool(argument.default))
        doc = docstring_of(match["name"], match["doc"], promise)
        functions.append(Function(match["name"], arguments, match["result"], doc, are_methods))
    return functions


def cpp_description(constants: list[str], signatures: dict[str, str]) -> str:
    constant_rows = "".join(f'    {{"{name}", {name}}},\n' for name in constants)
    rows = "".join(f'    {{"{name}", {signature}}},\n' for name, signature in signatures.items())
    return (
        f"const std::map<std::string, int> kConstants = {{\n{constant_rows}}};\n"
        f"// NOLINTNEXTLINE(readability-function-size)\n"
        f"Signatures signatures() {{ return {{\n{rows}}}; }}\n"
    )


def main(header: Path, folder: Path) -> None:
    source = header.read_text(encoding="utf-8") + CORE_DECLARATIONS
    promise = promise_of(source)
    constants = re.findall(r"^ +(FBF_\w+) = ", source, re.MULTILINE)
    constants += [f"BORDER_{name}" for name in BORDERS]
    stubs = [STUB_PREAMBLE + "".join(f"{name}: int\n" for name in constants)]
    signatures = {}
    for match in CLASS.finditer(source):
        name, body = match["name"], match["body"]
        doc = docstring_of(name, match["doc"], promise)
        signatures[name] = cpp_signature(name, [], doc)
        stubs.append(f"class {name}:\n{quoted(doc)}{NO_CONSTRUCTOR}")
        body += CLEAR_DECLARATION if "public Algorithm" in body else ""
        for method in parse_functions(body, promise, are_methods=True):
            signatures[f"{name}.{method.name}"] = method.cpp_signature()
            stubs.append(textwrap.indent(method.stub(), "    "))
    for function in parse_functions(CLASS.sub("", source), promise, are_methods=False):
        signatures[function.name] = function.cpp_signature()
        stubs.append(function.stub())

    folder.mkdir(parents=True, exist_ok=True)
    (folder / "description.hpp").write_text(cpp_description(constants, signatures), "utf-8")
    (folder / "_native.pyi").write_text("\n".join(stubs), "utf-8")


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]))
