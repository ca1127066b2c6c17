// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

// The missing value and masks.

#include "holes.hpp"

namespace opencv_test {
namespace {

constexpr double kNaN = std::numeric_limits<double>::quiet_NaN();

Mat masked(const Options& options, const Mat& src, const Mat& mask, const Mat& joint = Mat(),
           int method = FBF_METHOD_AUTO)
{
    Mat dst;
    options.create(method)->filterMasked(src, mask, dst, joint);
    return dst;
}

Mat without(double value, const Options& options, const Mat& src, const Mat& joint = Mat(),
            int method = FBF_METHOD_AUTO)
{
    const Ptr<FastBilateralFilter> filter = options.create(method);
    filter->setMissingValue(value);
    Mat dst;
    filter->filter(src, dst, joint);
    return dst;
}

// The promise, on the span of the known pixels.
testing::AssertionResult leavesOut(const Mat& result, const Mat& src, const Mat& mask,
                                   const Options& options, const Mat& joint = Mat())
{
    const Mat holed = withNaNs(src, mask);
    double allowed = promisedError(holed, options, !joint.empty());
    if (src.depth() != CV_32F && src.depth() != CV_64F)
        allowed = src.depth() == CV_8U ? 1 : std::max(allowed, 1.0);
    return isRightAroundHoles(result, src, mask, naiveFilter(holed, options, joint), allowed);
}

TEST(FastBilateral_Missing, AMaskedZeroPullsNoNeighbour)
{
    Mat src(5, 5, CV_32F, Scalar(10));
    src.at<float>(2, 2) = 0;
    EXPECT_TRUE(sameBits(masked({0, 30, 1}, src, src != 0), src));
    EXPECT_TRUE(sameBits(without(0, {0, 30, 1}, src), src));
}

// The method, d and sigmaSpace.
class FastBilateral_MissingIn : public testing::TestWithParam<tuple<int, int, double>>
{
protected:
    Options options(double sigmaColor) const
    {
        return {get<1>(GetParam()), sigmaColor, get<2>(GetParam())};
    }

