"""The pip package among processes: pickles, forks, signals and exits."""

import copy
import functools
import io
import multiprocessing
import os
import pickle
import signal
import subprocess
import sys
import unittest
from pathlib import Path

import numpy as np
from fastbilateral_common import (
    assert_within_one_level,
    fb,
    naive_filter,
    needs,
    package_only,
    picture,
)
from numpy.testing import assert_array_equal, assert_equal

PROTOCOLS = range(pickle.HIGHEST_PROTOCOL + 1)
posix_only = unittest.skipUnless(os.name == "posix", "needs fork and POSIX signals")


def settings(bilateral):
    return {name: getattr(bilateral, name)() for name in dir(bilateral) if name.startswith("get")}


def unusual_filter():
    bilateral = fb.createFastBilateralFilter(7, 0.1 + 0.2, 1 / 3)
    for name, value in {
        "BorderType": fb.BORDER_WRAP,
        "Method": fb.FBF_METHOD_POLYNOMIAL,
        "KernelFit": fb.FBF_FIT_CONSTRAINED,
        "Blur": fb.FBF_BLUR_BOX,
        "ColorDistance": fb.FBF_COLOR_L2,
        "Tolerance": 1e-4,
        "Order": 6,
        "ExactDistances": [0, 1 / 7],
        "RangeTable": [1, 2 / 3, 1e-300],
        "Sampling": fb.FBF_SAMPLING_STRATIFIED,
        "SampleCount": 64,
        "AdaptiveSampling": False,
        "Seed": -11,
        "MissingValue": -9999.1,
        "FillMissing": True,
    }.items():
        getattr(bilateral, f"set{name}")(value)
    return bilateral


def apply(bilateral, image):
    return bilateral.filter(image)


@package_only
class Pickling(unittest.TestCase):
    def test_every_setting_survives(self):
        for original in fb.createFastBilateralFilter(0, 30, 2), unusual_filter():
            twins = [pickle.loads(pickle.dumps(original, protocol)) for protocol in PROTOCOLS]
            for twin in *twins, copy.copy(original), copy.deepcopy(original):
                assert_equal(settings(twin), settings(original))
                twin.setSeed(5)
                self.assertNotEqual(original.getSeed(), 5)

    def test_a_later_format_is_refused(self):
        bilateral = unusual_filter()
        state = bilateral.__reduce__()[2]
        self.assertIn("ersion: 2\n", state)
        with self.assertRaisesRegex(ValueError, "ersion"):
            bilateral.__setstate__(state.replace("ersion: 2\n", "ersion: 1000\n"))

    def test_pickles_of_release_0_2_still_open(self):
        for protocol in 0, 5:
            stored = Path(__file__).parent / f"stored/release_0.2.0_protocol_{protocol}.pickle"
            bilateral, function, partial = pickle.loads(stored.read_bytes())
            assert_equal(settings(bilateral), settings(unusual_filter()))
            self.assertIs(function, fb.fastJointBilateralFilter)
            assert_within_one_level(partial(picture()), naive_filter(picture(), 30, 2))

    def test_a_pickle_names_only_the_package(self):
        class Careful(pickle.Unpickler):
            def find_class(self, module, name):
                if module not in ("fastbilateral", "functools"):
                    raise pickle.UnpicklingError(f"{module}.{name} is not allowed")
                return super().find_class(module, name)

        original = unusual_filter()
        original.setWindowShape(fb.FBF_WINDOW_SQUARE)
        functions = [fb.fastBilateralFilter, fb.bilateral_filter, fb.FastBilateralFilter]
        data = pickle.dumps([original, functools.partial(fb.fastBilateralFilter), *functions])
        twin, _, *others = Careful(io.BytesIO(data)).load()
        assert_equal(settings(twin), settings(original))
        self.assertEqual(others, functions)

    def test_other_objects_refuse(self):
        bilateral = fb.createFastBilateralFilter(0, 30, 2)
        for other in bilateral.createStream(1), bilateral.fitKernel():
            for protocol in PROTOCOLS:
                with self.assertRaisesRegex(TypeError, "cannot pickle"):
                    pickle.dumps(other, protocol)
            with self.assertRaisesRegex(TypeError, "cannot pickle"):
                copy.deepcopy(other)

    def test_a_filter_goes_to_a_worker(self):
        with multiprocessing.get_context("spawn").Pool(1) as pool:
            task = pool.apply_async(apply, (fb.createFastBilateralFilter(0, 30, 2), picture()))
            assert_within_one_level(task.get(120), naive_filter(picture(), 30, 2))


FORKING = """
import os, sys, numpy, fastbilateral as fb
fb.setNumThreads(4)
image = numpy.random.default_rng(0).integers(0, 256, (400, 400), numpy.uint8)
def same():
    return all((fb.fastBilateralFilter(image, 9, 30, 3) == expected).all() for _ in range(5))
expected = fb.fastBilateralFilter(image, 9, 30, 3)
for _ in range(5):
    child = os.fork()
    if child == 0:
        import signal
        signal.alarm(100)
        sys.exit(not (same() and fb.getNumThreads() == 4))
    assert os.waitpid(child, 0)[1] == 0 and same() and fb.getNumThreads() == 4
"""

