"""What the pip package has beyond the cv2 bindings."""

import ast
import importlib.metadata
import inspect
import pickle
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
        stub = ast.parse((folder / "__init__.pyi").read_text(encoding="utf-8"))
        self.assertEqual(declared(stub), public(dir(fb)))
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

    def test_cv2_is_not_needed(self):
        code = (
            "import sys, numpy, fastbilateral;"
            "fastbilateral.fastBilateralFilter(numpy.ones((9, 9)), 0, 1, 1);"
            "print('cv2' in sys.modules)"
        )
        self.assertEqual(subprocess.check_output([sys.executable, "-c", code]).strip(), b"False")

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
            (TypeError, "incompatible", (src, 2.5, 30, 3)),
            (ValueError, r"src has the shape \(1, 1, 600\)", (np.ones((1, 1, 600)), 0, 30, 3)),
            (ValueError, "sigmaColor", (src, 0, np.nan, 3)),
        ]:
            with self.assertRaisesRegex(error, message):
                fb.fastBilateralFilter(*arguments)