    const int method = get<0>(GetParam());
    const Mat photo = portrait({70, 17}) / 2 + 20;
    const Mat mask = randomMask(photo.size(), 0.8);
};

TEST_P(FastBilateral_MissingIn, EveryWorkingDepth)
{
    for (const int depth : {CV_8U, CV_16U, CV_16S, CV_32F, CV_64F})
    {
        // The holes are as close to the values as can be, so any weight of theirs would show.
        const double scale = depth == CV_8U ? 1 : 20;
        const Mat src = withHoles(converted(photo, depth, scale), mask, 19 * scale);
        const Options chosen = options(30 * scale);
        const Mat result = without(19 * scale, chosen, src, Mat(), method);
        EXPECT_TRUE(leavesOut(result, src, mask, chosen)) << depth;
        EXPECT_TRUE(sameBits(masked(chosen, src, mask, Mat(), method), result)) << depth;
    }
}

TEST_P(FastBilateral_MissingIn, AJointSource)
{
    const Mat src = withHoles(converted(portraitChannels(photo.size(), 3), CV_16U, 9, 1), mask, 0);
    EXPECT_TRUE(
        leavesOut(without(0, options(20), src, photo, method), src, mask, options(20), photo));
}

TEST_P(FastBilateral_MissingIn, WhatAHoleHoldsChangesNothing)
{
    const Mat src = converted(photo, CV_32F);
    const Mat plain = masked(options(20), src, mask, Mat(), method);
    const Mat joint = masked(options(20), photo, mask, src, method);
    for (const double value : {-3.4e38, 1e9, kNaN})
    {
        const Mat other = withHoles(src, mask, value);
        EXPECT_TRUE(sameBits(masked(options(20), other, mask, Mat(), method),
                             withHoles(plain, mask, value)));
        EXPECT_TRUE(sameBits(masked(options(20), photo, mask, other, method), joint));
    }
}

TEST_P(FastBilateral_MissingIn, NoneOrAllMayBeMissing)
{
    const Mat plain = options(20).apply(photo, Mat(), method);
    const Mat ones(photo.size(), CV_8U, Scalar(1));
    EXPECT_TRUE(sameBits(masked(options(20), photo, ones, Mat(), method), plain));
    EXPECT_TRUE(sameBits(masked(options(20), photo, Mat(), Mat(), method), plain));
    EXPECT_TRUE(sameBits(without(3, options(20), photo, Mat(), method), plain));
    EXPECT_TRUE(sameBits(masked(options(20), photo, ones - 1, Mat(), method), photo));
}

INSTANTIATE_TEST_CASE_P(
    All, FastBilateral_MissingIn,
    Values(make_tuple(FBF_METHOD_AUTO, 7, 3), make_tuple(FBF_METHOD_AUTO, 0, 1.5),
           make_tuple(FBF_METHOD_AUTO, 0, 6), make_tuple(FBF_METHOD_EXACT, 0, 2),
           make_tuple(FBF_METHOD_FOURIER, 0, 3), make_tuple(FBF_METHOD_POLYNOMIAL, 0, 3)));

TEST(FastBilateral_Missing, TheSubsampledEngineLeavesThemOut)
{
    const Mat src = portrait({90, 40}, IMREAD_COLOR);
    const Mat mask = randomMask(src.size(), 0.8);
    const Options options{0, 40, 3};
    const Mat result =
        masked(options, withHoles(src, mask, 128), mask, Mat(), FBF_METHOD_SUBSAMPLED);
    const Mat reference = naiveFilter(withNaNs(src, mask), options);
    EXPECT_TRUE(sameBits(withHoles(result, mask, 128), result));
    EXPECT_GE(psnr(result, withHoles(reference, mask, 128)), 45);
}

TEST(FastBilateral_Missing, AllChannelsMustHaveTheValue)
{
    for (const int channels : {2, 3, 4, 6})
    {
        const Mat mask = randomMask({75, 6}, 0.8);
        const Mat values = converted(portraitChannels(mask.size(), channels), CV_8U, 1, 1);
        Mat(values.reshape(1, static_cast<int>(values.total()))).col(channels - 1) = 0;
        for (const int depth : {CV_8U, CV_32F})
        {
            const Mat src = withHoles(converted(values, depth), mask, 0);
            for (const int distance : {FBF_COLOR_L1, FBF_COLOR_PER_CHANNEL})
            {
                const Options options{5, 90, 3, BORDER_DEFAULT, distance};
                EXPECT_TRUE(leavesOut(without(0, options, src), src, mask, options)) << channels;
            }
        }
    }
}

TEST(FastBilateral_Missing, TheValueIsTakenAsTheTypeHoldsIt)
{
    const Mat mask = randomMask({20, 9}, 0.8);
    const Options options{5, 90, 3};
    for (const double value : {0.1, -3.4028235e38})
    {
        const Mat src = withHoles(converted(portrait(mask.size()), CV_32F), mask, value);
        EXPECT_TRUE(sameBits(without(value, options, src), masked(options, src, mask)));
    }
    const Mat bytes = withHoles(portrait(mask.size()), mask, 0);
    for (const double value : {-9999.0, 0.25, 256.0, 1e300, HUGE_VAL})
        EXPECT_TRUE(sameBits(without(value, options, bytes), options.apply(bytes))) << value;
}

TEST(FastBilateral_Missing, ABorderRepeatsTheMaskWithItsPixels)
{
    for (const int border :
         {BORDER_CONSTANT, BORDER_REPLICATE, BORDER_REFLECT, BORDER_REFLECT_101, BORDER_WRAP})
    {
        for (const Options& options : {Options{9, 90, 3, border}, Options{0, 90, 6, border}})
        {
            const Mat src = converted(portrait({9, 7}), CV_32F);
            const Mat mask = randomMask(src.size(), 0.6);
            EXPECT_TRUE(leavesOut(masked(options, src, mask), src, mask, options)) << options;
        }
    }
}

TEST(FastBilateral_Missing, AConstantBorderIsMissingIfZeroIs)
{
    const Mat flat(6, 7, CV_16U, Scalar(50));
    const Options options{0, 100, 2, BORDER_CONSTANT};
    EXPECT_TRUE(sameBits(without(0, options, flat), flat));
    EXPECT_TRUE(sameBits(without(1, options, flat), options.apply(flat)));
}

TEST(FastBilateral_Missing, AParentIsMaskedAsFarAsTheMaskReaches)
{
    const Mat parent = converted(portrait({40, 30}), CV_32F, 1, 1);
    const Mat mask = randomMask(parent.size(), 0.7);
    const Options options{11, 60, 4};
    const Rect region(2, 9, 20, 12);
    const auto follows = [&](const Mat& result, const Mat& src, const Mat& known) {
        const Mat reference = naiveFilter(withNaNs(src, known)(region), options);
        return isRightAroundHoles(result, src(region), mask(region), reference, 1);
    };
    const Mat holed = withHoles(parent, mask, 0);
    EXPECT_TRUE(follows(without(0, options, holed(region)), holed, mask));
    EXPECT_TRUE(follows(masked(options, parent(region), mask(region)), parent, mask));
    for (const Rect& covered : {region, Rect(1, 7, 23, 15)})
    {
        Mat known(parent.size(), CV_8U, Scalar(1));
        mask(covered).copyTo(known(covered));
        const Mat part = mask(covered).clone()(region - covered.tl());
        EXPECT_TRUE(follows(masked(options, parent(region), part), parent, known));
    }
    const Mat alone = masked(options, parent(region).clone(), mask(region).clone());
    EXPECT_TRUE(sameBits(masked(options, parent(region).clone(), mask(region)), alone));
    EXPECT_TRUE(sameBits(
        masked({11, 60, 4, BORDER_DEFAULT | BORDER_ISOLATED}, parent(region), mask(region)),
        alone));
}

TEST(FastBilateral_Missing, ASequenceLeavesThemOut)
{
    std::vector<Mat> frames;
    std::vector<Mat> masks;
    std::vector<Mat> holed;
    for (int i = 0; i < 3; ++i)
    {
        masks.push_back(randomMask({24, 14}, 0.8, i + 1));
        frames.push_back(withHoles(converted(portrait({24, 14}), CV_16U, 1, 5 + i), masks[i], 0));
        holed.push_back(withNaNs(frames[i], masks[i]));
    }
    for (const Options& options : {Options{5, 60, 3}, Options{0, 60, 3}})
    {
        const Ptr<FastBilateralFilter> filter = options.create();
        filter->setMissingValue(0);
        std::vector<Mat> results;
        filter->filterSequence(frames, results, 1);
        for (int i = 0; i < 3; ++i)
            EXPECT_TRUE(isRightAroundHoles(results[i], frames[i], masks[i],
                                           naiveFrame(holed, i, options, 1), 1));
    }
}

TEST(FastBilateral_Missing, DstMayBeTheMask)
{
    const Mat src = portrait({50, 60});
    Mat mask = randomMask(src.size(), 0.8);
    const Mat expected = masked({7, 30, 3}, src, mask);
    Options{7, 30, 3}.create()->filterMasked(src, mask, mask);
    EXPECT_TRUE(sameBits(mask, expected));
}

TEST(FastBilateral_Missing, ABadMaskIsRefused)
{
    const Mat src = portrait({20, 10});
    Mat dst(2, 3, CV_16S, Scalar(7));
    const auto error = [&](const Mat& mask) {
        return errorOf([&] { Options().create()->filterMasked(src, mask, dst); });
    };
    EXPECT_TRUE(mentions(error(src.t()), {"mask", "10x20", "20x10"}));
    EXPECT_TRUE(mentions(error(converted(src, CV_32F)), {"mask", "CV_32FC1", "CV_8UC1"}));
    EXPECT_TRUE(mentions(error(portraitChannels(src.size(), 3)), {"mask", "CV_8UC3", "CV_8UC1"}));
    EXPECT_TRUE(sameBits(dst, Mat(2, 3, CV_16S, Scalar(7))));
}

} // namespace
} // namespace opencv_test
