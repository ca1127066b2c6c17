// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "harness.hpp"

#include "engines/disc/disc_rows.hpp"
#include "engines/disc/fixed_kernels.hpp"

namespace cv::ximgproc::fbf {
namespace {

constexpr int kHeld = 192;

template <typename T, typename Kernels>
void blur(benchmark::State& state, const Kernels& kernels, int radius)
{
    Job job;
    job.pixels.frames.resize(1);
    job.sigmaSpace = radius;
    const DiscWindow window(job, job.footprint(radius));
    const std::vector<double> weights(radius + 1, 0.01);
    Scratch scratch;
    DiscRows<T> rows(window, weights, weights, kHeld, scratch);
    for (int row = 0; row <= 2 * radius; ++row)
        std::fill_n(rows.advance(), 2 * kHeld, T(1));
    const HarmonicSums<T> sums{rows.middle() + radius, asFactor<T>(0.5), asFactor<T>(0.5),
                               scratch.takeZeros<T>(kHeld), scratch.takeZeros<T>(kHeld)};
    while (state.KeepRunning())
        rows.addBlurred(kernels, kHeld, kHeld - kDiscBlock, sums);
    reportTimePer(state, "pixel", kHeld - kDiscBlock);
}

void makeFloatTerms(benchmark::State& state)
{
    Scratch scratch;
    const TermRow<float> row{takeRandom<float>(scratch, kHeld, 0, 255), 128, 0.01F, false, kHeld};
    auto* terms = scratch.take<float>(2 * kHeld);
    const DiscKernels<float> kernels = discKernels<float>();
    while (state.KeepRunning())
        kernels.makeTerms(row, terms);
    reportTimePer(state, "pixel", kHeld);
}

void makeFixedTerms(benchmark::State& state)
{
    Scratch scratch;
    const short* phases = takeRandom<short>(scratch, kHeld, -32768, 32767);
    auto* terms = scratch.take<short>(2 * kHeld);
    const FixedDiscKernels kernels = fixedDiscKernels();
    while (state.KeepRunning())
        kernels.makeTerms(phases, nullptr, 3, kHeld, terms);
    reportTimePer(state, "pixel", kHeld);
}

[[maybe_unused]] const bool kAdded = [] {
    addCase("disc/float/terms", makeFloatTerms);
    addCase("disc/fixed/terms", makeFixedTerms);
    for (const int radius : {7, 12})
    {
        const std::string name = "/blur_radius_" + std::to_string(radius);
        addCase("disc/float" + name,
                [=](auto& state) { blur<float>(state, discKernels<float>(), radius); });
        addCase("disc/fixed" + name,
                [=](auto& state) { blur<short>(state, fixedDiscKernels(), radius); });
    }
    return true;
}();

} // namespace
} // namespace cv::ximgproc::fbf
