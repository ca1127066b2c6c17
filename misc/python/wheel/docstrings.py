"""Turns the header's Doxygen comments into docstrings that are true of the pip package."""

import re
import textwrap

WIDTH = 88

# A numpy view has no parent, and the package has no UMat and no FileStorage.
CPP_ONLY_PARAGRAPH = re.compile(r"Algorithm::(write|save|read|load)")
CPP_ONLY_SENTENCE = re.compile(r"parent|region of interest|UMat|OpenCL")

FORMULA = [
    (r"\\sigma_\{color\}", "sigmaColor"),
    (r"\\sigma_\{space\}", "sigmaSpace"),
    (r"\\sigma_\{time\}", "sigmaTime"),
    (r"e\^\{(.*?)\}", r"exp(\1)"),
    (r"\\lfloor (.*?) \\rfloor", r"floor(\1)"),
    (r"\\pm ", "+-"),
    (r"[\\{}]", ""),
]
MARKUP = [
    (r"@brief |#(?=[A-Z])", ""),
    (r"@cite (\w+)(?: (?=\.))?", r"[\1]"),
    (r"@see (\w+)", r"See \1."),
    (r"@param (\w+)", r":param \1:"),
    (r"@return", ":return:"),
    (r"If it is empty", "If it is None"),
    (r"An empty one", "None"),
    (r"CV_8UC1", "bool or uint8"),
    (r"CV_64F", "float64"),
    (r"cvRound", "round"),
    (r"Algorithm::clear", "clear()"),
    (r"\bcv::", "cv2."),
    (r"(?<=\w)::(?=\w)", "."),
]

# What holds only in Python. It goes before the parameters.
ADDITIONS = {
    "fastBilateralFilter": "{promise}",
    "FastBilateralFilter": "It can be copied and pickled. Make one with "
    "createFastBilateralFilter.\n\n{promise}",
    "filterSequence": "The frames may be any iterable, or an array whose first axis counts them. "
    "One joint image may serve them all.",
}


def plain_formula(match: re.Match[str]) -> str:
    formula = match[1]
    for pattern, replacement in FORMULA:
        formula = re.sub(pattern, replacement, formula)
    return formula


def plain_paragraph(doxygen: str) -> str:
    text = re.sub(r"\\f\$(.*?)\\f\$", plain_formula, " ".join(doxygen.split()))
    sentences = re.split(r"(?<=\.) (?=[A-Z])", text)
    text = " ".join(each for each in sentences if not CPP_ONLY_SENTENCE.search(each))
    for markup, replacement in MARKUP:
        text = re.sub(markup, replacement, text)
    indent = "    " if text.startswith((":", "- ")) else ""
    return textwrap.fill(text, WIDTH, subsequent_indent=indent, break_on_hyphens=False)


def promise_of(header: str) -> str:
    """The table of errors at the top of the header, as a list."""
    rows = re.findall(r"^(\S.*?) +\| (.*)$", header[: header.index("*/")], re.MULTILINE)[2:]
    items = "\n".join(plain_paragraph(f"- {case}: {error}.") for case, error in rows)
    return f"With the default settings, the result keeps this promise of its error:\n\n{items}"


def docstring_of(name: str, doxygen: str, promise: str) -> str:
    text = re.sub(r"(?s):?\s*@code.*?@endcode", ".", doxygen)
    prose, *fields = re.split(r"(?=@param|@return)", text)
    paragraphs = [
        plain_paragraph(each)
        for each in re.split(r"\n\s*\n", prose)
        if not CPP_ONLY_PARAGRAPH.search(each)
    ]
    additions = ADDITIONS.get(name, "").split("\n\n")
    paragraphs += [plain_paragraph(each).format(promise=promise) for each in additions]
    paragraphs.append("\n".join(map(plain_paragraph, fields)))
    return "\n\n".join(filter(None, paragraphs))
