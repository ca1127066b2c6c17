"""Derives the pip package's constants, docstrings and type stubs from the public C++ header.

usage: describe.py HEADER OUTPUT_FOLDER
"""

from __future__ import annotations

import re
import sys
import textwrap
from dataclasses import dataclass
from pathlib import Path

# What the package needs from OpenCV's core to be usable without cv2.
BORDERS = ["CONSTANT", "REPLICATE", "REFLECT", "WRAP", "REFLECT_101", "DEFAULT", "ISOLATED"]
CORE_DECLARATIONS = """
/** @brief Sets how many threads a filter uses. A negative number restores the default. */
CV_EXPORTS_W void setNumThreads(int nthreads);
/** @see setNumThreads */
CV_EXPORTS_W int getNumThreads();
"""

STUB_PREAMBLE = """from collections.abc import Sequence
from typing import Any

from numpy.typing import ArrayLike, NDArray

_Array = NDArray[Any]

__version__: str
"""
ARGUMENT_TYPES = {
    "double": "float",
    "InputArray": "ArrayLike",
    "OutputArray": "_Array",
    "InputArrayOfArrays": "Sequence[ArrayLike] | _Array",
    "OutputArrayOfArrays": "Sequence[_Array] | _Array",
    "const std::vector<double>&": "Sequence[float] | _Array",
}
RESULT_TYPES = {
    "double": "float",
    "Mat": "_Array",
    "OutputArray": "_Array",
    "OutputArrayOfArrays": "tuple[_Array, ...]",
    "std::vector<double>": "_Array | tuple[()]",
}
DEFAULTS = {"noArray()": "None", "true": "True", "false": "False"}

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

    def spelled(self, typed: bool) -> str:
        if not typed:
            return f"{self.name}={self.default}" if self.default else self.name
        hint = ARGUMENT_TYPES.get(self.cpp_type, self.cpp_type)
        hint += " | None" if self.default == "None" else ""
        return f"{self.name}: {hint}" + (f" = {self.default}" if self.default else "")


@dataclass
class Function:
    name: str
    arguments: list[Argument]
    cpp_result: str
    doc: str

    def signature(self, is_method: bool, typed: bool) -> str:
        spelled = ["self"] * is_method + [argument.spelled(typed) for argument in self.arguments]
        return f"{self.name}({', '.join(spelled)})"

    def result(self) -> str:
        results = [] if self.cpp_result == "void" else [self.cpp_result]
        results += [argument.cpp_type for argument in self.arguments if argument.is_output]
        hints = [RESULT_TYPES.get(r, re.sub(r"Ptr<(\w+)>", r"\1", r)) for r in results] or ["None"]
        return hints[0] if len(hints) == 1 else f"tuple[{hints[0]}, {hints[1]} | None]"

    def stub(self, is_method: bool) -> str:
        return f"def {self.signature(is_method, True)} -> {self.result()}:\n{quoted(self.doc)}"

    def docstring(self, is_method: bool) -> str:
        """Starts with the line that inspect.signature reads."""
        return f"{self.signature(is_method, False)}\n--\n\n{self.doc}"


def plain_text(doxygen: str) -> str:
    text = re.sub(r"^ {4}", "", doxygen, flags=re.MULTILINE)
    for markup, replacement in [
        (r"(?s):?\s*@code.*?@endcode", "."),
        (r"@brief |\\f\$|#(?=[A-Z])", ""),
        (r"@cite (\w+)(?: (?=\.))?", r"[\1]"),
        (r"@see (\w+)", r"See \1."),
        (r"@param (\w+)", r":param \1:"),
        (r"@return", ":return:"),
        (r"(?<=\w)::(?=\w)", "."),
    ]:
        text = re.sub(markup, replacement, text)
    return text.strip()


def quoted(doc: str) -> str:
    return textwrap.indent(f'r"""{doc}\n"""\n', "    ")


def parse_argument(declaration: str) -> Argument:
    typed_name, _, default = declaration.partition("=")
    cpp_type, name = typed_name.strip().rsplit(maxsplit=1)
    default = "noArray()" if cpp_type.startswith("Output") else default.strip()
    return Argument(cpp_type, name, DEFAULTS.get(default, default))


def parse_functions(source: str) -> list[Function]:
    functions = []
    for match in FUNCTION.finditer(source):
        arguments = [parse_argument(text) for text in match["arguments"].split(",") if text]
        # As in cv2, outputs are optional and follow the required arguments.
        arguments.sort(key=lambda argument: bool(argument.default))
        doc = plain_text(match["doc"])
        functions.append(Function(match["name"], arguments, match["result"], doc))
    return functions


def cpp_description(constants: list[str], docstrings: dict[str, str]) -> str:
    constant_rows = "".join(f'    {{"{name}", {name}}},\n' for name in constants)
    doc_rows = "".join(f'    {{"{name}", R"doc({doc})doc"}},\n' for name, doc in docstrings.items())
    return (
        f"const std::map<std::string, int> kConstants = {{\n{constant_rows}}};\n"
        f"const std::map<std::string, const char*> kDocstrings = {{\n{doc_rows}}};\n"
    )


def main(header: Path, folder: Path) -> None:
    source = header.read_text(encoding="utf-8") + CORE_DECLARATIONS
    constants = re.findall(r"^ +(FBF_\w+) = ", source, re.MULTILINE)
    constants += [f"BORDER_{name}" for name in BORDERS]
    stubs = [STUB_PREAMBLE + "".join(f"{name}: int\n" for name in constants)]
    docstrings = {}
    for match in CLASS.finditer(source):
        docstrings[match["name"]] = plain_text(match["doc"])
        stubs.append(f"class {match['name']}:\n{quoted(docstrings[match['name']])}")
        for method in parse_functions(match["body"]):
            docstrings[f"{match['name']}.{method.name}"] = method.docstring(is_method=True)
            stubs.append(textwrap.indent(method.stub(is_method=True), "    "))
    for function in parse_functions(CLASS.sub("", source)):
        docstrings[function.name] = function.docstring(is_method=False)
        stubs.append(function.stub(is_method=False))

    folder.mkdir(parents=True, exist_ok=True)
    (folder / "description.hpp").write_text(cpp_description(constants, docstrings), "utf-8")
    (folder / "__init__.pyi").write_text("\n".join(stubs), "utf-8")
    (folder / "py.typed").write_text("")


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]))
