// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "images.hpp"
#include "reference.hpp"

#if defined(HAVE_OPENCV_XIMGPROC) && __has_include(<opencv2/ximgproc/edge_filter.hpp>)
#define FBF_HAVE_XIMGPROC
#include <opencv2/ximgproc/edge_filter.hpp>
#endif

namespace opencv_test {
namespace {

Mat rolled(const Mat& src, const Options& options, int passes)
{
    Mat dst;
    fastRollingGuidanceFilter(src, dst, options.d, options.sigmaColor, options.sigmaSpace, passes,
                              options.border);
    return dst;
}

TEST(FastBilateral_RollingGuidance, EachPassKeepsThePromiseAlongTheLastResult)
{
    const Mat gray = portrait({40, 24});
    const std::vector<std::pair<Mat, Options>> cases = {
        {gray, {0, 25, 1.5}},
        {portrait({40, 24}, IMREAD_COLOR), {7, 25, 3, BORDER_WRAP}},
        {converted(gray, CV_32F, 1. / 255), {5, 0.1, 3, BORDER_CONSTANT}}};
    for (const auto& [src, options] : cases)
    {
        Mat guide;
        for (int passes = 1; passes <= 3; ++passes)
        {
            const Mat result = rolled(src, options, passes);
            EXPECT_LE(largestError(result, naiveFilter(src, options, guide)),
                      promisedError(src, options, !guide.empty()))
                << options << ", pass " << passes;
            guide = result;
        }
    }
}

TEST(FastBilateral_RollingGuidance, TheDefaultsAreFourPassesOfTheWholeGaussian)
{
    const Mat src = portrait({40, 24});
    Mat dst;
    fastRollingGuidanceFilter(src, dst);
    EXPECT_TRUE(sameBits(dst, rolled(src, {0, 25, 3}, 4)));
}

#ifdef FBF_HAVE_XIMGPROC
TEST(FastBilateral_RollingGuidance, MatchesXimgproc)
{
    for (const int flags : {IMREAD_GRAYSCALE, IMREAD_COLOR})
    {
        const Mat src = portrait({90, 64}, flags);
        Mat theirs;
        rollingGuidanceFilter(src, theirs, 9, 25, 3, 4);
        EXPECT_GE(PSNR(rolled(src, {9, 25, 3}, 4), theirs), 50);
    }
}
#endif

TEST(FastBilateral_RollingGuidance, NoPassCopiesTheSource)
{
    const Mat src = portrait({40, 24});
    EXPECT_TRUE(sameBits(rolled(src, {5, 25, 3}, 0), src));
}

TEST(FastBilateral_RollingGuidance, WorksInPlaceOnARegionWithoutItsParent)
{
    const Mat parent = portrait({60, 40});
    Mat region = parent(Rect(9, 7, 40, 24));
    const Mat expected = rolled(region.clone(), {5, 25, 3}, 3);
    fastRollingGuidanceFilter(region, region, 5, 25, 3, 3);
    EXPECT_TRUE(sameBits(parent(Rect(9, 7, 40, 24)), expected));
}

TEST(FastBilateral_RollingGuidance, WorksInPlaceOnAUMat)
{
    UMat expected;
    UMat image;
    portrait({40, 24}).copyTo(image);
    fastBilateralFilter(image, expected, 5, 25, 3);
    fastJointBilateralFilter(expected, image, expected, 5, 25, 3);
    fastRollingGuidanceFilter(image, image, 5, 25, 3, 2);
    EXPECT_TRUE(sameBits(image.getMat(ACCESS_READ), expected.getMat(ACCESS_READ)));
}

TEST(FastBilateral_RollingGuidance, ARefusalNamesTheArgumentAndLeavesDst)
{
    const Mat src = portrait({40, 24});
    Mat dst = src.clone();
    const auto refusal = [&](const Mat& image, int passes, int border) {
        return errorOf([&] { fastRollingGuidanceFilter(image, dst, 5, 25, 3, passes, border); });
    };
    EXPECT_TRUE(mentions(refusal(src, -1, BORDER_DEFAULT), {"numOfIter is -1"}));
    EXPECT_TRUE(mentions(refusal(src, 2, 9), {"borderType is 9"}));
    EXPECT_TRUE(mentions(refusal(Mat(), 0, BORDER_DEFAULT), {"src is empty"}));
    EXPECT_TRUE(sameBits(dst, src));
}

} // namespace
} // namespace opencv_test
