// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "twins.hpp"

#include "engines/fill/fill_kernels.hpp"
#include "engines/taps/weigher.hpp"

namespace cv::ximgproc::fbf {
namespace {

constexpr int kStride = 96;

struct Shape
{
    int guide;
    int source;
    bool joint;
    bool euclidean;
};

class TapKernel : public Twin
{
protected:
    // Calls check(job) for each loop that there is, and for some that only the general one serves.
    template <typename Check>
    void forEachJob(const Check& check)
    {
        const Shape shapes[] = {{1, 1, false, false}, {2, 2, false, false}, {3, 3, false, false},
                                {4, 4, false, false}, {3, 3, false, true},  {1, 1, true, false},
                                {1, 3, true, false},  {3, 1, true, false},  {3, 3, true, false},
                                {3, 1, true, true},   {5, 2, true, true}};
        Job job = jobFor(0, 1, 2);
        job.kernel.table = {1, 0.8, 0.1};
        for (const Shape& shape : shapes)
        {
            job.pixels.guide.channels = Range(0, shape.guide);
            job.pixels.source.channels = Range(0, shape.source);
            job.pixels.joint = shape.joint;
            job.euclidean = shape.euclidean;
            for (job.kernel.shape = 0; job.kernel.shape <= FBF_RANGE_TABLE; ++job.kernel.shape)
                check(job);
        }
    }

    template <typename T>
    static double rangeWeight(const Job& job, const T* a, ptrdiff_t aStride, const T* b)
    {
        std::vector<double> steps(job.pixels.guide.channels.size());
        for (size_t c = 0; c < steps.size(); ++c)
            steps[c] = double{a[c * aStride]} - b[c * kStride];
        return job.kernel(norm(steps, job.euclidean ? NORM_L2 : NORM_L1));
    }

    template <typename T>
    static double toleranceOf(Precision precision)
    {
        return precision == Precision::Fine ? kFineError : 10 * kRounding<T>;
    }

    // Every weight that matters has its relative error, and the rest are between zero and that.
    template <typename T>
    void checkWeights(Precision precision)
    {
        const Weigher<T> weigher(jobFor(0, 1, 2), precision);
        T* neighbours = zeros<T>(kRowAlignment);
        T* decays = zeros<T>(kRowAlignment);
        std::fill_n(decays + 1, kRowAlignment - 1, T(kNoWeight));
        const int offsets[] = {0, kNeighbourRun};
        const auto weightAt = [&](T distance) {
            const T centre = 0;
            double sums[2] = {};
            neighbours[0] = distance;
            weigher.addNeighbours(
                &centre, {neighbours, kRowAlignment, offsets, kRowAlignment, decays, 0}, sums);
            return sums[0];
        };
        for (int i = -40000; i <= 40000; ++i)
        {
            const double exponent = std::pow(i / 4096.0, 2) / 2;
            const double exact = std::exp(-exponent);
            // The polynomial's error is constant, and the exponent's rounding grows with it.
            const double relative =
                precision == Precision::Fine ? kFineError : kRounding<T> * (1 + exponent) / 8;
            ASSERT_NEAR(weightAt(T(i) / 4096), exact,
                        relative * exact + (sizeof(T) == 4 ? 0x1p-58 : 0))
                << i;
        }
        for (const T far : {T(30), T(1e15), kMissing<T>, -2 * kMissing<T>})
            EXPECT_EQ(weightAt(far), 0) << far;
    }

