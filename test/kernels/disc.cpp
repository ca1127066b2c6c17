// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "twins.hpp"

#include "engines/disc/disc_rows.hpp"
#include "engines/disc/fixed_recipe.hpp"
#include "range/fits/fit_cache.hpp"

namespace cv::ximgproc::fbf {
namespace {

int cosineTwin(short phase)
{
    const int x = std::clamp(2 * ((1 << 14) - std::abs(int{phase})), -32767, 32767);
    const int square = product15(x, x);
    const int inner = FixedSine::kThird + product15(square, FixedSine::kFifth);
    return product15(x, FixedSine::kFirst + product15(square, inner));
}

class DiscKernel : public Twin
{
protected:
    static constexpr int kHeld = 192;

    template <typename T>
    void checkTerms()
    {
        const DiscKernels<T> kernels = discKernels<T>();
        T* guide = draw<T>(kHeld, -100, 100);
        guide[7] = kMissing<T>;
        T* terms = zeros<T>(2 * kHeld);
        kernels.makeTerms({guide, 3, T(1 / 64.0), true, kHeld}, terms);
        const T* values = draw<T>(kHeld, -1, 1);
        T* products = zeros<T>(2 * kHeld);
        kernels.multiply(terms, nullptr, 0, 0.25, kHeld, false, products);
        kernels.multiply(terms, values, 0.5, 2, kHeld, true, products);
        for (int i = 0; i < 2 * kHeld; ++i)
        {
            const int x = i % kHeld;
            const double angle = 2 * CV_PI * (guide[x] - 3.0) / 64;
            ASSERT_NEAR(terms[i],
                        x == 7      ? 0
                        : i < kHeld ? std::cos(angle)
                                    : std::sin(angle),
                        kRounding<T>)
                << i;
            ASSERT_NEAR(products[i], terms[i] * (0.25 + 2 * (values[x] - 0.5)), kRounding<T>) << i;
        }
    }

    template <typename T>
    void checkBlur(int radius)
    {
        const Job job = jobFor(2 * radius + 1, 30, radius);
        const DiscWindow window(job, job.footprint(radius));
        DiscRows<T> rows(window, window.weights, window.weights, kHeld, scratch);
        std::vector<const T*> terms;
        for (int y = -radius; y <= radius; ++y)
            std::copy_n(terms.emplace_back(draw<T>(2 * kHeld, -1, 1)), 2 * kHeld, rows.advance());
        const T* own = terms[radius] + radius;
        const HarmonicSums<T> sums{own, 0.5, -2, zeros<T>(kHeld), zeros<T>(kHeld)};
        rows.addBlurred(discKernels<T>(), kHeld, 64, sums);

        for (int x = 0; x < 64; ++x)
        {
            Point2d blurred;
            for (int dy = -radius; dy <= radius; ++dy)
                for (int dx = -radius; dx <= radius; ++dx)
                    if (const T* term = terms[radius + dy] + radius + x + dx;
                        dx * dx + dy * dy <= radius * radius)
                        blurred += std::exp2(-job.decayAt(0, dx * dx + dy * dy)) *
                                   Point2d(term[0], term[kHeld]);
            const Point2d centre(own[x], own[kHeld + x]);
            ASSERT_NEAR(sums.kernelSums[x], 0.5 * centre.dot(blurred),
                        kRounding<T> * window.weight);
            ASSERT_NEAR(sums.momentSums[x], -2 * centre.cross(blurred),
                        kRounding<T> * window.weight);
        }
    }

    template <typename T>
    void checkDivision()
    {
        T* guide = zeros<T>(kHeld);
        guide[5] = kMissing<T>;
        const T* weights = draw<T>(kHeld, -0.1, 1);
        const T* sums = draw<T>(kHeld, -1, 1);
        const T* source = draw<T>(kHeld, -1, 1);
        T* changes = zeros<T>(kHeld);
        std::vector<int> doubtful(kHeld + 1);
        doubtful.resize(discKernels<T>().divide(guide, weights, sums, source, 0.5, 0.125, T(0.03),
                                                kHeld, changes, doubtful.data()));
        std::vector<int> expected;
        for (int x = 0; x < kHeld; ++x)
        {
            const double change =
                x == 5 ? 0 : sums[x] / std::max<double>(weights[x], 0.125) - (source[x] - 0.5);
            ASSERT_NEAR(changes[x], change, kRounding<T>);
            if (x != 5 && weights[x] <= 0.125 + 0.03 * std::abs(change))
                expected.push_back(x);
        }
        EXPECT_EQ(doubtful, expected);
    }

