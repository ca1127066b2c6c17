// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

// Filling and upsampling.

#include "fill_reference.hpp"
#include "holes.hpp"

namespace opencv_test {
namespace {

constexpr double kNaN = std::numeric_limits<double>::quiet_NaN();

Ptr<FastBilateralFilter> filling(const Options& options, double missingValue = 0)
{
    Ptr<FastBilateralFilter> filter = options.create();
    filter->setMissingValue(missingValue);
    filter->setFillMissing(true);
    return filter;
}

// Fills the holes of 0 that the mask makes, and filters the other pixels as ever.
testing::AssertionResult fillsHoles(const Mat& values, const Mat& mask, const Mat& guide,
                                    const Options& options, double tolerance = 0)
{
    const Mat src = withHoles(values, mask, 0);
    const Ptr<FastBilateralFilter> filter = filling(options, kNaN);
    filter->setTolerance(tolerance);
    Mat result;
    filter->filterMasked(src, mask, result, guide);
    const Mat holed = withNaNs(src, mask);
    return NaiveFill({holed}, {guide}, options)
        .matches(result, mask == 0, src, spanOf(holed) * (tolerance > 0 ? tolerance : 1 / 128.0));
}

// Two surfaces that the guide tells apart only roughly, with noise.
Mat depthOf(const Mat& gray, int depth = CV_16U)
{
    Mat noise(gray.size(), CV_64F);
    RNG(2).fill(noise, RNG::UNIFORM, 500, 560);
    return converted(noise + converted(gray > 120, CV_64F, 6), depth);
}

TEST(FastBilateral_Fill, ThroughGrayAndColourAcrossTiles)
{
    const Mat colour = portrait({270, 67}, IMREAD_COLOR);
    const Mat gray = portrait(colour.size());
    Mat mask = randomMask(gray.size(), 0.9);
    mask(Rect(245, 50, 17, 17)) = 0;
    for (const Mat& guide : {gray, colour})
        for (const Options& options : {Options{0, 20, 1.5}, Options{7, 20, 4}})
            EXPECT_TRUE(fillsHoles(depthOf(gray), mask, guide, options));
}

TEST(FastBilateral_Fill, TheOtherPixelsAreFilteredAsEver)
{
    const Mat guide = portrait({40, 20});
    const Mat mask = randomMask(guide.size(), 0.8);
    const Mat src = withHoles(depthOf(guide), mask, 0);
    const Options options{0, 20, 2};
    Mat result;
    filling(options)->filter(src, result, guide);
    EXPECT_EQ(countNonZero(result), guide.rows * guide.cols);
    EXPECT_TRUE(isRightAroundHoles(withHoles(result, mask, 0), src, mask,
                                   naiveFilter(withNaNs(src, mask), options, guide),
                                   spanOf(withNaNs(src, mask)) / 128));
}

TEST(FastBilateral_Fill, ADistantLikePixelOutweighsNearUnlikeOnes)
{
    Mat guide(31, 31, CV_8U, Scalar(0));
    Mat values(guide.size(), CV_32F, Scalar(100));
    Mat mask(guide.size(), CV_8U, Scalar(0));
    mask.at<uchar>(15, 19) = 1;
    guide.at<uchar>(15, 19) = 255;
    mask.colRange(0, 6) = 1;
    values.colRange(0, 6) = 900;
    EXPECT_TRUE(fillsHoles(values, mask, guide, {0, 10, 2}));
}

TEST(FastBilateral_Fill, TheDiscDecidesWhateverSigmaSpaceIs)
{
    const Mat guide = portrait({30, 20});
    for (const double sigmaSpace : {0.01, 0.3, 1.0, 1e300})
        EXPECT_TRUE(fillsHoles(depthOf(guide), randomMask(guide.size(), 0.02), guide,
                               {11, 20, sigmaSpace}));
}

TEST(FastBilateral_Fill, AWindowWiderThanTheImage)
{
    const Mat guide = portrait({7, 5});
    for (const int border :
         {BORDER_CONSTANT, BORDER_REPLICATE, BORDER_REFLECT, BORDER_REFLECT_101, BORDER_WRAP})
        EXPECT_TRUE(
            fillsHoles(depthOf(guide), randomMask(guide.size(), 0.7), guide, {0, 30, 6, border}));
}

TEST(FastBilateral_Fill, RandomSettings)
{
    RNG rng(7);
    for (int i = 0; i < 40; ++i)
    {
        const Size size(rng.uniform(1, 24), rng.uniform(1, 12));
        const int channels = rng.uniform(1, 6);
        Options options{rng.uniform(0, 2) * rng.uniform(3, 12),
                        rng.uniform(3.0, 80.0),
                        rng.uniform(0.4, 1.8),
                        rng.uniform(0, 5),
                        rng.uniform(0, 3),
                        rng.uniform(0, 2) * rng.uniform(0, 3)};
        const bool separate = options.distance == FBF_COLOR_PER_CHANNEL;
        const std::vector<int> depths{CV_8S, CV_16U, CV_16S, CV_32S, CV_32F, CV_64F};
        const Mat guide = converted(portraitChannels(size, separate ? channels : rng.uniform(1, 5)),
                                    depths[rng.uniform(0, 6)], -0.5);
        Mat values(size.height, size.width * channels, depths[rng.uniform(1, 6)]);
        rng.fill(values, RNG::UNIFORM, 500, 2000);
        const Mat mask = randomMask(size, rng.uniform(0.05, 0.9), i + 1);
        const double tolerance = i % 5 == 0 ? 1e-6 : i % 5 == 1 ? 1e-3 : 0;
        EXPECT_TRUE(fillsHoles(values.reshape(channels), mask, guide, options, tolerance)) << i;
    }
}

TEST(FastBilateral_Fill, AHoleWhoseGuideIsNotFiniteStays)
{
    Mat_<float> guide = converted(portrait({20, 12}), CV_32F);
    const Mat mask = randomMask(guide.size(), 0.7);
    const Mat src = converted(withNaNs(depthOf(guide), mask), CV_32F);
    guide.col(5) = kNaN;
    const Options options{0, 20, 2};
    Mat result;
    filling(options, kNaN)->filter(src, result, guide);
    EXPECT_TRUE(sameBits(result.col(5), src.col(5)));
    EXPECT_TRUE(NaiveFill({src}, {guide}, options).matches(result, mask == 0, src, 12));
}

TEST(FastBilateral_Fill, FromTheFramesAround)
{
    const std::vector<Mat> guides(3, portrait({16, 10}));
    std::vector<Mat> frames;
    std::vector<Mat> holed;
    for (int i = 0; i < 3; ++i)
    {
        const Mat mask = randomMask(guides[i].size(), i == 1 ? 0 : 0.7, i + 1);
        frames.push_back(withHoles(depthOf(guides[i]) + 200 * i, mask, 0));
        holed.push_back(withNaNs(frames[i], mask));
    }
    const Options options{0, 20, 1.2};
    std::vector<Mat> results;
    filling(options)->filterSequence(frames, results, 0.8, guides);
    for (int i = 0; i < 3; ++i)
        EXPECT_TRUE(NaiveFill(holed, guides, options, 0.8)
                        .matches(results[i], frames[i] == 0, frames[i], 12, i));
}

TEST(FastBilateral_Fill, AValueUnderAGuideThatIsNotFiniteChangesNothingElse)
{
    Mat_<float> guide = converted(portrait({40, 30}), CV_32F);
    Mat_<float> src = guide / 255;
    guide(0, 0) = src(20, 20) = static_cast<float>(kNaN);
    for (const int d : {0, 9})
    {
        Mat results[2];
        for (int i = 0; i < 2; ++i)
        {
            src(0, 0) = i == 0 ? 0.5F : -3.4e38F;
            filling({d, 30, 3}, kNaN)->filter(src, results[i], guide);
        }
        EXPECT_TRUE(sameBits(results[0].rowRange(1, 30), results[1].rowRange(1, 30))) << d;
    }
}

TEST(FastBilateral_Fill, AConstantBorderDoesNotLoosenThePromise)
{
    const Mat guide = portrait({30, 20});
    for (const int d : {0, 9})
        EXPECT_TRUE(fillsHoles(converted(guide, CV_32F, 0.04, 1000), randomMask(guide.size(), 0.8),
                               guide, {d, 300, 3, BORDER_CONSTANT}));
}

// Such a window passes through memory in several bands.
TEST(FastBilateral_Fill, AWindowTooLargeToHold)
{
    const Mat guide = portrait({20, 12});
    EXPECT_TRUE(fillsHoles(depthOf(guide), randomMask(guide.size(), 0.97), guide, {0, 20, 50}));
}

TEST(FastBilateral_Fill, NeedsAGuide)
{
    const Mat src = portrait({20, 10});
    Mat dst;
    EXPECT_TRUE(
        mentions(errorOf([&] { filling({})->filter(src, dst); }), {"joint", "setFillMissing"}));
    EXPECT_TRUE(
        mentions(errorOf([&] { filling({})->createStream(1)->push(src, dst); }), {"joint"}));
    EXPECT_TRUE(dst.empty());
}

Mat upsampled(const Mat& guide, const Mat& src, const Options& options)
{
    Mat dst;
    fastJointBilateralUpsample(guide, src, dst, options.sigmaColor, options.sigmaSpace,
                               options.border);
    return dst;
}

testing::AssertionResult upsamples(const Mat& guide, const Mat& src, const Options& options)
{
    const Mat result = upsampled(guide, src, options);
    if (result.size() != guide.size() || result.type() != src.type())
        return testing::AssertionFailure() << "the wrong size or type";
    const Mat none =
        withHoles(result, Mat::zeros(guide.size(), CV_8U), src.depth() >= CV_32F ? kNaN : 0);
    return NaiveFill::enlarging(src, guide, options)
        .matches(result, Mat::ones(guide.size(), CV_8U), none, spanOf(src) / 128);
}

TEST(FastBilateral_Upsample, ASquareStaysInItsPlace)
{
    Mat src(16, 16, CV_32F, Scalar(0));
    src(Rect(4, 4, 8, 8)) = 1;
    const Mat_<float> result = upsampled(Mat::zeros(64, 64, CV_8U), src, {0, 20, 4});
    for (const Point edge : {Point(16, 32), Point(47, 32), Point(32, 16), Point(32, 47)})
        EXPECT_NEAR(result(edge), 0.552, 1 / 128.0) << edge;
}

TEST(FastBilateral_Upsample, AConstantBorderLiesOnTheLatticeOfTheSource)
{
    const Mat flat(8, 8, CV_8U, Scalar(200));
    EXPECT_EQ(
        upsampled(Mat::zeros(64, 64, CV_8U), flat, {0, 30, 8, BORDER_CONSTANT}).at<uchar>(32, 0),
        105);
}

TEST(FastBilateral_Upsample, AnyRatio)
{
    const Mat guide = portrait({68, 12}, IMREAD_COLOR);
    for (const Size size : {Size(17, 3), Size(29, 5), Size(68, 4), Size(68, 12)})
        EXPECT_TRUE(upsamples(guide, depthOf(portrait(size)), {0, 20, 1.6})) << size;
    EXPECT_TRUE(upsamples(portrait({6, 5}), depthOf(portrait({1, 1})), {0, 20, 2}));
}

// The window is narrow where the source is flat, and a pixel that is like none nearby must widen it.
TEST(FastBilateral_Upsample, ADistantLikePixelCountsBesideAFlatArea)
{
    for (int distance = 2; distance < 8; ++distance)
    {
        for (const int ratio : {2, 3, 4})
        {
            Mat guide(20 * ratio, 20 * ratio, CV_8U, Scalar(0));
            Mat_<float> src(20, 20, 100);
            guide.at<uchar>(8 * ratio, 8 * ratio) = 200;
            guide(Rect(ratio * (8 + distance), 0, ratio * (12 - distance), guide.rows)) = 200;
            src.colRange(8 + distance, 20) = 5000;
            EXPECT_TRUE(upsamples(guide, src, {0, 20, 1.0 * ratio})) << distance << ", " << ratio;
        }
    }
}

TEST(FastBilateral_Upsample, RandomSizesAndSigmas)
{
    RNG rng(8);
    for (int trial = 0; trial < 150; ++trial)
    {
        const Size small(rng.uniform(1, 24), rng.uniform(1, 10));
        const double ratio = trial % 2 == 0 ? rng.uniform(1, 6) : rng.uniform(1.0, 5.0);
        const Size size(cvRound(small.width * ratio), cvRound(small.height * ratio));
        const Mat guide = converted(portraitChannels(size, std::array{1, 3, 3, 2}[trial % 4]),
                                    trial % 7 == 0 ? CV_32F : CV_8U);
        const Mat values = depthOf(portrait(small), CV_32F);
        const Mat src =
            trial % 3 == 0
                ? withHoles(values, randomMask(small, rng.uniform(0.1, 1.0), trial + 1), kNaN)
                : converted(values, trial % 5 == 0 ? CV_64F : CV_16U);
        const Options options{0, std::exp2(rng.uniform(1.0, 7.0)),
                              (ratio + 1) * rng.uniform(0.4, 1.6),
                              rng.uniform(BORDER_CONSTANT, BORDER_REFLECT_101 + 1)};
        ASSERT_TRUE(upsamples(guide, src, options)) << trial << ": " << options;
    }
}

TEST(FastBilateral_Upsample, SlowWholeRatiosAcrossTiles)
{
    for (const Size ratio : {Size(3, 5), Size(2, 1), Size(7, 7)})
    {
        const Size small(270 / ratio.width, 120 / ratio.height);
        const Mat guide =
            portrait({small.width * ratio.width, small.height * ratio.height}, IMREAD_COLOR);
        const Mat src = withHoles(depthOf(portrait(small), CV_32F), randomMask(small, 0.8), kNaN);
        EXPECT_TRUE(upsamples(guide, src, {0, 20, 0.6 * std::max(ratio.width, ratio.height)}))
            << ratio;
    }
}

TEST(FastBilateral_Upsample, EveryBorderAndAColourSource)
{
    for (const int border :
         {BORDER_CONSTANT, BORDER_REPLICATE, BORDER_REFLECT, BORDER_REFLECT_101, BORDER_WRAP})
        EXPECT_TRUE(
            upsamples(portrait({16, 9}), portrait({8, 3}, IMREAD_COLOR), {0, 20, 1.5, border}));
}

TEST(FastBilateral_Upsample, NaNsAreLeftOutAndStayWhereNothingIsInReach)
{
    Mat src = depthOf(portrait({15, 4}), CV_32F);
    src.colRange(3, 11) = kNaN;
    EXPECT_TRUE(upsamples(portrait({30, 8}), src, {0, 20, 1.5}));
}

TEST(FastBilateral_Upsample, DstMayBeAnInputAndThreadsChangeNoBit)
{
    const Mat guide = portrait({150, 90});
    const Mat src = portrait({50, 30});
    const Mat expected = upsampled(guide, src, {0, 20, 3});
    for (const int count : {1, 5})
    {
        const ThreadCount threads(count);
        Mat image = guide.clone();
        fastJointBilateralUpsample(image, src, image, 20, 3);
        EXPECT_TRUE(sameBits(image, expected));
    }
    UMat device;
    src.copyTo(device);
    fastJointBilateralUpsample(guide, device, device, 20, 3);
    EXPECT_TRUE(sameBits(device.getMat(ACCESS_READ), expected));
}

TEST(FastBilateral_Upsample, Errors)
{
    const Mat guide = portrait({40, 20});
    Mat dst;
    const auto error = [&](const Mat& joint, Size size, double sigmaColor, double sigmaSpace) {
        return errorOf([&] {
            fastJointBilateralUpsample(joint, portrait(size), dst, sigmaColor, sigmaSpace);
        });
    };
    EXPECT_TRUE(mentions(error(guide, {10, 21}, 20, 4), {"src", "10x21", "40x20"}));
    EXPECT_TRUE(mentions(error(Mat(), {10, 5}, 20, 4), {"joint", "empty"}));
    EXPECT_TRUE(mentions(error(guide, {10, 5}, 0, 4), {"sigmaColor", "positive"}));
    EXPECT_TRUE(mentions(error(guide, {10, 5}, 20, 1.4), {"sigmaSpace", "at least 1.42"}));
    EXPECT_TRUE(mentions(error(guide, {40, 20}, 20, 0), {"sigmaSpace", "positive"}));
    EXPECT_TRUE(dst.empty());
    EXPECT_EQ(countNonZero(upsampled(guide, depthOf(portrait({10, 5})), {0, 20, 1.42})), 800);
}

} // namespace
} // namespace opencv_test
