// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

// The fits of the range kernel, against their papers.

#include "methods.hpp"

namespace opencv_test {
namespace {

constexpr int kFourier = FBF_METHOD_FOURIER;
constexpr int kPolynomial = FBF_METHOD_POLYNOMIAL;

Ptr<FastBilateralFilter> fitter(int method, int fit, double sigma, double tolerance, int order = 0,
                                int kernel = FBF_RANGE_GAUSSIAN)
{
    Options options{0, sigma};
    options.kernel = kernel;
    if (kernel == FBF_RANGE_TABLE)
        options.table = {1, 0.9, 0.5, 0.2};
    return Method{method, fit, FBF_BLUR_AUTO, tolerance, order}.create(options);
}

double weightAt(int kernel, double u)
{
    Options options;
    options.kernel = kernel;
    options.table = {1, 0.9, 0.5, 0.2};
    return rangeWeight(options, u);
}

// What the header says that the coefficients mean.
double sumOfCoefficients(const RangeKernelFit& fit, double t, double range)
{
    const Mat_<double> coefficients = fit.getCoefficients();
    const double angle =
        fit.getPeriod() > 0 ? 2 * CV_PI * t / fit.getPeriod() : std::acos(t / range);
    double sum = 0;
    for (int k = 0; k < coefficients.cols; ++k)
        sum += coefficients(k) * std::cos(k * angle);
    return sum;
}

TEST(FastBilateral_Fit, GhoshFigure1)
{
    const Ptr<RangeKernelFit> fit = fitter(kFourier, FBF_FIT_OPTIMIZED, 50, 0, 3)->fitKernel(255);
    EXPECT_EQ(fit->getCoefficients().size(), Size(4, 1));
    EXPECT_EQ(fit->getPeriod(), 2 * 203 + 1);
    EXPECT_NEAR(fit->getSquaredError(), 0.0096, 0.00005);
}

TEST(FastBilateral_Fit, ErrorNeverRisesWithTheOrder)
{
    constexpr double kRounding = 1e-24;
    for (const int method : {kFourier, kPolynomial})
    {
        for (const int kernel : {FBF_RANGE_GAUSSIAN, FBF_RANGE_EXPONENTIAL, FBF_RANGE_TUKEY})
        {
            for (const double sigma : {10, 30, 50, 80})
            {
                double last = std::numeric_limits<double>::infinity();
                for (int order = 1; order <= 30; ++order)
                {
                    const double error = fitter(method, FBF_FIT_OPTIMIZED, sigma, 0, order, kernel)
                                             ->fitKernel()
                                             ->getSquaredError();
                    EXPECT_LE(error, last + kRounding)
                        << method << " " << kernel << " " << sigma << " " << order;
                    last = error;
                }
            }
        }
    }
}

TEST(FastBilateral_Fit, HarmonicCounts)
{
    const int rows[][3] = {{10, 27, 16}, {20, 13, 9}, {30, 9, 6}, {50, 5, 4}, {80, 11, 3}};
    for (const auto& [sigma, dft, optimized] : rows)
    {
        EXPECT_EQ(fitter(kFourier, FBF_FIT_DFT, sigma, 1e-3)->fitKernel()->getOrder(), dft);
        EXPECT_LE(fitter(kFourier, FBF_FIT_OPTIMIZED, sigma, 0)->fitKernel()->getOrder(),
                  optimized);
    }
}

TEST(FastBilateral_Fit, DftIsTheTransformOfTheSamples)
{
    // The half-period is the range, or 3.2 sigma if that is more.
    for (const auto& [sigma, half] : {std::pair(30, 255), std::pair(100, 320)})
    {
        const Ptr<RangeKernelFit> fit = fitter(kFourier, FBF_FIT_DFT, sigma, 1e-3)->fitKernel();
        ASSERT_EQ(fit->getPeriod(), 2 * half + 1);
        Mat_<double> samples(1, 2 * half + 1);
        for (int i = 0; i < samples.cols; ++i)
            samples(i) = weightAt(FBF_RANGE_GAUSSIAN, 1.0 * std::min(i, samples.cols - i) / sigma);
        Mat_<Vec2d> spectrum;
        dft(samples, spectrum, DFT_COMPLEX_OUTPUT | DFT_SCALE);
        for (int k = 0; k <= fit->getOrder(); ++k)
            EXPECT_NEAR(fit->getCoefficients().at<double>(k), (k == 0 ? 1 : 2) * spectrum(k)[0],
                        1e-12);
    }
}

TEST(FastBilateral_Fit, RaisedCosinesAreNonNegativeAndFall)
{
    for (const double sigma : {5, 10, 30, 80, 200})
    {
        // The loosest tolerance gives the paper's lowest power.
        const int lowest = cvCeil(std::pow(2 * 255 / (CV_PI * sigma), 2) / 2);
        for (const double tolerance : {1.0, 1e-3})
        {
            const Ptr<RangeKernelFit> fit =
                fitter(kFourier, FBF_FIT_RAISED_COSINE, sigma, tolerance)->fitKernel();
            EXPECT_TRUE(tolerance < 1 ? fit->getOrder() >= lowest : fit->getOrder() == lowest);
            const int power = 2 * fit->getOrder();
            for (int t = 0; t < 255; ++t)
            {
                const double weight = fit->evaluate(t + 1);
                ASSERT_GE(weight, -1e-14);
                ASSERT_LE(weight, fit->evaluate(t) + 1e-14);
                ASSERT_NEAR(weight, std::pow(std::cos((t + 1) / sigma / std::sqrt(power)), power),
                            1e-12);
            }
        }
    }
}

TEST(FastBilateral_Fit, ConstrainedPolynomialHitsThePeakAndIsNeverNegative)
{
    for (const bool integer : {true, false})
    {
        for (const int order : {2, 6, 20, 64})
        {
            for (const double sigma : {15, 80})
            {
                SCOPED_TRACE(format("%d %d %g", integer, order, sigma));
                const auto fitOf = [&](int fit) {
                    return fitter(kPolynomial, fit, sigma, 0, order, FBF_RANGE_EXPONENTIAL)
                        ->fitKernel(255, integer);
                };
                const Ptr<RangeKernelFit> fit = fitOf(FBF_FIT_CONSTRAINED);
                EXPECT_NEAR(fit->evaluate(0), 1, 1e-9);
                EXPECT_LT(fitOf(FBF_FIT_OPTIMIZED)->evaluate(0), 0.99);
                for (int i = 0; i <= 2550; i += integer ? 10 : 1)
                    ASSERT_GE(fit->evaluate(i / 10.0), -1e-9) << i;
            }
        }
    }
}

TEST(FastBilateral_Fit, ConstrainedPolynomialIsExactAtChosenDistances)
{
    const Ptr<FastBilateralFilter> filter =
        fitter(kPolynomial, FBF_FIT_CONSTRAINED, 80, 0, 12, FBF_RANGE_EXPONENTIAL);
    filter->setExactDistances({0, 40.5, -40.5, 200, 1000});
    const Ptr<RangeKernelFit> fit = filter->fitKernel();
    for (const double t : {0.0, 40.5, 200.0})
        EXPECT_NEAR(fit->evaluate(t), std::exp(-t / 80), 1e-9);
    filter->setOrder(2);
    EXPECT_TRUE(mentions(errorOf([&] { filter->fitKernel(); }), {"order is 2", "exactDistances"}));
}

TEST(FastBilateral_Fit, ConstrainedParabolaIsTheBestThatIsAllowed)
{
    // Unconstrained, 1 - a t^2 would go negative, so the best one reaches zero at the range's end.
    const Ptr<RangeKernelFit> fit = fitter(kPolynomial, FBF_FIT_CONSTRAINED, 30, 0, 2)->fitKernel();
    EXPECT_NEAR(fit->evaluate(100), 1 - std::pow(100 / 255.0, 2), 1e-9);
}

TEST(FastBilateral_Fit, PolynomialIsTheLeastSquaresOne)
{
    Mat_<double> powers(511, 7);
    Mat_<double> weights(511, 1);
    for (int i = 0; i < powers.rows; ++i)
    {
        weights(i) = weightAt(FBF_RANGE_GAUSSIAN, std::abs(i - 255) / 80.0);
        for (int k = 0; k < powers.cols; ++k)
            powers(i, k) = std::pow((i - 255) / 255.0, k);
    }
    Mat solution;
    solve(powers, weights, solution, DECOMP_SVD);
    const Ptr<RangeKernelFit> fit = fitter(kPolynomial, FBF_FIT_OPTIMIZED, 80, 0, 6)->fitKernel();
    for (int i = 0; i < powers.rows; ++i)
        ASSERT_NEAR(fit->evaluate(i - 255), powers.row(i).dot(solution.t()), 1e-10);
}

TEST(FastBilateral_Fit, InterpolatingPolynomialPassesThroughItsSamples)
{
    const auto fitOf = [](double sigma, int order, double range) {
        return fitter(kPolynomial, FBF_FIT_INTERPOLATING, sigma, 0, order, FBF_RANGE_EXPONENTIAL)
            ->fitKernel(range);
    };
    for (int i = 0; i <= 5; ++i)
    {
        const double t = 255 * std::cos(CV_PI * (i + 0.5) / 11);
        EXPECT_NEAR(fitOf(80, 10, 255)->evaluate(t), std::exp(-std::abs(t) / 80), 1e-12);
    }
    // Lagrange's polynomial through all 15 differences of a 3-bit image.
    EXPECT_LE(fitOf(2, 14, 7)->getMaxError(), 1e-11);
    const Ptr<RangeKernelFit> narrow =
        fitter(kPolynomial, FBF_FIT_INTERPOLATING, 1, 0)->fitKernel(3);
    for (int t = 0; t <= 3; ++t)
        EXPECT_NEAR(narrow->evaluate(t), std::exp(-0.5 * t * t), 1e-12);
    EXPECT_EQ(narrow->getCoefficients().dims, 2);
}

using FastBilateral_EveryFit = testing::TestWithParam<tuple<Method, int, bool>>;

TEST_P(FastBilateral_EveryFit, MeetsItsToleranceAndReportsItsErrors)
{
    const auto& [method, shape, integer] = GetParam();
    const int kernel = method.fit == FBF_FIT_RAISED_COSINE ? FBF_RANGE_GAUSSIAN : shape;
    const double range = integer ? 200 : 0.37;
    const double sigma = range / (kernel == FBF_RANGE_TUKEY ? 2.1 : 5.3);
    const double tolerance = kernel == FBF_RANGE_GAUSSIAN ? 2e-4 : 3e-2;
    const Ptr<RangeKernelFit> fit =
        fitter(method.method, method.fit, sigma, tolerance, 0, kernel)->fitKernel(range, integer);

    const int steps = integer ? 200 : 3001;
    double largest = 0;
    double squares = 0;
    for (int i = -steps; i <= steps; ++i)
    {
        const double t = range * (1.0 * i / steps);
        const double error = fit->evaluate(t) - weightAt(kernel, std::abs(t) / sigma);
        largest = std::max(largest, std::abs(error));
        squares += error * error * range / steps;
        ASSERT_NEAR(fit->evaluate(t), sumOfCoefficients(*fit, t, range), 1e-10);
    }
    EXPECT_LE(fit->getMaxError(), tolerance);
    EXPECT_LE(largest, fit->getMaxError() + 1e-14);
    EXPECT_GE(largest, fit->getMaxError() * (integer ? 0.9999 : 0.5));
    EXPECT_NEAR(fit->getSquaredError(), squares, squares * (integer ? 1e-6 : 0.25));
}

const Method kFits[] = {{kFourier, FBF_FIT_OPTIMIZED},        {kFourier, FBF_FIT_DFT},
                        {kFourier, FBF_FIT_RAISED_COSINE},    {kPolynomial, FBF_FIT_OPTIMIZED},
                        {kPolynomial, FBF_FIT_INTERPOLATING}, {kPolynomial, FBF_FIT_CONSTRAINED}};

INSTANTIATE_TEST_CASE_P(Kernels, FastBilateral_EveryFit,
                        Combine(ValuesIn(kFits), testing::Range(0, FBF_RANGE_TABLE + 1),
                                testing::Bool()));

TEST(FastBilateral_Fit, ServesEmptyAndFlatRanges)
{
    for (const Method& method : kFits)
    {
        for (const auto& [sigma, range] : {std::pair(30.0, 0.0), {30, 1}, {1e6, 255}, {1e308, 255}})
        {
            const Ptr<RangeKernelFit> fit =
                fitter(method.method, method.fit, sigma, 0)->fitKernel(range);
            EXPECT_NEAR(fit->evaluate(range), weightAt(FBF_RANGE_GAUSSIAN, range / sigma), 1e-3)
                << method << ", sigma " << sigma << ", range " << range;
            EXPECT_LE(fit->getMaxError(), 1e-3);
        }
    }
}

TEST(FastBilateral_Fit, PixelErrorBoundIsThePapers)
{
    const Ptr<RangeKernelFit> fit = fitter(kFourier, FBF_FIT_OPTIMIZED, 30, 1e-4)->fitKernel();
    const double error = fit->getMaxError();
    for (const double sigma : {0.5, 5.0})
    {
        const double centre = std::pow(getGaussianKernel(101, sigma).at<double>(50), 2);
        EXPECT_NEAR(fit->getPixelErrorBound(sigma), 2 * 255 * error / (centre - error), 1e-9);
    }
    EXPECT_TRUE(std::isinf(fit->getPixelErrorBound(500)));
}

TEST(FastBilateral_Fit, AToleranceOutOfReachGivesTheBestReached)
{
    for (const Method& method : kFits)
    {
        const auto filter = fitter(method.method, method.fit, 30, 1e-18);
        EXPECT_TRUE(mentions(errorOf([&] { filter->fitKernel(255, false); }), {"1e-18", "reached"}))
            << method;
        filter->setTolerance(1e-3);
        EXPECT_TRUE(mentions(errorOf([&] { filter->fitKernel(1e9); }), {"FBF_FIT_"})) << method;
    }
}

TEST(FastBilateral_Fit, RefusesWhatDoesNotGoTogether)
{
    const auto refusal = [](const Ptr<FastBilateralFilter>& filter) {
        return errorOf([&] { filter->fitKernel(); });
    };
    EXPECT_TRUE(mentions(refusal(fitter(kPolynomial, FBF_FIT_DFT, 30, 0)), {"kernelFit", "DFT"}));
    EXPECT_TRUE(mentions(refusal(fitter(kFourier, FBF_FIT_CONSTRAINED, 30, 0)), {"POLYNOMIAL"}));
    EXPECT_TRUE(
        mentions(refusal(fitter(kPolynomial, FBF_FIT_OPTIMIZED, 30, 0, 300)), {"300", "256"}));
    EXPECT_TRUE(
        mentions(refusal(fitter(kFourier, FBF_FIT_RAISED_COSINE, 30, 0, 4)), {"order is 4", "15"}));
    EXPECT_TRUE(
        mentions(refusal(fitter(kFourier, FBF_FIT_RAISED_COSINE, 30, 0, 0, FBF_RANGE_TUKEY)),
                 {"FBF_RANGE_GAUSSIAN"}));
}

} // namespace
} // namespace opencv_test
