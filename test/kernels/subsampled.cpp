// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "twins.hpp"

#include "engines/subsampled/byte_tables.hpp"

namespace cv::ximgproc::fbf {
namespace {

constexpr int kPhaseStride = 256;
constexpr int kPlane = kPhases * kPhaseStride;

// The distance of a neighbour as the tables count it, and its weight from one of them.
int weightTwin(const schar* centre, int offset, int channels, const ByteSteps& steps,
               const uchar* table, int bias)
{
    int parts[4] = {};
    for (int c = 0; c < channels; ++c)
        parts[c] = std::abs(centre[c * kPlane + offset] - centre[c * kPlane]);
    const auto mean = [](int a, int b) { return (a + b + 1) / 2; };
    const int distance = steps.quartered ? mean(mean(parts[0], parts[1]), mean(parts[2], parts[3]))
                                         : parts[0] + parts[1] + parts[2] + parts[3];
    const bool missing = centre[channels * kPlane + offset] != 0;
    return table[(missing ? 255 : std::min(distance + bias, 255)) / steps.step % kTableSize];
}

class ByteKernel : public Twin
{
protected:
    // The planes of the channels, and that of the missing pixels. In each phase, 32 centres come first.
    // With a `difference`, their neighbours all have it in one channel, which fills the sums the most.
    schar* randomPlanes(int channels, double sigma, bool hasMissing, int difference)
    {
        schar* planes = difference == 0 && rng.uniform(0, 2) == 0
                            ? draw<schar>(5 * kPlane, -128, 127)
                            : draw<schar>(5 * kPlane, -sigma / 2, sigma / 2);
        for (int i = 0; difference != 0 && i < channels * kPlane; ++i)
            planes[i] = static_cast<schar>((difference > 0 ? -128 : 127) +
                                           (i < kPlane && i % kPhaseStride >= 32 ? difference : 0));
        for (int i = 0; i < kPlane; ++i)
            planes[channels * kPlane + i] = hasMissing && i % 11 == 3 ? -1 : 0;
        return planes;
    }