    // Runs the kernels as a tile does, for one row of a guide that is [row][kHeld].
    std::pair<short*, short*> fixedSums(const FixedDiscRecipe& recipe, const float* guide)
    {
        const FixedDiscKernels kernels = fixedDiscKernels();
        const int radius = recipe.window.margin();
        DiscRows<short> rows(recipe.window, recipe.down, recipe.across, kHeld, scratch);
        auto* phases = zeros<short>(kHeld);
        const std::pair sums(zeros<short>(kHeld), zeros<short>(kHeld));
        for (int k = 0; k < static_cast<int>(recipe.kernelFactors.size()); ++k)
        {
            for (int y = 0; y <= 2 * radius; ++y)
            {
                kernels.makePhases(
                    {guide + y * kHeld, 127.5, static_cast<float>(1 / recipe.period), false, kHeld},
                    phases, nullptr);
                kernels.makeTerms(phases, nullptr, k, kHeld, rows.advance());
            }
            rows.addBlurred(kernels, kHeld, 64,
                            {rows.middle() + radius, asFactor<short>(recipe.kernelFactors[k]),
                             asFactor<short>(recipe.momentFactors[k]), sums.first, sums.second});
        }
        return sums;
    }
};

TEST_F(DiscKernel, FixedTermsOfEveryPhase)
{
    constexpr int kCount = 1 << 16;
    auto* phases = zeros<short>(kCount);
    auto* terms = zeros<short>(2 * kCount);
    for (int i = 0; i < kCount; ++i)
        phases[i] = static_cast<short>(i);
    for (const int harmonic : {1, 2, 31})
    {
        fixedDiscKernels().makeTerms(phases, nullptr, harmonic, kCount, terms);
        for (int i = 0; i < 2 * kCount; ++i)
        {
            const auto phase = static_cast<short>(i * harmonic - (i < kCount ? 0 : 1 << 14));
            ASSERT_EQ(terms[i], cosineTwin(phase)) << phase;
            ASSERT_NEAR(terms[i], FixedSine::kAmplitude * std::cos(CV_PI * phase / 0x1p15),
                        FixedSine::kError)
                << phase;
        }
    }
}

TEST_F(DiscKernel, PhasesAreRoundedAndMissingPixelsHaveNoTerms)
{
    auto* guide = draw<float>(kHeld, -500, 500);
    guide[9] = kMissing<float>;
    auto* phases = zeros<short>(kHeld);
    auto* present = zeros<short>(kHeld);
    auto* terms = zeros<short>(2 * kHeld);
    fixedDiscKernels().makePhases({guide, 0, 0x1p-9F, true, kHeld}, phases, present);
    fixedDiscKernels().makeTerms(phases, present, 1, kHeld, terms);
    for (int x = 0; x < kHeld; ++x)
    {
        ASSERT_EQ(present[x], x == 9 ? 0 : -1);
        ASSERT_EQ(terms[x], x == 9 ? 0 : cosineTwin(static_cast<short>(cvRound(guide[x] * 128))));
    }
    EXPECT_EQ(terms[kHeld + 9], 0);
}

// Flat rows fill every sum the most, and two levels put the same rounding into every term.
TEST_F(DiscKernel, FixedSumsStayWithinTheErrorsOfTheRecipe)
{
    FitCache fits;
    for (int trial = 0; trial < 36; ++trial)
    {
        const int radius = std::array{2, 7, 12, kMaxFixedDiscRadius}[trial % 4];
        const Job job =
            jobFor(2 * radius + 1, rng.uniform(20.0, 200.0), trial % 8 < 4 ? 1e3 : radius);
        const Budget budget(job, 0);
        const FixedDiscRecipe recipe(job, budget,
                                     fits.fit(budget.fitRequest(job, roundingNoise(false))),
                                     job.footprint(radius), 0);
        const int count = kHeld * (2 * radius + 1);
        auto* guide = draw<float>(count, 0, 255);
        const std::array levels{guide[0], guide[trial % 3]};
        for (int i = 0; trial % 3 < 2 && i < count; ++i)
            guide[i] = levels[i % 7 == 0];
        const auto [kernelSums, momentSums] = fixedSums(recipe, guide);

        const double unit = recipe.division.floor / recipe.trust.floor;
        const double kernelError = recipe.trust.slope * budget.error;
        const double momentError = (recipe.trust.floor - 0.999 * kernelError) * budget.error;
        for (int x = 0; x < 64; x += 1 + radius / 8)
        {
            const float* centre = guide + radius * kHeld + radius + x;
            Vec2d sums;
            for (int i = 0, side = 2 * radius + 1; i < side * side; ++i)
            {
                const Point step(i % side - radius, i / side - radius);
                const double difference = centre[step.y * kHeld + step.x] - double{*centre};
                if (step.dot(step) <= radius * radius)
                    sums += std::exp2(-job.decayAt(0, step.dot(step))) * job.kernel(difference) /
                            recipe.window.weight * Vec2d(1, difference);
            }
            ASSERT_NEAR(kernelSums[x] / unit, sums[0], kernelError) << trial;
            ASSERT_NEAR(momentSums[x] * recipe.division.ratio / unit, sums[1], momentError)
                << trial;
        }
    }
}

TEST_F(DiscKernel, FixedDivision)
{
    const short* kernelSums = draw<short>(kHeld, -32768, 32767);
    const short* momentSums = draw<short>(kHeld, -32768, 32767);
    auto* present = zeros<short>(kHeld);
    std::fill_n(present + 1, kHeld - 1, short{-1});
    auto* changes = zeros<float>(kHeld);
    std::vector<int> doubtful(kHeld + 1);
    doubtful.resize(fixedDiscKernels().divide({3, 500, 900}, present, kernelSums, momentSums, kHeld,
                                              changes, doubtful.data()));
    std::vector<int> expected;
    for (int x = 0; x < kHeld; ++x)
    {
        const double change = x == 0 ? 0 : 3.0 * momentSums[x] / std::max<int>(kernelSums[x], 500);
        ASSERT_NEAR(changes[x], change, 1e-4);
        if (x > 0 && kernelSums[x] <= 500 + 900 * std::abs(change))
            expected.push_back(x);
    }
    EXPECT_EQ(doubtful, expected);
}

TEST_F(DiscKernel, InFloatAndDouble)
{
    checkTerms<float>();
    checkTerms<double>();
    checkDivision<float>();
    checkDivision<double>();
    for (const int radius : {1, 5, 40})
    {
        checkBlur<float>(radius);
        checkBlur<double>(radius);
    }
}

} // namespace
} // namespace cv::ximgproc::fbf
