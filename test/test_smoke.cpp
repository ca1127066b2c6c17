// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

// Reaches every vector kernel with images so small that an emulated CPU gets through them.

#include "holes.hpp"
#include "methods.hpp"

#include "engines.hpp"

namespace opencv_test {
namespace {

// Wider than two of the widest vectors, and a multiple of none.
const Size kSize(71, 11);

TEST(FastBilateral_Smoke, PairsInSixteenBits)
{
    const ForcedEngine forced(kFixedPairs);
    for (const int flags : {IMREAD_GRAYSCALE, IMREAD_COLOR})
    {
        EXPECT_TRUE(keepsPromise(portrait({135, 24}, flags), {5, 50, 50}));
        EXPECT_EQ(lastEngine(), "pairs in 16 bits");
    }
}

TEST(FastBilateral_Smoke, PairsInFloat)
{
    const ForcedEngine forced(kFloatPairs);
    for (const int flags : {IMREAD_GRAYSCALE, IMREAD_COLOR})
    {
        EXPECT_TRUE(keepsPromise(converted(portrait({120, 40}, flags), CV_32F), {7, 20, 3}));
        EXPECT_EQ(lastEngine(), "pairs in float");
    }
}

TEST(FastBilateral_Smoke, TapsAndRowsOfEveryWorkingDepth)
{
    for (const int depth : {CV_8U, CV_16U, CV_16S, CV_32F, CV_64F})
        for (const int channels : {1, 2, 3, 4})
            EXPECT_TRUE(keepsPromise(converted(portraitChannels(kSize, channels), depth),
                                     {3, 40, 2}, Mat(), FBF_METHOD_EXACT));
}

TEST(FastBilateral_Smoke, TermsUnderADisc)
{
    const Mat gray = portrait(kSize);
    EXPECT_TRUE(keepsPromise(gray, {9, 50, 4}, Mat(), FBF_METHOD_FOURIER));
    EXPECT_TRUE(keepsPromise(portraitChannels(kSize, 2), {7, 50, 4}, gray, FBF_METHOD_FOURIER));
}

TEST(FastBilateral_Smoke, TheGrid)
{
    const Mat gray = portrait(kSize);
    EXPECT_TRUE(keepsPromise(gray, {0, 30, 2}, Mat(), FBF_METHOD_FOURIER));
    EXPECT_EQ(lastEngine(), "grid");
    EXPECT_TRUE(keepsPromise(converted(gray, CV_32F), {0, 30, 2}, Mat(), FBF_METHOD_FOURIER));
    EXPECT_TRUE(keepsPromise(portraitChannels(kSize, 3), {0, 30, 2}, gray, FBF_METHOD_FOURIER));
}

TEST(FastBilateral_Smoke, TermsAndTheirBlurs)
{
    const Mat gray = portrait(kSize);
    const Options options{0, 50, 2};
    const Mat expected = naiveFilter(gray, options);
    for (const int method : {FBF_METHOD_FOURIER, FBF_METHOD_POLYNOMIAL})
    {
        for (const int blur : {FBF_BLUR_DERICHE, FBF_BLUR_FIR})
        {
            const Method chosen{method, FBF_FIT_OPTIMIZED, blur};
            EXPECT_LE(largestError(chosen.apply(gray, options), expected), 1) << chosen;
        }
    }
}

TEST(FastBilateral_Smoke, Subsampled)
{
    const Mat colour = portrait(kSize, IMREAD_COLOR);
    const Options options{0, 30, 3};
    const Mat expected = naiveFilter(colour, options);
    for (const int depth : {CV_8U, CV_32F})
    {
        const Mat result = options.apply(converted(colour, depth), Mat(), FBF_METHOD_SUBSAMPLED);
        EXPECT_GE(psnr(result, expected), 45) << depth;
    }
}

TEST(FastBilateral_Smoke, MissingPixels)
{
    const Mat mask = randomMask(kSize, 0.8);
    const Options options{5, 30, 2};
    for (const int depth : {CV_8U, CV_16U, CV_32F})
    {
        const Mat src = withHoles(converted(portrait(kSize), depth, 0.9, 1), mask, 0);
        const Mat expected = naiveFilter(withNaNs(src, mask), options);
        const Ptr<FastBilateralFilter> filter = options.create();
        Mat result;
        filter->filterMasked(src, mask, result);
        EXPECT_TRUE(isRightAroundHoles(result, src, mask, expected, 1)) << depth;
        filter->setMissingValue(0);
        filter->filter(src, result);
        EXPECT_TRUE(isRightAroundHoles(result, src, mask, expected, 1)) << depth;
    }
}

// The guide has two surfaces, so a pixel takes the value of its own.
TEST(FastBilateral_Smoke, FillingAndUpsampling)
{
    Mat guide(12, 72, CV_8UC3, Scalar(20, 40, 60));
    Mat whole(guide.size(), CV_16U, Scalar(1000));
    guide.colRange(36, 72) = Scalar(200, 180, 160);
    whole.colRange(36, 72) = 2000;
    const double allowed = 1000 / 128.0;

    const Ptr<FastBilateralFilter> filter = createFastBilateralFilter(7, 10, 2);
    filter->setFillMissing(true);
    const Mat mask = randomMask(guide.size(), 0.7);
    Mat result;
    filter->filterMasked(withHoles(whole, mask, 0), mask, result, guide);
    EXPECT_LE(largestError(result, converted(whole, CV_64F)), allowed);

    Mat coarse;
    resize(whole, coarse, {24, 4}, 0, 0, INTER_NEAREST);
    fastJointBilateralUpsample(guide, coarse, result, 10, 3);
    EXPECT_LE(largestError(result, converted(whole, CV_64F)), allowed);
}

} // namespace
} // namespace opencv_test
