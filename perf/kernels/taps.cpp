// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

// The costs in src/engines/taps/cost.hpp are the AVX2 times of these cases.

#include "harness.hpp"

#include "engines/taps/tap_kernels.hpp"

namespace cv::ximgproc::fbf {
namespace {

template <typename T>
void average(benchmark::State& state, int kernel, Precision precision, int channels)
{
    constexpr int kWidth = 256;
    constexpr int kSide = 7;
    constexpr int kTableSize = 256;
    constexpr ptrdiff_t kStride = kWidth + kRowAlignment;
    Scratch scratch;
    const Weighing<T> weighing{{kernel, precision, false, channels, 0, channels},
                               1,
                               takeRandom<T>(scratch, kTableSize + 2, 0, 1),
                               kTableSize};
    const TapKernels<T> kernels = tapKernels<T>(weighing.shape);
    const T* rows = takeRandom<T>(scratch, kSide * channels * kStride, 0, 1);
    T* changes = scratch.take<T>((channels + 1) * kStride);
    std::vector<Tap<T>> taps;
    for (int i = 1; i < kSide * kSide; ++i)
        taps.push_back(
            {static_cast<int>(i / kSide * channels * kStride + i % kSide), kernels.decayOffset});
    while (state.KeepRunning())
        kernels.average(weighing, rows, kStride, kWidth, taps.data(), static_cast<int>(taps.size()),
                        changes, kStride);
    reportTimePer(state, "tap", static_cast<double>(taps.size()) * kWidth);
}

[[maybe_unused]] const bool kAdded = [] {
    for (const int channels : {1, 3})
    {
        const std::string name = channels == 1 ? "taps/gray/" : "taps/colour/";
        const auto add = [&](const char* variant, int kernel, Precision precision) {
            addCase(name + variant,
                    [=](auto& state) { average<float>(state, kernel, precision, channels); });
        };

        add("fine", FBF_RANGE_GAUSSIAN, Precision::Fine);
        add("full", FBF_RANGE_GAUSSIAN, Precision::Full);
        add("tukey", FBF_RANGE_TUKEY, Precision::Full);
        add("table", FBF_RANGE_TABLE, Precision::Full);
        addCase(name + "double", [=](auto& state) {
            average<double>(state, FBF_RANGE_GAUSSIAN, Precision::Full, channels);
        });
    }
    return true;
}();

} // namespace
} // namespace cv::ximgproc::fbf
