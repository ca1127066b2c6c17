// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

// The spatial blurs. Under a constant guide, the bilateral filter is its blur alone.

#include "images.hpp"
#include "methods.hpp"

#include <cfenv>

namespace opencv_test {
namespace {

Mat blurred(const Mat& src, int blur, double sigma, int border)
{
    const Method method{FBF_METHOD_FOURIER, FBF_FIT_OPTIMIZED, blur,
                        src.depth() == CV_64F ? 1e-12 : 1e-4};
    return method.apply(src, {0, 1, sigma, border}, Mat::zeros(src.size(), CV_8U));
}

Mat_<double> gaussianDown(const Mat_<double>& image, double sigma, int border)
{
    const int radius = cvCeil(8 * sigma);
    const Mat_<double> weights = getGaussianKernel(2 * radius + 1, sigma);
    Mat_<double> result(image.size(), 0.0);
    for (int y = 0; y < image.rows; ++y)
    {
        std::vector<double> folded(image.rows + 1); // the first is for a constant border
        for (int i = -radius; i <= radius; ++i)
            folded[1 + borderInterpolate(y + i, image.rows, border)] += weights(i + radius);
        for (int row = 0; row < image.rows; ++row)
            for (int x = 0; x < image.cols; ++x)
                result(y, x) += folded[1 + row] * image(row, x);
    }
    return result;
}

Mat gaussian(const Mat& image, double sigma, int border)
{
    return gaussianDown(Mat(gaussianDown(converted(image, CV_64F), sigma, border).t()), sigma,
                        border)
        .t();
}

// The largest error that each blur may make, as a fraction of the span.
const std::pair<int, double> kBlurs[] = {{FBF_BLUR_FIR, 2e-5},
                                         {FBF_BLUR_DERICHE, 3e-4},
                                         {FBF_BLUR_DERICHE3, 2e-3},
                                         {FBF_BLUR_BOX, 1.2e-2},
                                         {FBF_BLUR_YOUNG, 2.5e-2}};

using FastBilateral_Blur = testing::TestWithParam<tuple<double, int>>;

TEST_P(FastBilateral_Blur, IsCloseToTheGaussianUpToEveryBorder)
{
    const auto [sigma, border] = GetParam();
    for (const Size size : {Size(70, 45), Size(1, 19), Size(17, 1)})
    {
        const Mat src = converted(portrait(size), CV_32F);
        const Mat expected = gaussian(src, sigma, border);
        for (const auto& [blur, error] : kBlurs)
            EXPECT_LE(largestError(blurred(src, blur, sigma, border), expected), 255 * error)
                << "blur " << blur << ", " << size;
        EXPECT_LE(
            largestError(blurred(converted(src, CV_64F), FBF_BLUR_FIR, sigma, border), expected),
            1e-9);
    }
}

INSTANTIATE_TEST_CASE_P(Sigmas, FastBilateral_Blur,
                        Combine(Values(0.5, 1.0, 2.5, 8.0, 60.0, 200.0),
                                Values(BORDER_CONSTANT, BORDER_REPLICATE, BORDER_REFLECT,
                                       BORDER_REFLECT_101, BORDER_WRAP)));

TEST(FastBilateral_Blurs, StayAccurateAlongLongLinesAndAcrossTiles)
{
    Mat_<float> steps(2, 1300, 0.F);
    steps.colRange(640, 1000) = 255;
    steps.col(100) = 255;
    for (const double sigma : {0.5, 7.0, 64.0, 200.0})
    {
        const Mat expected = gaussian(steps, sigma, BORDER_WRAP);
        for (const auto& [blur, error] : kBlurs)
        {
            SCOPED_TRACE(format("blur %d, sigma %g", blur, sigma));
            EXPECT_LE(largestError(blurred(steps, blur, sigma, BORDER_WRAP), expected),
                      255 * error);
            EXPECT_LE(largestError(blurred(steps.t(), blur, sigma, BORDER_WRAP), expected.t()),
                      255 * error);
        }
    }
}

TEST(FastBilateral_Blurs, ATinySigmaChangesNothing)
{
    const Mat src = portrait({33, 20});
    for (const auto& blur : kBlurs)
        for (const double sigma : {1e-300, 0.05})
            EXPECT_TRUE(sameBits(blurred(src, blur.first, sigma, BORDER_DEFAULT), src))
                << blur.first;
}

#ifdef FE_UNDERFLOW // WebAssembly has no such flags
TEST(FastBilateral_Blurs, NeverDecayIntoDenormals)
{
    // The middle of the span is zero, so every term of the source is zero over a long stretch.
    Mat_<float> src(20, 600, 0.F);
    src(10, 0) = 1;
    src(10, 599) = -1;
    const ThreadCount callerOnly(1);
    for (const int blur : {FBF_BLUR_DERICHE, FBF_BLUR_DERICHE3, FBF_BLUR_YOUNG})
    {
        std::feclearexcept(FE_UNDERFLOW);
        blurred(src, blur, 2, BORDER_REPLICATE);
        EXPECT_EQ(std::fetestexcept(FE_UNDERFLOW), 0) << blur;
    }
}
#endif

} // namespace
} // namespace opencv_test
