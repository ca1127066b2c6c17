"""What the pip package has beyond the cv2 bindings."""

import ast
import importlib.metadata
import inspect
import pickle
import pydoc
import subprocess
import sys
import unittest
from pathlib import Path

import cv2
import numpy as np
from fastbilateral_common import fb, package_only, picture


def public(names):
    return {name for name in names if not name.startswith("_")}


def declared(stub):
    return public(
        node.target.id if isinstance(node, ast.AnnAssign) else node.name
        for node in stub.body
        if isinstance(node, (ast.AnnAssign, ast.ClassDef, ast.FunctionDef))
    )


@package_only
class Package(unittest.TestCase):
    def test_version(self):
        self.assertEqual(fb.__version__, importlib.metadata.version("fastbilateral"))

    def test_stubs_declare_what_exists(self):
        folder = Path(fb.__file__).parent
        self.assertTrue((folder / "py.typed").exists())
        stub = ast.parse((folder / "_native.pyi").read_text(encoding="utf-8"))
        self.assertEqual(declared(stub) | {"bilateral_filter"}, public(dir(fb)))
        for node in stub.body:
            if isinstance(node, ast.ClassDef):
                self.assertEqual(declared(node), public(dir(getattr(fb, node.name))))

    def test_signature(self):
        self.assertEqual(
            str(inspect.signature(fb.fastBilateralFilter)),
            "(src, d, sigmaColor, sigmaSpace, dst=None, borderType=4)",
        )

    def test_functions_can_be_sent_to_other_processes(self):
        self.assertIs(pickle.loads(pickle.dumps(fb.fastBilateralFilter)), fb.fastBilateralFilter)

    def test_help_is_about_python(self):
        text = pydoc.render_doc(fb, renderer=pydoc.plaintext)
        for name in public(dir(fb)):
            self.assertIn(name, text)
        self.assertNotRegex(text, r"parent|Algorithm|UMat|CV_|\\|@[a-z]|\w::\w|\^\{")
        for documented in fb.fastBilateralFilter, fb.FastBilateralFilter, fb.bilateral_filter:
            self.assertIn("within 1 level", " ".join(documented.__doc__.split()))

    def test_no_other_library_is_imported(self):
        code = (
            "import sys, numpy, fastbilateral;"
            "fastbilateral.fastBilateralFilter(numpy.ones((9, 9)), 0, 1, 1);"
            "fastbilateral.bilateral_filter([[1, 2], [3, 4]], 1, 1);"
            "print([name for name in ('cv2', 'dask', 'xarray', 'PIL') if name in sys.modules])"
        )
        self.assertEqual(subprocess.check_output([sys.executable, "-c", code]).strip(), b"[]")

    def test_borders_are_opencvs(self):
        for name in "CONSTANT", "REPLICATE", "REFLECT", "REFLECT_101", "WRAP", "DEFAULT":
            self.assertEqual(getattr(fb, f"BORDER_{name}"), getattr(cv2, f"BORDER_{name}"))

    def test_thread_count(self):
        self.addCleanup(fb.setNumThreads, fb.getNumThreads())
        fb.setNumThreads(1)
        self.assertEqual(fb.getNumThreads(), 1)

    def test_exception_types(self):
        src = picture()
        for error, message, arguments in [
            (TypeError, "src must be an array of numbers, not NoneType", (None, 0, 30, 3)),
            (TypeError, "src must be an array of numbers, not str", ("photo.png", 0, 30, 3)),
            (TypeError, "dst must be a numpy array, not list", (src, 0, 30, 3, [])),
            (TypeError, "src has the dtype complex64", (src.astype(np.complex64), 0, 30, 3)),
            (TypeError, "src has the dtype bool", (src > 9, 0, 30, 3)),
            (ValueError, r"src has the shape \(1, 1, 600\)", (np.ones((1, 1, 600)), 0, 30, 3)),
            (ValueError, "sigmaColor", (src, 0, np.nan, 3)),
        ]:
            with self.assertRaisesRegex(error, message):
                fb.fastBilateralFilter(*arguments)

    def test_a_wrong_argument_is_named_in_one_line(self):
        src, smooth = picture(), fb.fastBilateralFilter
        bilateral = fb.createFastBilateralFilter(0, 30, 2)
        for message, call in [
            ("d is 5.0, but must be a 32-bit integer", lambda: smooth(src, 5.0, 30, 3)),
            ("d is 1099511627776", lambda: smooth(src, 2**40, 30, 3)),
            ("sigmaColor is None, but must be a number", lambda: smooth(src, 5, None, 3)),
            ("sigmaSpace is of type ndarray", lambda: smooth(src, 5, 30, src)),
            ("borderType is 'reflect'.*BORDER_", lambda: smooth(src, 5, 30, 3, None, "reflect")),
            ("has no argument 'sigma_color'", lambda: smooth(src, 5, sigma_color=30)),
            ("is missing the argument 'sigmaSpace'", lambda: smooth(src, 5, 30)),
            ("got the argument 'd' twice", lambda: smooth(src, 5, 30, 3, d=5)),
            ("takes at most 6 arguments, not 7", lambda: smooth(*[src] * 7)),
            ("sigmaTime is None", lambda: bilateral.filterSequence([src], None)),
            ("table is 3, but must be a sequence", lambda: bilateral.setRangeTable(3)),
            ("self is None", lambda: fb.FastBilateralFilter.filter(None, src)),
        ]:
            with self.subTest(message), self.assertRaisesRegex(TypeError, message) as raised:
                call()
            self.assertRegex(str(raised.exception), r"\A.{1,120}\Z")