# Left alone, this call takes minutes.
LONG_CALL = """
import os, signal, threading, time, numpy, fastbilateral as fb
image = numpy.random.default_rng(0).random((2000, 2000), numpy.float32)
result = numpy.full_like(image, -1)
slow = fb.createFastBilateralFilter(301, 30, 100)
slow.setMethod(fb.FBF_METHOD_EXACT)
"""

UNDER_GEVENT = f"""
from gevent import monkey
monkey.patch_all()
{LONG_CALL}
signal.signal(signal.SIGALRM, signal.default_int_handler)
signal.setitimer(signal.ITIMER_REAL, 0.2)
try:
    slow.filter(image, result)
except KeyboardInterrupt:
    print((result == -1).mean() > 0.5)
"""

DAEMONS = f"""
{LONG_CALL}
def short_calls(src):
    while True:
        fb.createFastBilateralFilter(3, 0.1, 3).filterSequence([src, src], 1)
# With the masked source, most of a call is spent in numpy.
for src in [image[:40, :40]] + [numpy.ma.masked_less(image[:40, :40], 0.1)] * 3:
    threading.Thread(target=short_calls, args=(src,), daemon=True).start()
threading.Thread(target=slow.filter, args=(image, result), daemon=True).start()
time.sleep(0.2)
# The child has none of these threads to wait for at its exit.
if os.fork():
    print(os.wait()[1])
"""

# This handler is older than the package's, and so runs after it.
LATE_HANDLER = """
import atexit, queue, threading
jobs, results = queue.Queue(), queue.Queue()
atexit.register(lambda: jobs.put([[7, 7]]) or print(results.get()))
import fastbilateral as fb
work = lambda: results.put(fb.fastBilateralFilter(jobs.get(), 3, 30, 2))
threading.Thread(target=work, daemon=True).start()
"""


def output_of(program):
    return subprocess.check_output([sys.executable, "-c", program], text=True, timeout=120).strip()


@package_only
@posix_only
class Interpreter(unittest.TestCase):
    def test_both_sides_of_a_fork_filter_and_exit(self):
        result = subprocess.run([sys.executable, "-c", FORKING], timeout=600, check=False)
        self.assertEqual(result.returncode, 0)

    def test_daemon_threads_that_filter_let_the_process_exit(self):
        self.assertEqual(output_of(DAEMONS), "0")

    def test_a_daemon_thread_still_serves_an_exit_handler(self):
        self.assertEqual(output_of(LATE_HANDLER), "[[7 7]]")

    @needs("gevent")
    def test_ctrl_c_under_gevent(self):
        self.assertEqual(output_of(UNDER_GEVENT), "True")

    def test_a_handler_cannot_enter_the_stream_that_it_interrupted(self):
        bilateral = fb.createFastBilateralFilter(301, 30, 100)
        bilateral.setMethod(fb.FBF_METHOD_EXACT)
        stream, frame = bilateral.createStream(0), picture((2000, 2000), np.float32)
        self.alarm(lambda *_: stream.flush(), 0.2)
        with self.assertRaisesRegex(RuntimeError, "already in a call"):
            stream.push(frame)

    def alarm(self, handler, seconds):
        self.addCleanup(signal.signal, signal.SIGALRM, signal.signal(signal.SIGALRM, handler))
        self.addCleanup(signal.setitimer, signal.ITIMER_REAL, 0)
        signal.setitimer(signal.ITIMER_REAL, seconds)

    def test_ctrl_c_ends_the_call_early(self):
        # Left alone, this takes minutes and writes every pixel.
        src = picture((2000, 2000), np.float32)
        dst = np.full_like(src, -1)
        bilateral = fb.createFastBilateralFilter(301, 30, 100)
        bilateral.setMethod(fb.FBF_METHOD_EXACT)
        self.alarm(signal.default_int_handler, 0.2)
        with self.assertRaises(KeyboardInterrupt):
            bilateral.filter(src, dst)
        self.assertGreater((dst == -1).mean(), 0.5)

        bilateral.setDiameter(0)
        bilateral.setSigmaSpace(2)
        assert_within_one_level(bilateral.filter(picture()), naive_filter(picture(), 30, 2))

    def test_ctrl_c_ends_a_batch(self):
        # Left alone, this takes many minutes.
        batch = np.broadcast_to(picture((300, 300, 3), np.float32), (200, 300, 300, 3))
        self.alarm(signal.default_int_handler, 0.2)
        with self.assertRaises(KeyboardInterrupt):
            fb.bilateral_filter(batch, 30, 100, radius=250, axes=(1, 2), channel_axis=3)

    def test_a_handler_that_returns_changes_nothing(self):
        src = picture((400, 400), np.float32)
        expected = fb.fastBilateralFilter(src, 61, 30, 20)
        calls = []
        self.alarm(lambda *_: calls.append(1), 0.001)
        assert_array_equal(fb.fastBilateralFilter(src, 61, 30, 20), expected)
        self.assertEqual(calls, [1])
