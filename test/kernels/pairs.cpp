// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "twins.hpp"

#include "engines/pairs/fixed_format.hpp"
#include "engines/taps/tap_kernels.hpp"

namespace cv::ximgproc::fbf {
namespace {

int stepsTwin(const FixedFormat& format, int distance)
{
    const FixedGaussian& gaussian = format.gaussian;
    return format.inSteps ? distance
                          : product15(std::min<int>(distance, gaussian.limit) * gaussian.multiplier,
                                      gaussian.fraction);
}

int weightTwin(int steps, int peak)
{
    const int root = std::max(peak - product15(steps, steps), 0);
    int weight = product15(root, root) + FixedGaussian::kLift;
    for (int i = 0; i < FixedGaussian::kSquarings; ++i)
        weight = product15(weight, weight);
    return weight;
}

constexpr int kWidth = 128;
const PairShape kShapes[] = {{1, 1},       {3, 3},       {4, 4},       {1, 1, true},
                             {1, 3, true}, {3, 1, true}, {3, 3, true}, {3, 3, false, true}};

class PairKernel : public Twin
{
protected:
    // The kernel's weight for each difference from `first` on.
    const short* weightsFrom(FixedFormat format, int first, short peak)
    {
        format.weightScale =
            32767; // leaves a weight under 2^14 as it is, and takes 1 from the rest
        auto* upper = zeros<short>(3 * kPairPlane);
        for (int x = 0; x < kMaxHeldWidth; ++x)
            upper[x] = static_cast<short>(first + x);
        fixedPairKernels(format).addPairs[0](
            format, {upper, upper + kPairPlane, {zeros<short>(3 * kPairPlane)}, &peak},
            kMaxHeldWidth);
        return upper + 2 * kPairPlane;
    }

    // `perSigma` is the difference that stands for one sigma.
    void checkEveryDifference(const FixedFormat& format, double perSigma, double decay)
    {
        const short peak = FixedGaussian::peakAt(decay);
        for (int first = -32768; first < 32768; first += kMaxHeldWidth)
        {
            const Scratch::Scope scope(scratch);
            const short* weights = weightsFrom(format, first, peak);
            for (int x = 0; x < kMaxHeldWidth; ++x)
            {
                const int weight = weightTwin(stepsTwin(format, std::abs(first + x)), peak);
                ASSERT_EQ(weights[x], product15(weight, 32767)) << first + x;

                // This is what fixed_bound.cpp assumes.
                const double sigmas = std::abs(first + x) / perSigma;
                const double exact = std::exp2(-decay) * std::exp(-sigmas * sigmas / 2);
                ASSERT_NEAR(weight / (0x1p15 * FixedGaussian::kUnit), exact,
                            FixedGaussian::relativeError(1) * exact + FixedGaussian::kAbsoluteError)
                    << first + x;
                ASSERT_TRUE(weight == 0 || sigmas < FixedGaussian::kReach) << first + x;
            }
        }
    }