    template <typename T>
    void checkSums(const Job& job, Precision precision)
    {
        const Weigher<T> weigher(job, precision);
        const int channels = job.pixels.source.channels.size();
        const T* values = draw<T>(kStride * job.pixels.planes(), 0, 1);
        const T* decays = draw<T>(kRowAlignment, 0, 3);
        std::vector<Tap<T>> taps(kRowAlignment);
        for (int i = 0; i < kRowAlignment; ++i)
            taps[i] = weigher.tap(i < kNeighbourRun ? 3 + i : 20 + i, decays[i]);
        T* changes = zeros<T>(kStride * (channels + 1));
        weigher.average(values, kStride, 32, taps, changes, kStride);

        for (int x = 0; x < 32; ++x)
        {
            std::vector<T> centre(job.pixels.planes());
            for (size_t plane = 0; plane < centre.size(); ++plane)
                centre[plane] = values[plane * kStride + x];
            const int offsets[] = {taps[0].offset, taps[kNeighbourRun].offset};
            std::vector<double> alone(channels + 1);
            weigher.addNeighbours(centre.data(),
                                  {values + x, kStride, offsets, kRowAlignment, decays, 0},
                                  alone.data());

            for (int c = 0; c < channels; ++c)
            {
                const T* source = values + (job.pixels.firstSourcePlane() + c) * kStride + x;
                Vec2d sums;
                for (int i = 0; i < kRowAlignment; ++i)
                    sums += std::exp2(-double{decays[i]}) *
                            rangeWeight(job, centre.data(), 1, values + x + taps[i].offset) *
                            Vec2d(1, double{source[taps[i].offset]} - *source);
                const double tolerance = toleranceOf<T>(precision) * (1 + sums[0]);
                ASSERT_NEAR(alone[0], sums[0], tolerance);
                ASSERT_NEAR(alone[1 + c], sums[1], tolerance);
                ASSERT_NEAR(changes[channels * kStride + x], 1 + sums[0], tolerance);
                ASSERT_NEAR(changes[c * kStride + x], sums[1] / (1 + sums[0]),
                            toleranceOf<T>(precision));
            }
        }
    }

