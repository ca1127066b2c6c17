// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "harness.hpp"

#include "blur/blur.hpp"
#include "engines/terms/term_kernels.hpp"

#include <numeric>

namespace cv::ximgproc::fbf {

namespace {

constexpr int kLength = 64;
constexpr ptrdiff_t kPixels = kLength * kBundle;
constexpr ptrdiff_t kStride = kPixels + kBundle;
constexpr int kTerms = 2 * kGroupTerms;

void makeTerms(benchmark::State& state, bool polynomial, bool gathers)
{
    Scratch scratch;
    const TermKernels<float> kernels = termKernels<float>();
    const TermBasis<float> basis{polynomial, kTerms, 0, 1,
                                 takeRandom<float>(scratch, kTerms * kTerms, -1, 1)};
    const float* guide = takeRandom<float>(scratch, kPixels, -1, 1);
    auto* terms = takeRandom<float>(scratch, kStride * kGroupTerms, -1, 1);
    auto* sums = scratch.takeZeros<float>(2 * kStride);
    while (state.KeepRunning())
    {
        if (gathers)
            kernels.gather(basis, kGroupTerms, guide, terms, kStride, kPixels, sums,
                           sums + kStride);
        else
            kernels.expand(basis, kGroupTerms, guide, {}, kPixels, false, terms, kStride);
    }
    reportTimePer(state, "term", kPixels * kGroupTerms);
}

void transpose(benchmark::State& state)
{
    Scratch scratch;
    const TermKernels<float> kernels = termKernels<float>();
    const float* from = takeRandom<float>(scratch, kPixels, -1, 1);
    auto* to = scratch.take<float>(kPixels);
    while (state.KeepRunning())
        for (ptrdiff_t x = 0; x < kLength; x += kBundle)
            kernels.transpose(from + x, kLength, to + x * kBundle);
    reportTimePer(state, "value", kPixels);
}

void blurLines(benchmark::State& state, int kind)
{
    Scratch scratch;
    const Blur<float> blur(kind, 3, 12);
    std::vector<int> at(kLength + 2 * blur.margin());
    std::iota(at.begin(), at.end(), 0);
    const Lines<float> lines{takeRandom<float>(scratch, at.size() * kBundle, -1, 1),
                             at.data() + blur.margin(), kLength, blur.margin()};
    auto* result = scratch.take<float>(kPixels);
    while (state.KeepRunning())
        blur.apply(lines, result);
    reportTimePer(state, "value", kPixels);
}

[[maybe_unused]] const bool kAdded = [] {
    for (const bool polynomial : {false, true})
    {
        const std::string name = polynomial ? "terms/polynomial/" : "terms/fourier/";
        addCase(name + "expand", [=](auto& state) { makeTerms(state, polynomial, false); });
        addCase(name + "gather", [=](auto& state) { makeTerms(state, polynomial, true); });
    }
    addCase("terms/transpose", transpose);
    addCase("blur/deriche", [](auto& state) { blurLines(state, FBF_BLUR_DERICHE); });
    addCase("blur/young", [](auto& state) { blurLines(state, FBF_BLUR_YOUNG); });
    addCase("blur/box", [](auto& state) { blurLines(state, FBF_BLUR_BOX); });
    addCase("blur/fir", [](auto& state) { blurLines(state, FBF_BLUR_FIR); });
    return true;
}();

} // namespace

} // namespace cv::ximgproc::fbf