    // Runs a pass over random rows. weigh(differences, row) gives the twin's weight, and term(weight,
    // difference) what it adds to a sum; the difference is null for the sum of weights.
    template <typename T, typename Run, typename Weigh, typename Term>
    void checkPass(const PairShape& shape, int rows, double largest, const Run& run,
                   const Weigh& weigh, const Term& term, double tolerance, bool mutual = true)
    {
        const int first = shape.joint ? shape.guide : 0;
        const int planes = first + shape.source;
        const auto row = [&] {
            T* values = zeros<T>((planes + shape.source + 2) * kPairPlane);
            for (int plane = 0; plane < planes; ++plane)
                std::copy_n(draw<T>(kWidth + 1, 0, largest), kWidth + 1,
                            values + plane * kPairPlane);
            return values;
        };
        T* upper = row() + 1;
        const PairPass<T> pass{
            upper, upper + planes * kPairPlane, {row(), row(), row(), row()}, nullptr};
        run(pass);
        for (int i = 0; i < kWidth * (shape.source + 1); ++i)
        {
            const int x = i % kWidth;
            const int c = i / kWidth;
            double total = 0;
            for (int r = 0; r < rows; ++r)
            {
                std::vector<double> differences(planes);
                for (int plane = 0; plane < planes; ++plane)
                    differences[plane] =
                        upper[plane * kPairPlane + x] - pass.lower[r][plane * kPairPlane + x];
                const std::vector<double> guide(differences.begin(),
                                                differences.begin() + shape.guide);
                const double added =
                    term(weigh(norm(guide, shape.euclidean ? NORM_L2 : NORM_L1), r),
                         c < shape.source ? &differences[first + c] : nullptr);
                ASSERT_NEAR(pass.lower[r][(planes + c) * kPairPlane + x], mutual ? added : 0,
                            tolerance * std::abs(added) + 1e-12);
                total += added;
            }
            ASSERT_NEAR(pass.upperSums[c * kPairPlane + x], total, tolerance * rows);
        }
    }
};

TEST_F(PairKernel, FixedWeightOfEveryDifference)
{
    FixedFormat format;
    format.inSteps = true;
    for (const double decay : {0.0, 0.004, 0.7, 3.3, 12.0, 100.0})
        checkEveryDifference(format, FixedGaussian::stepsPerSigma(), decay);

    format.inSteps = false;
    for (const auto& [sigma, scale] :
         {std::pair(0.15, 127), {3.0, 127}, {17.0, 64}, {75.0, 1}, {250.0, 20}})
    {
        format.gaussian = FixedGaussian(sigma, scale);
        checkEveryDifference(format, sigma * scale, 0.3);
    }
}

TEST_F(PairKernel, FixedPassesOfEveryShape)
{
    const short peaks[] = {FixedGaussian::peakAt(0), FixedGaussian::peakAt(1),
                           FixedGaussian::peakAt(2), FixedGaussian::peakAt(9)};
    for (const PairShape& shape : kShapes)
    {
        // The last two are the pass over another frame.
        const int passes = 2 * maxPassRows(shape.joint);
        for (int i = 0; i < passes + 2 && !shape.euclidean; ++i)
        {
            const bool mutual = i < passes;
            FixedFormat format;
            format.shape = shape;
            format.inSteps = i % 2 == 0 && hasStepKernels(shape);
            format.gaussian = FixedGaussian(40, 100);
            format.weightScale = 9000;
            for (const double largest : {3000, 32385})
                checkPass<short>(
                    shape, mutual ? i / 2 + 1 : kMaxPassRows, largest,
                    [&](PairPass<short> pass) {
                        pass.spatial = peaks;
                        const FixedPairKernels kernels = fixedPairKernels(format);
                        (mutual ? kernels.addPairs[i / 2] : kernels.addNeighbours)(format, pass,
                                                                                   kWidth);
                    },
                    [&](double distance, int row) {
                        return weightTwin(stepsTwin(format, cvRound(distance)), peaks[row]);
                    },
                    [&](int weight, const double* difference) {
                        return product15(weight, difference != nullptr ? cvRound(*difference)
                                                                       : format.weightScale);
                    },
                    0, mutual);
        }
    }
}

// Every difference, as a weight and as a product: the rounding is what fixed_bound.cpp assumes.
TEST_F(PairKernel, EveryDifferenceOfAQuantisedPlane)
{
    for (const double sigma : {1.0, 7.3, 30.0, 700.0, FixedGaussian::stepsPerSigma()})
    {
        FixedFormat format;
        format.quantised = true;
        format.gaussian = FixedGaussian(sigma, 1);
        for (int first = -32768; first < 32768; first += kMaxHeldWidth)
        {
            const Scratch::Scope scope(scratch);
            const short* weights = weightsFrom(format, first, FixedGaussian::peakAt(0));
            for (int x = 0; x < kMaxHeldWidth; ++x)
            {
                const double sigmas = (first + x) / sigma;
                const double exact = std::exp(-sigmas * sigmas / 2);
                ASSERT_NEAR(weights[x] / (0x1p15 * FixedGaussian::kUnit), exact,
                            FixedGaussian::relativeError(1) * exact +
                                FixedGaussian::kAbsoluteError + 1e-4 * (weights[x] >> 14))
                    << first + x;
                ASSERT_NEAR(weights[x - kPairPlane],
                            weights[x] * sigmas * FixedGaussian::stepsPerSigma() / 0x1p15,
                            0.5 + weights[x] / 0x1p15 + 0.2 * (weights[x] >> 14))
                    << first + x;
            }
        }
    }
}

TEST_F(PairKernel, QuantisesAndDivides)
{
    FixedFormat format;
    format.quantised = true;
    format.quantisation = {-3, 4000};
    format.missingMark = -700;
    format.centreWeight = 900;
    format.numerator = 40;
    format.floor = 2e4;
    format.slope = 300;
    format.enough = 1e9;
    float* values = draw<float>(kWidth, -3, 5);
    values[9] = kMissing<float>;
    short* row = draw<short>(3 * kPairPlane, -32768, 32767);
    short* upper = draw<short>(2 * kPairPlane, -32768, 32767);
    const FixedPairKernels kernels = fixedPairKernels(format);
    kernels.quantise(format, values, kWidth, row);

    std::vector<double> expected(kWidth);
    std::vector<int> light;
    for (int x = 0; x < kWidth; ++x)
    {
        ASSERT_NEAR(row[x], x == 9 ? -700 : (values[x] + 3.0) * 4000, 0.505);
        const double weight = 900 + static_cast<ushort>(row[2 * kPairPlane + x]) +
                              static_cast<ushort>(upper[kPairPlane + x]);
        expected[x] = x == 9 ? 0 : 40 * (row[kPairPlane + x] - upper[x]) / weight;
        if (x != 9 && weight < format.floor + format.slope * std::abs(expected[x]))
            light.push_back(x);
    }
    float* changes = zeros<float>(kWidth);
    std::vector<int> doubtful(kWidth + 1);
    doubtful.resize(
        kernels.finishChanges(format, row, upper, nullptr, kWidth, changes, doubtful.data()));
    EXPECT_EQ(doubtful, light);
    for (int x = 0; x < kWidth; ++x)
    {
        ASSERT_NEAR(changes[x], expected[x], 1e-6 * std::abs(expected[x]));
        ASSERT_TRUE(upper[x] == 0 && upper[kPairPlane + x] == 0 && row[kPairPlane + x] == 0 &&
                    row[2 * kPairPlane + x] == 0);
    }
}

TEST_F(PairKernel, FloatPassesOfEveryShape)
{
    for (const PairShape& shape : kShapes)
    {
        const FloatPairKernels kernels = floatPairKernels(shape);
        const float offset = kernels.decayOffset;
        const float decays[] = {offset, offset + 1, offset + 2, offset + 3};
        for (int rows = 1; rows <= maxPassRows(shape.joint); ++rows)
            checkPass<float>(
                shape, rows, 1,
                [&](PairPass<float> pass) {
                    pass.spatial = decays;
                    kernels.addPairs[rows - 1](2, pass, kWidth);
                },
                [](double distance, int row) {
                    return std::exp2(-row) * std::exp(-2 * distance * distance);
                },
                [](double weight, const double* difference) {
                    return weight * (difference != nullptr ? *difference : 1);
                },
                kFineError);
    }
}

TEST_F(PairKernel, FloatFinish)
{
    const float* lower = draw<float>(4 * kPairPlane, 0, 9);
    const float* upper = draw<float>(4 * kPairPlane, 0, 9);
    std::vector<float> lowerSums(lower, lower + 4 * kPairPlane);
    std::vector<float> upperSums(upper, upper + 4 * kPairPlane);
    auto* changes = zeros<float>(3 * kPairPlane);
    floatPairKernels({3, 3}).finish(lowerSums.data(), upperSums.data(), 3, kWidth, changes);
    for (int i = 0; i < 3 * kWidth; ++i)
    {
        const ptrdiff_t at = i / kWidth * kPairPlane + i % kWidth;
        const ptrdiff_t weight = 3 * kPairPlane + i % kWidth;
        ASSERT_NEAR(changes[at], (lower[at] - upper[at]) / (1 + lower[weight] + upper[weight]),
                    1e-5);
        ASSERT_TRUE(lowerSums[at] == 0 && upperSums[at] == 0 && lowerSums[weight] == 0 &&
                    upperSums[weight] == 0);
    }
}

// With sums of zero, a result is its pixel again, missing or not.
TEST_F(PairKernel, EveryLevelSurvivesItsPlaneAtEveryScale)
{
    constexpr int kCount = 256;
    const uchar* flags = draw<uchar>(kCount, -1e9, 1e9);
    for (int scale = 256; scale <= 127 * 256; scale += scale < 3 * 256 ? 256 : 7)
    {
        const Scratch::Scope scope(scratch);
        const int channels = std::array{1, 3, 4}[scale % 3];
        FixedFormat format;
        format.shape = {channels, channels};
        format.unscale = saturate_cast<short>(0x1p23 / scale);
        format.missingMark = -5000;
        std::vector<uchar> pixels(kCount * channels);
        for (int i = 0; i < kCount * channels; ++i)
            pixels[i] = static_cast<uchar>(i / channels + 85 * (i % channels));

        const FixedPairKernels kernels = fixedPairKernels(format);
        auto* row = zeros<short>((2 * channels + 1) * kPairPlane);
        kernels.load(pixels.data(), channels, kCount, scale, row);
        for (int x = 0; x < kCount; ++x)
            ASSERT_EQ(row[x], product15(x << 7, scale));
        kernels.markMissing(format, flags, kCount, row);
        std::vector<uchar> results(pixels.size());
        kernels.finish(format, row, zeros<short>((channels + 1) * kPairPlane), nullptr, kCount,
                       Range(0, kCount), results.data(), zeros<int>(kCount + 1));
        ASSERT_EQ(results, pixels) << scale;
    }
}

TEST_F(PairKernel, SpillsAndDividesTheLargestSums)
{
    FixedFormat format;
    format.unscale = 32767;
    format.centreWeight = 900;
    format.numerator = 40;
    format.floor = 2e4;
    format.slope = 300;
    format.enough = 1e9;
    const FixedPairKernels kernels = fixedPairKernels(format);
    auto* row = draw<short>(3 * kPairPlane, 0, 255);
    auto* upper = zeros<short>(2 * kPairPlane);
    int* spilled = zeros<int>(2 * kPairPlane);
    std::vector<Vec2d> totals(kWidth, Vec2d(0, format.centreWeight));
    for (int round = 0; round < 4; ++round)
    {
        short* sums = round % 2 == 0 ? row + kPairPlane : upper;
        std::copy_n(draw<short>(kWidth, -32768, 32767), kWidth, sums);
        const ushort* weights = draw<ushort>(kWidth, 0, 65535 >> round);
        for (int x = 0; x < kWidth; ++x)
        {
            sums[kPairPlane + x] = static_cast<short>(weights[x]);
            totals[x] += Vec2d(sums == upper ? -sums[x] : sums[x], weights[x]);
        }
        if (round < 2)
            kernels.spill(sums, 1, sums == upper, kWidth, spilled);
    }

    auto* results = zeros<uchar>(kWidth);
    std::vector<int> doubtful(kWidth + 1);
    doubtful.resize(kernels.finish(format, row, upper, spilled, kWidth, Range(0, kWidth), results,
                                   doubtful.data()));
    for (int x = 0; x < kWidth; ++x)
    {
        const double change = format.numerator * totals[x][0] / totals[x][1];
        ASSERT_NEAR(results[x], std::clamp(row[x] + change, 0.0, 255.0), 0.501) << x;
        // The kernel sees the change after its rounding, and adds half a level for that.
        const double margin = totals[x][1] - format.floor - format.slope * std::abs(change);
        const bool listed = std::binary_search(doubtful.begin(), doubtful.end(), x);
        ASSERT_TRUE(listed ? margin < format.slope : margin >= 0) << x;
    }
    EXPECT_GT(doubtful.size(), 0U);
    EXPECT_LT(doubtful.size(), size_t{kWidth});
}

// What fixed_format.cpp promises of the scales that it chooses: no sum wraps around, whatever the difference.
TEST_F(PairKernel, NoFormatLetsASumOverflow)
{
    int formats = 0;
    for (int trial = 0; trial < 200; ++trial)
    {
        Job job = jobFor(rng.uniform(3, 34), std::exp2(rng.uniform(0.0, 9.0)),
                         std::exp2(rng.uniform(0.0, 8.0)));
        job.square = trial % 3 == 0;
        job.pixels.joint = trial % 4 == 0;
        const Footprint footprint = job.footprint(HUGE_VAL);
        const PairSchedule schedule(job, footprint, fixedCapacity(job, footprint.margin));
        const std::optional<FixedFormat> format =
            fixedFormat(job, Budget(job, 0), {1, 1, job.pixels.joint}, schedule, 0);
        if (!format)
            continue;
        ++formats;
        for (int level = 0; level < 256; ++level)
        {
            const int steps = stepsTwin(
                *format, job.pixels.joint ? 0 : product15(level << 7, format->guideScale));
            Vec2i sums(0, format->centreWeight);
            for (const PairSchedule::Pass& pass : schedule.passes)
            {
                sums = pass.spillsUpper ? Vec2i() : sums;
                for (int row = 0; row < pass.rows; ++row)
                {
                    const int weight = weightTwin(steps, FixedGaussian::peakAt(pass.decays[row]));
                    sums += Vec2i(product15(weight, product15(level << 7, format->sourceScale)),
                                  product15(weight, format->weightScale));
                }
                ASSERT_TRUE(sums[0] <= 32767 && sums[1] <= 65535) << trial << ", " << level;
            }
        }
    }
    EXPECT_GT(formats, 100);
}

} // namespace
} // namespace cv::ximgproc::fbf
