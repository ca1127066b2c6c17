// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "harness.hpp"

#include "engines/subsampled/byte_tables.hpp"

namespace cv::ximgproc::fbf {
namespace {

// A held tile of three planes, as large as the window of a sigmaSpace of 8.
constexpr int kWidth = 256;
constexpr int kReach = 24;
constexpr int kRow = 3 * kWidth + 64;

const schar* centreOfRandomTile(Scratch& scratch)
{
    const schar* values = takeRandom<schar>(scratch, size_t{kRow} * (2 * kReach + 1), -30, 30);
    return values + kReach * kRow + 16;
}

int randomOffset(RNG& random)
{
    const int row = random.uniform(-kReach, kReach + 1);
    return row * kRow + random.uniform(-8, 8);
}

void samplePatterns(benchmark::State& state, double sigma, bool hasMissing)
{
    constexpr int kSamples = 96;
    Scratch scratch;
    const schar* centres = centreOfRandomTile(scratch);
    const ByteTables tables(sigma, ByteSteps::ofPatterns(sigma));
    std::vector<ByteTap> taps;
    const BytePattern pattern = tables.encode(Pattern(kSamples, {0, Point(), 0}), taps);
    RNG random;
    for (ByteTap& tap : taps)
        for (int& offset : tap.offsets)
            offset = randomOffset(random);
    const BytePattern patterns[kPhases] = {pattern, pattern, pattern, pattern};
    // Where pixels may be missing, four narrower planes share the row.
    const int width = hasMissing ? kWidth * 3 / 4 : kWidth;
    const ByteWeighing weighing = tables.weighing(width, width / kPhases);
    const auto sample = byteKernels({3, tables.steps().quartered, false, hasMissing}).sample;
    auto* results = scratch.take<float>(size_t{4} * kByteSegment);
    while (state.KeepRunning())
        sample(weighing, centres, patterns, 1, results);
    reportTimePer(state, "sample", kSamples * kByteSegment);
}

void sampleCombs(benchmark::State& state, bool coarse)
{
    constexpr size_t kCombs = 48;
    constexpr double kSigma = 30;
    Scratch scratch;
    const schar* centre = centreOfRandomTile(scratch);
    const CombSet set{std::vector<CombSet::Comb>(kCombs),
                      std::vector<float>(kCombs * kByteCombLength)};
    const ByteTables tables(kSigma, ByteSteps::ofCombs(kSigma));
    std::vector<CoarseGroup> groups;
    std::vector<short> peaks;
    ByteCombs combs = coarse ? tables.encode(set, groups) : encodeFinely(set, kSigma, peaks);
    combs.planeStride = kWidth;
    RNG random;
    std::vector<int> offsets(kCombs);
    for (int& offset : offsets)
        offset = randomOffset(random);
    const ByteKernels kernels = byteKernels({3, false, tables.steps().quartered, false});
    const auto resample = coarse ? kernels.resampleCoarsely : kernels.resampleFinely;
    auto* results = scratch.take<float>(size_t{4} * kByteSegment);
    while (state.KeepRunning())
        resample(combs, centre, offsets.data(), results);
    reportTimePer(state, "sample", kCombs * kByteCombLength);
}

[[maybe_unused]] const bool kAdded = [] {
    addCase("subsampled/patterns", [](auto& state) { samplePatterns(state, 30, false); });
    addCase("subsampled/patterns_quartered", [](auto& state) { samplePatterns(state, 75, false); });
    addCase("subsampled/patterns_with_holes", [](auto& state) { samplePatterns(state, 30, true); });
    addCase("subsampled/coarse_combs", [](auto& state) { sampleCombs(state, true); });
    addCase("subsampled/fine_combs", [](auto& state) { sampleCombs(state, false); });
    return true;
}();

} // namespace
} // namespace cv::ximgproc::fbf
