// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

// The accuracy promise on photographs and on images made to break it.

#include "engines.hpp"
#include "images.hpp"
#include "reference.hpp"

// Debian's core announces every module, installed or not.
#if defined(HAVE_OPENCV_XIMGPROC) && __has_include(<opencv2/ximgproc/edge_filter.hpp>)
#define FBF_HAVE_XIMGPROC
#include <opencv2/ximgproc/edge_filter.hpp>
#endif

namespace opencv_test {
namespace {

// The largest difference from the exact method, which must not be compared with itself.
double differenceFromExact(const Mat& src, const Options& options, int method = FBF_METHOD_AUTO)
{
    const ForcedEngine forced(kGrid);
    const Mat result = options.apply(src, Mat(), method);
    EXPECT_NE(lastEngine(), "exact") << options;
    return largestError(result, options.apply(src, Mat(), FBF_METHOD_EXACT));
}

TEST(FastBilateral_Smoke, EveryEngineMatchesTheDefinition)
{
    const Mat gray = portrait({40, 24});
    const Mat colour = portrait({40, 24}, IMREAD_COLOR);
    EXPECT_TRUE(keepsPromise(colour, {7, 40, 3}));
    EXPECT_TRUE(keepsPromise(gray, {0, 30, 3}, Mat(), FBF_METHOD_FOURIER));
    EXPECT_TRUE(keepsPromise(gray, {0, 30, 4}));
    const Options options{0, 30, 3};
    EXPECT_GE(
        psnr(options.apply(colour, Mat(), FBF_METHOD_SUBSAMPLED), naiveFilter(colour, options)),
        45);
}

using FastBilateral_Photo = testing::TestWithParam<tuple<const char*, int, int>>;

TEST_P(FastBilateral_Photo, ACropIsWithinOneLevelOfTheDefinition)
{
    const Options options{0, static_cast<double>(get<1>(GetParam())),
                          static_cast<double>(get<2>(GetParam()))};
    const Mat crop =
        readPhoto(get<0>(GetParam()))(Rect(230, 150, 300, 200) & Rect(0, 0, 512, 512)).clone();
    const Mat result = options.apply(crop);
    // The definition is slow, so it is evaluated on a corner and an inner part.
    for (const Rect& part : {Rect(0, 0, 12, 8), Rect(100, 60, 16, 12)})
        EXPECT_LE(largestError(result(part), naiveFilter(crop(part), options)), 1) << part;
}

TEST_P(FastBilateral_Photo, SlowEveryPixelIsWithinOneLevelOfTheExactMethod)
{
    const Options options{0, static_cast<double>(get<1>(GetParam())),
                          static_cast<double>(get<2>(GetParam()))};
    const Mat photo = readPhoto(get<0>(GetParam()))(Rect(0, 100, 384, 192)).clone();
    EXPECT_LE(differenceFromExact(photo, options), 1);
}

INSTANTIATE_TEST_CASE_P(Gray, FastBilateral_Photo,
                        Combine(Values("camera.png", "astronaut.png", "hubble_deep_field.jpg"),
                                Values(10, 30, 70), Values(2, 8, 16)));

using FastBilateral_DropIn = testing::TestWithParam<tuple<int, int>>;

TEST_P(FastBilateral_DropIn, MatchesBilateralFilter)
{
    const Mat src = portrait({150, 90}, get<0>(GetParam()));
    const int d = get<1>(GetParam());
    for (const Size2d sigmas : {Size2d(20, 1), Size2d(75, 75), Size2d(40, 3)})
    {
        Mat ours;
        Mat theirs;
        fastBilateralFilter(src, ours, d, sigmas.width, sigmas.height);
        bilateralFilter(src, theirs, d, sigmas.width, sigmas.height);
        EXPECT_LE(largestError(ours, theirs), 1) << sigmas;
    }
}

#ifdef FBF_HAVE_XIMGPROC
TEST_P(FastBilateral_DropIn, MatchesJointBilateralFilter)
{
    const Mat joint = portrait({150, 90}, get<0>(GetParam()));
    for (const int flags : {IMREAD_GRAYSCALE, IMREAD_COLOR})
    {
        Mat src;
        flip(portrait(joint.size(), flags), src, 0);
        Mat ours;
        Mat theirs;
        fastJointBilateralFilter(joint, src, ours, get<1>(GetParam()), 35, 5);
        jointBilateralFilter(joint, src, theirs, get<1>(GetParam()), 35, 5);
        EXPECT_LE(largestError(ours, theirs), 1);
    }
}
#endif

INSTANTIATE_TEST_CASE_P(Disc, FastBilateral_DropIn,
                        Combine(Values(IMREAD_GRAYSCALE, IMREAD_COLOR),
                                Values(1, 3, 4, 5, 9, 14, 31)));

TEST(FastBilateral_Accuracy, TheDocumentedDiameterGivesOpenCVsAutomaticWindow)
{
    const Mat src = portrait({80, 60});
    Mat ours;
    Mat theirs;
    fastBilateralFilter(src, ours, 2 * cvRound(1.5 * 3.4) + 1, 30, 3.4);
    bilateralFilter(src, theirs, 0, 30, 3.4);
    EXPECT_LE(largestError(ours, theirs), 1);
}

TEST(FastBilateral_Accuracy, TheExactMethodLeavesOnlyRounding)
{
    const Options options{0, 0.1, 2.5};
    const Mat src = converted(portrait({30, 20}, IMREAD_COLOR), CV_64F, 1 / 255.0);
    const Mat reference = naiveFilter(src, options);
    EXPECT_LE(largestError(options.apply(src, Mat(), FBF_METHOD_EXACT), reference), 1e-6);
    EXPECT_LE(
        largestError(options.apply(converted(src, CV_32F), Mat(), FBF_METHOD_EXACT), reference),
        1e-5);
}

TEST(FastBilateral_Accuracy, ATighterToleranceIsMetAtEveryPixel)
{
    const Options options{0, 25, 5};
    const Mat src = converted(portrait({64, 48}), CV_32F);
    const Mat reference = naiveFilter(src, options);
    for (const double tolerance : {1e-2, 1e-3, 1e-4, 1e-5})
    {
        const Ptr<FastBilateralFilter> filter = options.create();
        filter->setTolerance(tolerance);
        Mat result;
        filter->filter(src, result);
        EXPECT_LE(largestError(result, reference), tolerance * 255);
    }
}

// A lone pixel has next to no weight of its own, so a far edge of like values decides its result.
TEST(FastBilateral_Accuracy, LonePixelsNearAnEdgeOfLikeValues)
{
    for (const double sigmaSpace : {3.0, 6.5, 12.0})
    {
        for (const double sigmaColor : {20.0, 60.0})
        {
            Mat_<uchar> src(96, 120, uchar{0});
            src.colRange(0, 40) = 255 - 1.8 * sigmaColor;
            for (int i = 0; i < 5; ++i)
                src(3 + 22 * i, 40 + cvRound((1 + 0.7 * i) * sigmaSpace)) = 255;
            const Options options{0, sigmaColor, sigmaSpace};
            for (const int method : {FBF_METHOD_AUTO, FBF_METHOD_FOURIER})
                EXPECT_LE(differenceFromExact(src, options, method), 1) << options;
        }
    }
}

// Every other pixel moves the centre the same way, so the errors of the range kernel add up.
TEST(FastBilateral_Accuracy, ALonePixelAtEveryDistanceFromAFlatSurround)
{
    const Point centre(40, 40);
    for (const Options& options : {Options{0, 30, 8}, Options{0, 10, 7}, Options{0, 45, 12}})
    {
        for (int surround = 1; surround < 255; surround += 7)
        {
            // Specks in the corners give the image its whole range.
            Mat_<float> src(80, 80, static_cast<float>(surround));
            src(0, 0) = 0;
            src(centre) = src(79, 79) = 255;
            const Rect pixel(centre, Size(1, 1));
            const Mat expected = naiveFilter(src(pixel), options);
            EXPECT_LE(largestError(options.apply(src)(pixel), expected), options.sigmaColor / 25);
            EXPECT_LE(largestError(options.apply(converted(src, CV_8U))(pixel), expected), 1);
        }
    }
}

// With black and white in equal parts, an error in their weights moves the mean most.
TEST(FastBilateral_Accuracy, AChequerboardUnderEveryWeight)
{
    Mat board;
    repeat(Mat_<uchar>({2, 2}, {0, 255, 255, 0}), 4, 4, board);
    for (const double guideStep : {0.1, 0.3, 0.5, 0.7, 0.9, 1.1})
        for (const double sigmaSpace : {1.0, 1.3, 1.7, 100.0})
            EXPECT_TRUE(keepsPromise(board, {3, 255 / guideStep, sigmaSpace}));
}

TEST(FastBilateral_Accuracy, AnImageFullOfLonePixels)
{
    Mat noise(60, 70, CV_16U);
    RNG(5).fill(noise, RNG::UNIFORM, 0, 3000);
    EXPECT_TRUE(keepsPromise(noise, {0, 25, 2}, Mat(), FBF_METHOD_FOURIER));

    Mat stars(200, 200, CV_8U, Scalar(12));
    for (int i = 0; i < 12; ++i)
        stars.at<uchar>(i * 16, i * 71 % 200) = saturate_cast<uchar>(120 + 11 * i);
    const Options options{0, 20, 24};
    EXPECT_LE(differenceFromExact(stars, options), 1);
}

TEST(FastBilateral_Accuracy, AWideWindowFoldsWhereGuideAndSourceLieDifferently)
{
    const Mat src = converted(portrait({5, 9}), CV_32F)(Rect(1, 2, 3, 4));
    const Mat guide = portrait({10, 6})(Rect(6, 0, 3, 4));
    for (const int border :
         {BORDER_CONSTANT, BORDER_REPLICATE, BORDER_REFLECT, BORDER_REFLECT_101, BORDER_WRAP})
        EXPECT_TRUE(keepsPromise(src, {0, 30, 12, border}, guide, FBF_METHOD_EXACT));
}

// Unfolded, each window has 10^8 pixels.
TEST(FastBilateral_Accuracy, AThumbnailUnderTheWidestGaussianWithAGuideFromALargerImage)
{
    const Mat_<uchar> src = portrait({8, 8});
    const Mat_<uchar> parent = portrait({34, 34});
    const Rect part(13, 13, 8, 8);
    Mat_<uchar> result;
    fastJointBilateralFilter(parent(part), src, result, 0, 30, 1024);

    // The two reflections repeat together every 462 pixels, and the Gaussian weighs all phases alike.
    const auto at = [](const Mat_<uchar>& image, Point p) {
        return image(borderInterpolate(p.y, image.rows, BORDER_DEFAULT),
                     borderInterpolate(p.x, image.cols, BORDER_DEFAULT));
    };
    for (const Point pixel : {Point(0, 0), Point(7, 3)})
    {
        Vec2d sums;
        for (int i = 0; i < 462 * 462; ++i)
        {
            const Point q(i % 462, i / 462);
            const int difference = at(parent, q + part.tl()) - parent(pixel + part.tl());
            sums += Vec2d(at(src, q), 1) * rangeWeight({}, std::abs(difference) / 30.0);
        }
        EXPECT_NEAR(result(pixel), sums[0] / sums[1], 1);
    }
}

TEST(FastBilateral_Accuracy, TheFourierMethodFoldsAWindowThatDwarfsTheImage)
{
    // Under BORDER_WRAP, so wide a Gaussian weighs every pixel alike.
    const Mat_<float> src({1, 3}, {0, 30, 255});
    const Mat_<float> result =
        Options{0, 30, 1024, BORDER_WRAP}.apply(src, Mat(), FBF_METHOD_FOURIER);
    EXPECT_EQ(lastEngine(), "exact");
    EXPECT_NEAR(result(0), 30 * std::exp(-0.5) / (1 + std::exp(-0.5)), 30 / 25.0);
}

// If the outlier sent its tile to another engine, or gave it more terms, the bits would change.
TEST(FastBilateral_Accuracy, HowFarAnOutlierLiesChangesNothingAroundIt)
{
    const ForcedEngine forced(kGrid);
    Mat_<float> src(96, 128);
    RNG(6).fill(src, RNG::NORMAL, 1000, 15);
    src.colRange(40, 80) += 20000;
    const Options options{0, 30, 8};
    const Point outlier(38, 50);
    Mat first;
    for (const float value : {1e6F, 1e12F, 1e30F})
    {
        src(outlier) = value;
        Mat_<float> result = options.apply(src);
        EXPECT_EQ(lastEngine(), "grid");
        EXPECT_FLOAT_EQ(result(outlier), value);
        const Rect around(outlier - Point(2, 2), Size(5, 5));
        result(outlier) = 0;
        Mat_<double> expected = naiveFilter(src(around), options);
        expected(2, 2) = 0;
        EXPECT_LE(largestError(result(around), expected), 30 / 25.0);
        first = first.empty() ? result : first;
        EXPECT_TRUE(sameBits(result, first)) << value;
    }
}

// Each part of this image needs a few of some 140 bells, and skips the rest.
TEST(FastBilateral_Accuracy, SlowSkippedBellsChangeNoPixelOfADepthMap)
{
    const ForcedEngine forced(kGrid);
    Mat_<float> depth(70, 301);
    RNG(7).fill(depth, RNG::NORMAL, 2000, 12);
    for (int x = 0; x < depth.cols; ++x)
        depth.col(x) += 4 * x;
    depth(Rect(90, 22, 41, 19)) += 1500;
    depth(Rect(200, 0, 1, 70)) -= 700;
    depth(Rect(290, 60, 11, 10)) -= 900;
    depth(35, 30) += 130;
    const Mat gray = portrait(depth.size());
    for (const double sigmaSpace : {1.5, 4.0, 7.0})
    {
        const Options options{0, 30, sigmaSpace};
        EXPECT_TRUE(keepsPromise(depth, options));
        EXPECT_EQ(lastEngine(), kGrid);
        const Mat whole = options.apply(gray, depth);
        const ThreadCount threads(5);
        EXPECT_TRUE(sameBits(options.apply(gray, depth), whole));
    }
    EXPECT_TRUE(keepsPromise(gray, {0, 30, 4}, depth));
}

TEST(FastBilateral_Accuracy, TilesWithTheOverlapMatchTheWholeImage)
{
    const Mat src = portrait({140, 120});
    for (const Options& options : {Options{0, 40, 5}, Options{0, 40, 0.6}, Options{11, 40, 5}})
    {
        const int overlap = fastBilateralOverlap(options.d, options.sigmaSpace);
        const Rect inside(50, 45, 30, 25);
        const Point margin(overlap, overlap);
        const Mat tile =
            options.apply(src(Rect(inside.tl() - margin, inside.br() + margin)).clone());
        EXPECT_LE(
            largestError(tile(Rect(margin, inside.size())), naiveFilter(src(inside), options)), 1);
    }
    EXPECT_EQ(fastBilateralOverlap(11, 5), 5);
    EXPECT_EQ(fastBilateralOverlap(0, 0), 0);
}

using FastBilateral_RangeKernel = testing::TestWithParam<int>;

TEST_P(FastBilateral_RangeKernel, IsServedByEveryEngine)
{
    Options options{0, 30, 3.5};
    options.kernel = GetParam();
    options.table = {2, 1.8, 0.7, 0.2};
    const Mat colour = portrait({48, 32}, IMREAD_COLOR);
    for (const int method : {FBF_METHOD_AUTO, FBF_METHOD_EXACT, FBF_METHOD_FOURIER})
        EXPECT_TRUE(keepsPromise(portrait(colour.size()), options, Mat(), method));
    EXPECT_GE(
        psnr(options.apply(colour, Mat(), FBF_METHOD_SUBSAMPLED), naiveFilter(colour, options)),
        45);
    options.d = 9;
    EXPECT_TRUE(keepsPromise(converted(colour, CV_32F), options));
}

INSTANTIATE_TEST_CASE_P(All, FastBilateral_RangeKernel,
                        Values(FBF_RANGE_GAUSSIAN, FBF_RANGE_EXPONENTIAL, FBF_RANGE_TUKEY,
                               FBF_RANGE_TABLE));

} // namespace
} // namespace opencv_test