    // Calls check(shape, sigma, planes).
    template <typename Check>
    void forEachInput(const Check& check)
    {
        for (const double sigma : {2.0, 9.0, 29.0, 55.0, 120.0, 260.0})
        {
            for (int i = 0; i < 24; ++i)
            {
                const Scratch::Scope scope(scratch);
                const ByteShape shape{3 + i % 2, ByteSteps::ofPatterns(sigma).quartered,
                                      ByteSteps::ofCombs(sigma).quartered, i % 4 >= 2};
                const int size = std::min(cvCeil(sigma * (i - 7) / 10), 255);
                check(shape, sigma,
                      randomPlanes(shape.channels, sigma, shape.hasMissing,
                                   i < 8        ? 0
                                   : i % 3 == 0 ? -size
                                                : size));
            }
        }
    }
};

TEST_F(ByteKernel, SplitsAndDeals)
{
    for (const int count : {5, 16, 37})
    {
        for (const int ways : {2, 3, 4})
        {
            const ByteKernels kernels = byteKernels({std::max(ways, 3)});
            const uchar* pixels = draw<uchar>(ways * count, 0, 255);
            auto* planes = zeros<schar>(ways * count);
            if (ways > 2)
                kernels.split(pixels, count, planes, count);
            for (int i = 0; ways > 2 && i < ways * count; ++i)
                ASSERT_EQ(planes[i % ways * count + i / ways], pixels[i] - 128);
            if (ways == 3 || count < 16)
                continue;
            kernels.deal(reinterpret_cast<const schar*>(pixels), ways, count, planes);
            for (int i = 0; i < ways * count; ++i)
                ASSERT_EQ(static_cast<uchar>(planes[i % ways * count + i / ways]), pixels[i]);
        }
    }
}

TEST_F(ByteKernel, Patterns)
{
    forEachInput([&](const ByteShape& shape, double sigma, const schar* planes) {
        const ByteTables tables(sigma, ByteSteps::ofPatterns(sigma));
        std::vector<ByteTap> taps;
        const BytePattern pattern = tables.encode(Pattern(70, {0, Point(), -2}), taps);
        for (ByteTap& tap : taps)
            for (int& offset : tap.offsets)
                offset = rng.uniform(32, kPhaseStride - 32);
        const BytePattern patterns[kPhases] = {pattern, pattern, pattern, pattern};
        const ByteWeighing weighing = tables.weighing(kPlane, kPhaseStride);
        auto* results = zeros<float>(5 * kByteSegment);
        byteKernels(shape).sample(weighing, planes, patterns, 1234, results);

        // Each batch is rounded as it joins a total.
        const double roundings = 1.0 * pattern.count / weighing.batch + 2;
        for (int x = 0; x < kByteSegment; ++x)
        {
            const schar* centre = planes + x % kPhases * kPhaseStride + x / kPhases;
            const double weight = results[shape.channels * kByteSegment + x];
            if (centre[shape.channels * kPlane] != 0)
            {
                ASSERT_TRUE(weight == 1234 && results[x] == 0);
                continue;
            }
            const int c = x % 5 % shape.channels;
            Vec2d sums;
            for (const ByteTap& tap : taps)
            {
                const int offset = tap.offsets[x % kPhases];
                sums += weightTwin(centre, offset, shape.channels, tables.steps(), tap.weights,
                                   tap.bias & 255) *
                        Vec2d(centre[c * kPlane + offset] - centre[c * kPlane], 1);
            }
            ASSERT_NEAR(results[c * kByteSegment + x] * weight / pattern.units[0],
                        sums[0] * pattern.scales[0] / 0x1p15, roundings / 2)
                << sigma;
            ASSERT_NEAR((weight - 1) / pattern.units[1], sums[1] * pattern.scales[1] / 0x1p15,
                        roundings / 2)
                << sigma;
        }
    });
}

// There are more samples than one batch of 32-bit sums takes.
TEST_F(ByteKernel, Combs)
{
    constexpr int kCombs = 272;
    const CombSet set{std::vector<CombSet::Comb>(kCombs),
                      std::vector<float>(kCombs * kByteCombLength)};
    const int* offsets = draw<int>(kCombs, 32, kPhaseStride - 32);
    forEachInput([&](const ByteShape& shape, double sigma, const schar* centre) {
        const ByteTables tables(sigma, ByteSteps::ofCombs(sigma));
        std::vector<CoarseGroup> groups;
        std::vector<short> peaks;
        ByteCombs coarse = tables.encode(set, groups);
        ByteCombs fine = encodeFinely(set, sigma, peaks);
        coarse.planeStride = fine.planeStride = kPlane;
        auto* results = zeros<float>(5 * kByteSegment);
        byteKernels(shape).resampleCoarsely(coarse, centre, offsets, results);
        byteKernels(shape).resampleFinely(fine, centre, offsets, results + 1);

        Vec2d coarseSums(0, 1);
        Vec2d fineSums(0, 1);
        for (int i = 0; i < kCombs * kByteCombLength; ++i)
        {
            const int offset = offsets[i / kByteCombLength] + i % kByteCombLength;
            const Vec2d term(centre[offset] - centre[0], 1);
            const CoarseGroup& group = groups[i / kGroupSamples];
            const int at = i % kGroupSamples;
            const int pair = at / 2;
            coarseSums +=
                double{coarse.unit} * group.pairWeights[pair] *
                weightTwin(centre, offset, shape.channels, tables.steps(),
                           group.tables + at / kTableSize * kTableSize, group.biases[at]) *
                term;
            double distance = centre[shape.channels * kPlane + offset] != 0 ? HUGE_VAL : 0;
            for (int c = 0; c < shape.channels; ++c)
                distance += std::abs(centre[c * kPlane + offset] - centre[c * kPlane]);
            fineSums += std::exp(-std::pow(distance / sigma, 2) / 2) * term;
        }
        const float* weights = results + shape.channels * kByteSegment;
        ASSERT_NEAR(weights[0], coarseSums[1], 1e-5 * coarseSums[1]) << sigma;
        ASSERT_NEAR(results[0], coarseSums[0] / coarseSums[1], 1e-3) << sigma;
        const double allowed = FixedGaussian::relativeError(1) * fineSums[1] +
                               FixedGaussian::kAbsoluteError * kCombs * kByteCombLength;
        ASSERT_NEAR(weights[1], fineSums[1], allowed) << sigma;
        ASSERT_NEAR(results[1] * weights[1], fineSums[0], allowed * std::min(5 * sigma, 255.0))
            << sigma;
    });
}

} // namespace
} // namespace cv::ximgproc::fbf
