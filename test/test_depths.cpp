// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

// The depths that are widened as their rows are read.

#include "holes.hpp"

namespace opencv_test {
namespace {

// A photograph scaled to suit a depth.
struct Scaled
{
    int depth;
    double scale;
    double offset;
    double rounding; // of a result
};

const std::vector<Scaled> kScaled = {
    {CV_8S, 1, -128, 0.5},
    {CV_32S, 1, 0, 0.5},
    {CV_32S, 1.68e7, -2147483648.0, 0.5},
    {CV_32S, 1, 2e9, 0.5},
    {CV_16F, 1 / 256.0, 0, 0x1p-12},
    {CV_16F, 500, -65000, 16},
#ifdef CV_64S
    {CV_32U, 1.68e7, 0, 0.5},
    {CV_64S, 7e13, -9e15, 0.5},
    {CV_64U, 3e13, 0, 0.5},
    {CV_64S, 1, 0, 0.5},
    {CV_16BF, 1e30, 0, 6e29},
    {CV_Bool, 1, 0, 0.5},
#endif
#ifdef CV_8F
    {CV_8F, 1, 0, 8},
#endif
};

TEST(FastBilateral_Depths, AsSourceAndAsGuide)
{
    const Mat photo = portrait({23, 12});
    for (const Scaled& scaled : kScaled)
    {
        const Mat src = converted(
            converted(portraitChannels(photo.size(), 2), CV_64F, scaled.scale, scaled.offset),
            scaled.depth);
        const Mat wide = converted(src, CV_64F);
        for (const int d : {0, 5})
        {
            const Options options{d, 30 * scaled.scale, 2, BORDER_DEFAULT, FBF_COLOR_PER_CHANNEL};
            const Mat result = options.apply(src);
            ASSERT_EQ(result.type(), src.type());
            EXPECT_LE(largestError(converted(result, CV_64F), naiveFilter(wide, options)),
                      std::max(promisedError(wide, options, false), scaled.scale) + scaled.rounding)
                << typeToString(src.type());
        }
        const Options options{5, 30 * scaled.scale, 2};
        EXPECT_LE(largestError(options.apply(photo, src), naiveFilter(photo, options, wide)), 1)
            << typeToString(src.type());
    }
}

TEST(FastBilateral_Depths, SmallIntegersGiveTheResultOfSixteenBits)
{
    const Mat photo = converted(portrait({120, 90}), CV_16S, 20, -900);
    const Options options{0, 600, 6};
    EXPECT_LE(largestError(options.apply(converted(photo, CV_32S)), options.apply(photo)), 1);
}

TEST(FastBilateral_Depths, HolesAreCopiedAndFilled)
{
    const Mat mask = randomMask({23, 12}, 0.8);
    for (const auto& [depth, value] :
         {std::pair{CV_8S, -128.0}, std::pair{CV_32S, -2147483648.0}, std::pair{CV_16F, -9999.0}})
    {
        const Mat flat = converted(Mat(mask.size(), CV_32F, Scalar(70)), depth);
        const Mat src = withHoles(flat, mask, value);
        const Ptr<FastBilateralFilter> filter = createFastBilateralFilter(0, 1e10, 2);
        filter->setMissingValue(value);
        Mat result;
        filter->filter(src, result);
        EXPECT_TRUE(sameBits(result, src)) << depth;
        filter->setFillMissing(true);
        filter->filter(src, result, mask);
        EXPECT_TRUE(sameBits(result, flat)) << depth;
    }
}

#ifdef CV_64S
TEST(FastBilateral_Depths, AnIntegerThatADoubleCannotHoldIsRefusedUnlessMissing)
{
    constexpr int64 kLargest = int64{1} << 53;
    Mat src(4, 5, CV_64S, Scalar(7));
    const Ptr<FastBilateralFilter> filter = createFastBilateralFilter(3, 30, 2);
    Mat result;
    for (const int64 value : {kLargest + 1, -kLargest - 1, std::numeric_limits<int64>::max()})
    {
        src.at<int64>(1, 2) = value;
        EXPECT_TRUE(mentions(errorOf([&] { filter->filter(src, result); }), {"src", "2^53"}));
        EXPECT_TRUE(result.empty());
    }
    filter->setMissingValue(0x1p63);
    filter->filter(src, result);
    EXPECT_TRUE(sameBits(result, src));
    src.at<int64>(1, 2) = kLargest;
    filter->filter(src, result);
    EXPECT_TRUE(sameBits(result, src));
}
#endif

} // namespace
} // namespace opencv_test