    // More columns than the kernel takes at once, in the whole Gaussian, a disc and a square.
    template <typename T>
    void checkFill(const Job& job, Precision precision, int window)
    {
        const Weigher<T> weigher(job, precision);

        const FillWeighing<T> weighing{weigher.weighing(), 0x1p-6, T(window > 0 ? 81 : 0),
                                       window == 2,        1,      2};
        const int planes = job.pixels.planes();
        const int guides = job.pixels.guide.channels.size();
        T* values = draw<T>(kStride * planes * 5, 0, 1);
        values[20] = values[kStride * planes + 33] = kMissing<T>;
        const KnownPixels<T> known{values, kStride, kStride * planes, 37, 5, -2, -3, 0.5};
        T* batch = draw<T>(kBatchSize * (kValueSums + planes), 0, 1);
        for (int lane = 0; lane < kBatchSize; ++lane)
        {
            batch[kHoleX * kBatchSize + lane] = T(3 * lane);
            batch[kHoleY * kBatchSize + lane] = T(lane % 7 * 3);
            batch[kLeastDecay * kBatchSize + lane] = kNoneFound;
            batch[kBaseDecay * kBatchSize + lane] = 0;
        }
        const std::vector<T> before(batch, batch + kBatchSize * (kValueSums + planes));
        fillKernels<T>(weighing.range.shape).add(weighing, known, {batch, kBatchSize, kBatchSize});

        for (int lane = 0; lane < kBatchSize; ++lane)
        {
            double least = kNoneFound;
            Vec2d sums(before[kWeightSum * kBatchSize + lane],
                       before[kValueSums * kBatchSize + lane]);
            for (int i = 0; i < 37 * 5; ++i)
            {
                const Point step =
                    Point(i % 37 - 2, i / 37 * 2 - 3) - Point(3 * lane, lane % 7 * 3);
                const T* pixel = values + i / 37 * known.rowStride + i % 37;
                const bool outside = window == 2 ? std::max(std::abs(step.x), std::abs(step.y)) > 9
                                                 : window == 1 && step.dot(step) > 81;
                if (outside || *pixel == kMissing<T>)
                    continue;
                const double decay = step.dot(step) / 64.0 + 0.5;
                const T* hole = batch + (kValueSums + planes - guides) * kBatchSize + lane;
                least = std::min(least, decay);
                sums += std::exp2(-decay) *
                        (rangeWeight(job, hole, kBatchSize, pixel) + kFillFloor) *
                        Vec2d(1, pixel[guides * kStride]);
            }
            ASSERT_EQ(batch[kLeastDecay * kBatchSize + lane], least);
            ASSERT_NEAR(batch[kWeightSum * kBatchSize + lane], sums[0],
                        toleranceOf<T>(precision) * sums[0] + kRounding<T>);
            ASSERT_NEAR(batch[kValueSums * kBatchSize + lane], sums[1],
                        toleranceOf<T>(precision) * sums[0] + kRounding<T>);
        }
    }
};

TEST_F(TapKernel, GaussianWeights)
{
    checkWeights<float>(Precision::Fine);
    checkWeights<float>(Precision::Full);
    checkWeights<double>(Precision::Full);
}

// The first batch needs no weight, and stops after one group. The second takes every tap.
TEST_F(TapKernel, EnlargesARow)
{
    constexpr int kTaps = 3 * kTapGroup;
    constexpr int kCount = 2 * kBatchSize;
    for (const int guides : {1, 3})
    {
        float* known = draw<float>(kStride * (guides + 2), 0, 1);
        float* floors = known + (guides + 1) * kStride;
        for (int x = 0; x < kStride; ++x)
        {
            const bool missing = x % 7 == 3 || x >= 28;
            floors[x] = missing ? 0 : static_cast<float>(kFillFloor);
            for (int c = 0; missing && c < guides; ++c)
                known[c * kStride + x] = kMissing<float>;
        }
        float* guide = draw<float>(kStride * guides, 0, 1);
        guide[5] = kMissing<float>;
        const float* columns = draw<float>(kStride, 0.5, 1);
        std::vector<LatticeTap> taps(kTaps);
        for (int i = 0; i < kTaps; ++i)
            taps[i] = {i, 2 * i, 1.0F / static_cast<float>(1 + i)};
        const float tails[] = {1, 1, 1};
        const float needs[] = {0, 0, 0, 1e9F, 1e9F, 0};
        float* means = zeros<float>(kCount);
        enlargeRowKernel(guides)(
            {known, kStride, guide, columns, taps.data(), tails, 3, needs, 2, 0.01F}, kCount,
            means);

        for (int x = 0; x < kCount; ++x)
        {
            Vec2d sums;
            for (int i = 0; i < (x < kBatchSize ? kTapGroup : kTaps); ++i)
            {
                double distance = 0;
                for (int c = 0; c < guides; ++c)
                    distance +=
                        std::abs(double{guide[c * kStride + x]} - known[c * kStride + x + i]);
                sums += (std::exp(-2 * distance * distance) + floors[x + i]) * taps[i].rowWeight *
                        columns[x + 2 * i] * Vec2d(1, known[guides * kStride + x + i]);
            }
            if (x == 5 || x >= 28)
                ASSERT_EQ(means[x], kMissing<float>) << x;
            else
                ASSERT_NEAR(means[x], sums[1] / sums[0], kFineError / 2) << x;
        }
    }
}

TEST_F(TapKernel, SumsOfEveryShape)
{
    forEachJob([&](const Job& job) {
        checkSums<float>(job, Precision::Fine);
        checkSums<float>(job, Precision::Full);
        checkSums<double>(job, Precision::Full);
    });
}

TEST_F(TapKernel, FillingOfEveryShape)
{
    forEachJob([&](const Job& job) {
        for (int window = 0; window < 3 && job.pixels.joint; ++window)
        {
            checkFill<float>(job, Precision::Fine, window);
            checkFill<float>(job, Precision::Full, window);
            checkFill<double>(job, Precision::Full, window);
        }
    });
}

} // namespace
} // namespace cv::ximgproc::fbf
