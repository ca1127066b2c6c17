// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_PERF_KERNELS_HARNESS_HPP
#define OPENCV_FASTBILATERAL_PERF_KERNELS_HARNESS_HPP

// Each case runs once for each instruction set that the CPU has, as in "pairs/gray/AVX2".

#include "precomp.hpp"

#include "support/scratch.hpp"

#include <benchmark/benchmark.h>

#include <functional>
#include <string>

namespace cv::ximgproc::fbf {

// The case must fetch its kernels when it runs, since they follow the instruction set. Returns true,
// so that it can initialise a constant.
bool addCase(const std::string& name, const std::function<void(benchmark::State&)>& body);

// Reports the time for each of `count` things, such as taps, that one iteration does.
inline void reportTimePer(benchmark::State& state, const char* thing, double count)
{
    state.counters[std::string("per_") + thing] = benchmark::Counter(
        count, benchmark::Counter::kIsIterationInvariantRate | benchmark::Counter::kInvert);
}

// Aligned values, drawn from low to high.
template <typename T>
T* takeRandom(Scratch& scratch, size_t count, double low, double high)
{
    RNG random(count);
    T* values = scratch.take<T>(count);
    for (size_t i = 0; i < count; ++i)
        values[i] = saturate_cast<T>(random.uniform(low, high));
    return values;
}

} // namespace cv::ximgproc::fbf

#endif
