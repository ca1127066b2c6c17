// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "harness.hpp"

#include "engines/pairs/pair_kernels.hpp"

namespace cv::ximgproc::fbf {
namespace {

constexpr int kWidth = 256;

template <typename T>
PairPass<T> randomPass(Scratch& scratch, int channels, double largest, const T* spatial)
{
    const auto row = [&] {
        return takeRandom<T>(scratch, (2 * channels + 1) * kPairPlane, 0, largest);
    };
    // The upper row is shifted, as in most passes.
    return {row() + 1, row() + 1, {row(), row(), row(), row()}, spatial};
}

FixedFormat formatOf(int channels, bool inSteps)
{
    FixedFormat format;
    format.shape = {channels, channels, false, false};
    format.inSteps = inSteps;
    format.gaussian = FixedGaussian(17, 64);

    return format;
}

void addFixedPairs(benchmark::State& state, int channels, bool inSteps)
{
    Scratch scratch;
    const FixedFormat format = formatOf(channels, inSteps);
    const std::vector<short> peaks(kMaxPassRows, FixedGaussian::peakAt(0));
    const PairPass<short> pass = randomPass(scratch, channels, 4000, peaks.data());
    const auto addPairs = fixedPairKernels(format).addPairs[kMaxPassRows - 1];
    while (state.KeepRunning())
        addPairs(format, pass, kWidth);
    reportTimePer(state, "tap", 2 * kMaxPassRows * kWidth);
}

void addFloatPairs(benchmark::State& state, int channels)
{
    Scratch scratch;
    const FloatPairKernels kernels = floatPairKernels({channels, channels, false, false});
    const std::vector<float> decays(kMaxPassRows, kernels.decayOffset);
    const PairPass<float> pass = randomPass(scratch, channels, 1, decays.data());
    while (state.KeepRunning())
        kernels.addPairs[kMaxPassRows - 1](1, pass, kWidth);
    reportTimePer(state, "tap", 2 * kMaxPassRows * kWidth);
}

void loadAndFinish(benchmark::State& state, int channels)
{
    Scratch scratch;
    const FixedFormat format = formatOf(channels, true);
    const FixedPairKernels kernels = fixedPairKernels(format);
    auto* pixels = takeRandom<uchar>(scratch, size_t{kWidth} * channels, 0, 255);
    auto* row = scratch.takeZeros<short>((2 * channels + 1) * kPairPlane);
    auto* upperSums = scratch.takeZeros<short>((channels + 1) * kPairPlane);
    int* doubtful = scratch.take<int>(kWidth + 1);
    while (state.KeepRunning())
    {
        kernels.load(pixels, channels, kWidth, format.guideScale, row);
        kernels.finish(format, row, upperSums, nullptr, kWidth, Range(0, kWidth), pixels, doubtful);
    }
    reportTimePer(state, "pixel", kWidth);
}

[[maybe_unused]] const bool kAdded = [] {
    for (const int channels : {1, 3})
    {
        const std::string name = channels == 1 ? "pairs/gray/" : "pairs/colour/";
        addCase(name + "in_steps", [=](auto& state) { addFixedPairs(state, channels, true); });
        addCase(name + "scaled", [=](auto& state) { addFixedPairs(state, channels, false); });
        addCase(name + "float", [=](auto& state) { addFloatPairs(state, channels); });
        addCase(name + "bytes_in_and_out", [=](auto& state) { loadAndFinish(state, channels); });
    }
    return true;
}();

} // namespace
} // namespace cv::ximgproc::fbf
