"""Objects that several threads share."""

import unittest
from concurrent.futures import ThreadPoolExecutor

import numpy as np
from fastbilateral_common import fb, package_only, picture, scattered
from numpy.testing import assert_array_equal


class Streams(unittest.TestCase):
    def results_from_two_threads(self, frames, sigma_time):
        stream = fb.createFastBilateralFilter(5, 30, 2).createStream(sigma_time)
        with ThreadPoolExecutor(2) as pool:
            outcomes = list(pool.map(stream.push, frames))
            outcomes += pool.map(lambda _: stream.flush(), range(stream.getDelay()))
        results = [result for written, result in outcomes if written]
        self.assertEqual(len(results), len(frames))
        return results

    def test_every_frame_comes_out_once(self):
        # A sigmaTime of 0.1 holds a frame back, and gives it no weight.
        frames = [picture((60, 80), seed=seed) for seed in range(100)]
        stream = fb.createFastBilateralFilter(5, 30, 2).createStream(0.1)
        expected = [*[stream.push(frame)[1] for frame in frames][1:], stream.flush()[1]]
        results = self.results_from_two_threads(frames, 0.1)
        self.assertEqual(sorted(map(bytes, results)), sorted(map(bytes, expected)))

    @package_only
    def test_each_result_has_the_mask_of_its_frame(self):
        frames = [
            np.ma.MaskedArray(np.full((60, 80), seed, np.uint8), scattered((60, 80), seed))
            for seed in range(100)
        ]
        for result in self.results_from_two_threads(frames, 0.1):
            assert_array_equal(result.mask, frames[result.max()].mask)


@package_only
class Filters(unittest.TestCase):
    def test_a_call_keeps_the_settings_that_it_began_with(self):
        src, bilateral = picture((100, 100), np.float32), fb.createFastBilateralFilter(9, 1, 3)
        tables = [np.linspace(1, 0, length) for length in (20, 2000)]
        allowed = []
        for table in tables:
            bilateral.setRangeTable(table)
            allowed.append(bilateral.filter(src).tobytes())
        with ThreadPoolExecutor(2) as pool:
            calls = [pool.submit(bilateral.filter, src) for _ in range(40)]
            while not calls[-1].done():
                tables.reverse()
                bilateral.setRangeTable(tables[0])
                bilateral.clear()
        for call in calls:
            self.assertTrue(call.result().tobytes() in allowed)
