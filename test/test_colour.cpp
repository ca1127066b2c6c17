// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

// Several-channel guides under the whole Gaussian, which the subsampled engine serves.

#include "images.hpp"
#include "reference.hpp"

#include "engines.hpp"

namespace opencv_test {
namespace {

// Small patches of strong, unrelated colours with noise: far busier than a photograph.
Mat busyPicture(Size size)
{
    RNG rng(11);
    Mat patches(size / 3, CV_8UC3);
    rng.fill(patches, RNG::UNIFORM, 0, 256);
    Mat picture;
    resize(patches, picture, size, 0, 0, INTER_CUBIC);
    return picture;
}

// "K 10", stroke by stroke, as OpenCV 5 can be built without putText.
void drawText(Mat& picture, Point corner, const Scalar& colour, int thickness)
{
    const Vec4i strokes[] = {
        {2, 0, 2, -10}, {2, -3, 9, -10}, {4, -6, 9, 0}, {22, -8, 24, -10}, {24, -10, 24, 0}};
    for (const Vec4i& ends : strokes)
        line(picture, corner + Point(ends[0], ends[1]), corner + Point(ends[2], ends[3]), colour,
             thickness, LINE_AA);
    ellipse(picture, corner + Point(34, -5), Size(3, 5), 0, 0, 360, colour, thickness, LINE_AA);
}

// Shaded discs, thin lines and text on white, whose edges have few pixels like them.
Mat graphics(Size size)
{
    Mat picture(size, CV_8UC3, Scalar::all(255));
    for (int radius = 30; radius > 0; --radius)
        circle(picture, Point(40, 40), radius,
               Scalar(220 - 7 * radius, 230 - 6 * radius, 250 - radius), FILLED, LINE_AA);
    RNG rng(3);
    for (int i = 0; i < 8; ++i)
    {
        Vec3b colour;
        rng.fill(colour, RNG::UNIFORM, 0, 256);
        const Point from(rng.uniform(0, size.width), size.height * i / 8);
        line(picture, from, Point(rng.uniform(0, size.width), size.height), colour, 1, LINE_AA);
        drawText(picture, from, colour, 1 + i % 2);
    }
    return picture;
}

// Filters, and checks that the result comes from samples.
Mat subsampled(const Ptr<FastBilateralFilter>& filter, const Mat& src)
{
    const ForcedEngine forced(kSubsampled);
    Mat result;
    filter->filter(src, result);
    EXPECT_EQ(lastEngine(), "subsampled");
    return result;
}

testing::AssertionResult keepsColourPromise(const Mat& result, const Mat& reference)
{
    const double quality = psnr(result, reference);
    const double worst = largestError(result, reference);
    return (quality >= 50 && worst <= 10 ? testing::AssertionSuccess()
                                         : testing::AssertionFailure())
           << quality << " dB, worst pixel " << worst;
}

Mat sampled(const Mat& src, const Options& options, int count, int sampling = FBF_SAMPLING_POISSON,
            int seed = 0)
{
    const Ptr<FastBilateralFilter> filter = options.create(FBF_METHOD_SUBSAMPLED);
    filter->setSampleCount(count);
    filter->setSampling(sampling);
    filter->setSeed(seed);
    return subsampled(filter, src);
}

Mat exact(const Mat& src, const Options& options)
{
    return options.apply(src, Mat(), FBF_METHOD_EXACT);
}

TEST(FastBilateral_Colour, PhotographsAndGraphicsKeepThePromise)
{
    for (const Mat& src : {portrait({128, 80}, IMREAD_COLOR), graphics({128, 80})})
    {
        for (const Options& options : {Options{0, 30, 4}, Options{0, 75, 8}, Options{0, 300, 6}})
        {
            const Mat reference = exact(src, options);
            EXPECT_TRUE(keepsColourPromise(subsampled(options.create(FBF_METHOD_SUBSAMPLED), src),
                                           reference))
                << options;
            const Mat inFloat =
                subsampled(options.create(FBF_METHOD_SUBSAMPLED), converted(src, CV_32F));
            EXPECT_TRUE(keepsColourPromise(converted(inFloat, CV_8U), reference)) << options;
        }
    }
}

TEST(FastBilateral_Colour, AJointSourceWithStepsOrSpecksThatTheGuideLacks)
{
    const Mat guide = portrait({128, 80}, IMREAD_COLOR);
    Mat step(guide.size(), CV_32F, Scalar(0));
    step.colRange(70, 128) = 255;
    Mat draws(guide.size(), CV_32F);
    RNG(1).fill(draws, RNG::UNIFORM, 0, 1);
    const ForcedEngine forced(kSubsampled);
    for (const Mat& src : {step, converted(draws < 0.003, CV_32F)})
    {
        for (const Options& options : {Options{0, 20, 4}, Options{0, 40, 8}})
        {
            const Mat reference = options.apply(src, guide, FBF_METHOD_EXACT);
            EXPECT_TRUE(keepsColourPromise(options.apply(src, guide), reference)) << options;
            EXPECT_EQ(lastEngine(), kSubsampled);
        }
    }
}

TEST(FastBilateral_Colour, SlowAWholeStarFieldUnderAWideRangeKernel)
{
    const Mat src = readPhoto("hubble_deep_field.jpg", IMREAD_COLOR);
    const Options options{0, 260, 3.5};
    EXPECT_TRUE(keepsColourPromise(subsampled(options.create(), src), exact(src, options)));
}

TEST(FastBilateral_Colour, TwoChannelsKeepThePromise)
{
    const Mat src = portraitChannels({128, 80}, 2);
    for (const Options& options : {Options{0, 30, 6}, Options{0, 82, 4}})
        EXPECT_TRUE(keepsColourPromise(subsampled(options.create(FBF_METHOD_SUBSAMPLED), src),
                                       exact(src, options)))
            << options;
}

TEST(FastBilateral_Colour, BusyPicturesWithAndWithoutAdapting)
{
    const Mat src = busyPicture({128, 64});
    for (const Options& options : {Options{0, 30, 3}, Options{0, 70, 8}, Options{0, 300, 6}})
    {
        const Mat reference = exact(src, options);
        for (const bool adaptive : {true, false})
        {
            const Ptr<FastBilateralFilter> filter = options.create(FBF_METHOD_SUBSAMPLED);
            filter->setAdaptiveSampling(adaptive);
            EXPECT_GE(psnr(subsampled(filter, src), reference), adaptive ? 50 : 45) << options;
        }
    }
}

TEST(FastBilateral_Colour, SlowABusyPictureWhereFewSamplesAreLikeTheirCentre)
{
    const Mat src = busyPicture({128, 96});
    const Options options{0, 10, 20};
    EXPECT_GE(psnr(subsampled(options.create(), src), exact(src, options)), 47);
}

TEST(FastBilateral_Colour, SlowStarsLeaveNoSpecks)
{
    const Mat src =
        readPhoto("hubble_deep_field.jpg", IMREAD_COLOR)(Rect(400, 300, 256, 96)).clone();
    const Options options{0, 30, 12};
    EXPECT_TRUE(keepsColourPromise(subsampled(options.create(), src), exact(src, options)));
}

TEST(FastBilateral_Colour, SlowAToleranceBuysBackWhatAWideWindowGivesUp)
{
    const Mat src = portrait({128, 48}, IMREAD_COLOR);
    const Options options{0, 30, 24};
    const Mat reference = exact(src, options);
    const Ptr<FastBilateralFilter> filter = options.create();
    EXPECT_GE(psnr(subsampled(filter, src), reference), 46);
    filter->setTolerance(0.0025);
    EXPECT_TRUE(keepsColourPromise(subsampled(filter, src), reference));
}

// Each sigmaColor has other steps in the tables of bytes.
TEST(FastBilateral_Colour, SlowBytesAtEverySigmaWithAndWithoutHoles)
{
    const Size size(135, 12);
    Mat mask(size, CV_8U);
    RNG(5).fill(mask, RNG::UNIFORM, 0, 10);
    for (const Mat& src : {portrait(size, IMREAD_COLOR), portraitChannels(size, 4)})
    {
        Mat holed = converted(src, CV_32F);
        holed.setTo(std::numeric_limits<float>::quiet_NaN(), mask == 0);
        for (const double sigmaColor : {2, 7, 14, 30, 55, 110, 250})
        {
            const Options options{0, sigmaColor, sigmaColor > 120 ? 4.0 : 2.0};
            const Mat reference = naiveFilter(src, options);
            const Ptr<FastBilateralFilter> filter = options.create(FBF_METHOD_SUBSAMPLED);
            EXPECT_TRUE(keepsColourPromise(subsampled(filter, src), reference)) << options;
            // With every pixel taken, only the tables' own error is left.
            EXPECT_GE(psnr(sampled(src, options, 4096), reference), 54) << options;

            Mat result;
            filter->filterMasked(src, mask, result);
            Mat expected = converted(naiveFilter(holed, options), CV_8U);
            src.copyTo(expected, mask == 0);
            EXPECT_TRUE(keepsColourPromise(result, expected)) << options;
            EXPECT_EQ(cv::norm(result, src, NORM_INF, mask == 0), 0) << options;
        }
    }
}

// No one neighbour has a weight that a byte could hold, but together they move a speck far.
TEST(FastBilateral_Colour, ASpeckIsMovedByManyFaintNeighbours)
{
    const Options options{0, 30, 8};
    for (const int contrast : {90, 105, 120, 135})
    {
        Mat_<Vec3b> src(64, 128, Vec3b(20, 20, 20));
        src(32, 60) = Vec3b(20, static_cast<uchar>(20 + contrast), 20);
        const double others = (2 * CV_PI * 64 - 1) * std::exp(-0.5 * contrast * contrast / 900);
        const Mat_<Vec3b> result = subsampled(options.create(), src);
        EXPECT_NEAR(result(32, 60)[1], 20 + contrast / (1 + others), 2) << contrast;
    }
}

TEST(FastBilateral_Colour, ALargeDiscIsSampledOnlyWithATolerance)
{
    const Mat src = portrait({128, 48}, IMREAD_COLOR);
    const Options options{41, 40, 10};
    const Mat reference = exact(src, options);
    EXPECT_LE(largestError(options.apply(src), reference), 1);
    EXPECT_NE(lastEngine(), "subsampled");
    const Ptr<FastBilateralFilter> filter = options.create();
    filter->setTolerance(0.005);
    EXPECT_GE(psnr(subsampled(filter, src), reference), -20 * std::log10(0.005));
}

TEST(FastBilateral_Colour, TheSameBitsAtAnyThreadCount)
{
    const Mat photo = portrait({300, 140}, IMREAD_COLOR);
    for (const Mat& src : {photo, converted(photo, CV_32F)})
    {
        const auto withThreads = [&](int threads) {
            const ThreadCount count(threads);
            return subsampled(Options{0, 30, 5}.create(FBF_METHOD_SUBSAMPLED), src);
        };
        EXPECT_TRUE(sameBits(withThreads(1), withThreads(3)));
    }
}

TEST(FastBilateral_Colour, EveryDepthDistanceAndGuide)
{
    const Mat photo = portrait({40, 24}, IMREAD_COLOR);
    const auto quality = [](const Mat& src, const Options& options, const Mat& joint, double peak) {
        return psnr(options.apply(src, joint, FBF_METHOD_SUBSAMPLED),
                    naiveFilter(src, options, joint), peak);
    };
    EXPECT_GE(quality(photo, {0, 30, 4, BORDER_WRAP, FBF_COLOR_L2}, Mat(), 255), 45);
    EXPECT_GE(quality(photo, {0, 30, 4, BORDER_CONSTANT, FBF_COLOR_PER_CHANNEL}, Mat(), 255), 45);
    EXPECT_GE(quality(photo, {21, 30, 50}, Mat(), 255), 45);
    EXPECT_GE(quality(converted(photo, CV_16U, 257), {0, 9000, 4}, Mat(), 65535), 45);
    EXPECT_GE(quality(converted(photo, CV_64F, -1e-9), {0, 4e-8, 4}, Mat(), 255e-9), 45);
    EXPECT_GE(
        quality(portrait(photo.size()), {0, 0.2, 4}, converted(photo, CV_32F, 1 / 255.0), 255), 45);
    EXPECT_GE(quality(portraitChannels(photo.size(), 6), {0, 40, 4}, photo, 255), 45);
}

TEST(FastBilateral_Colour, BrightSpotsAndHolesDoNotCoarsenTheRest)
{
    Mat_<Vec3f> radiance = converted(portrait({70, 30}, IMREAD_COLOR), CV_32F, 1 / 255.0);
    radiance(5, 5) = Vec3f(9e4F, 7e4F, 8e4F);
    radiance(Rect(30, 10, 8, 6)) = Vec3f(0.5F, std::numeric_limits<float>::quiet_NaN(), 0);
    const Options options{0, 0.12, 4};
    EXPECT_GE(psnr(options.apply(radiance, Mat(), FBF_METHOD_SUBSAMPLED),
                   naiveFilter(radiance, options), 1),
              45);
}

TEST(FastBilateral_Colour, PerChannelKeepsThePromiseAtEveryPixel)
{
    const Mat photo = portrait({48, 30}, IMREAD_COLOR);
    const Options options{0, 30, 4, BORDER_DEFAULT, FBF_COLOR_PER_CHANNEL};
    EXPECT_TRUE(keepsPromise(photo, options, Mat(), FBF_METHOD_FOURIER));
    EXPECT_TRUE(keepsPromise(converted(photo, CV_32F), options, 255 - photo));
}

TEST(FastBilateral_Colour, ASmallerToleranceBuysMore)
{
    const Mat src = converted(portrait({128, 48}, IMREAD_COLOR), CV_32F);
    const Options options{0, 40, 8};
    const Mat reference = exact(src, options);
    for (const double decibels : {45, 55, 65, 80})
    {
        const Ptr<FastBilateralFilter> filter = options.create();
        filter->setTolerance(std::pow(10, -decibels / 20));
        Mat result;
        filter->filter(src, result);
        EXPECT_GE(psnr(result, reference), decibels);
        if (decibels <= 55)
        {
            EXPECT_EQ(lastEngine(), "subsampled");
        }
    }
}

TEST(FastBilateral_Colour, EveryPatternGainsFromMoreSamplesAndSpreadBeatsChance)
{
    const Mat src = converted(portrait({128, 48}, IMREAD_COLOR), CV_32F);
    const Options options{0, 60, 8};
    const Mat reference = exact(src, options);
    const double byChance = psnr(sampled(src, options, 128, FBF_SAMPLING_RANDOM), reference);
    EXPECT_GE(byChance, psnr(sampled(src, options, 32, FBF_SAMPLING_RANDOM), reference) + 4);
    for (const int sampling : {FBF_SAMPLING_POISSON, FBF_SAMPLING_REGULAR, FBF_SAMPLING_STRATIFIED})
    {
        const double spread = psnr(sampled(src, options, 128, sampling), reference);
        EXPECT_GE(spread, byChance + 1) << sampling;
        EXPECT_GE(spread, psnr(sampled(src, options, 32, sampling), reference) + 6) << sampling;
    }
}

TEST(FastBilateral_Colour, TheErrorsOfDifferentSeedsAverageOut)
{
    const Mat src = converted(portrait({128, 48}, IMREAD_COLOR), CV_32F);
    const Options options{0, 60, 6};
    const Mat reference = exact(src, options);
    const Mat first = sampled(src, options, 64);
    EXPECT_TRUE(sameBits(first, sampled(src, options, 64)));
    Mat sum = first.clone();
    for (const int seed : {1, -2, 3})
        sum += sampled(src, options, 64, FBF_SAMPLING_POISSON, seed);
    EXPECT_GE(psnr(sum / 4, reference), psnr(first, reference) + 4);
}

TEST(FastBilateral_Colour, NeighboursShareNoError)
{
    const Mat photo = portrait({192, 64}, IMREAD_COLOR);
    const Options options{0, 80, 6};
    const Mat reference = exact(converted(photo, CV_32F), options);
    const Rect inner(0, 0, 190, 62);
    for (const Mat& src : {photo, converted(photo, CV_32F)})
    {
        for (const Mat& result : {subsampled(options.create(FBF_METHOD_SUBSAMPLED), src),
                                  sampled(src, options, 48, FBF_SAMPLING_REGULAR),
                                  sampled(src, options, 48, FBF_SAMPLING_POISSON)})
        {
            const Mat error = converted(result, CV_32F) - reference;
            for (const Point step : {Point(1, 0), Point(2, 0), Point(0, 1), Point(1, 1)})
                EXPECT_LT(error(inner).dot(error(inner + step)) / error.dot(error), 0.15) << step;
        }
    }
}

TEST(FastBilateral_Colour, ASmoothSlopeGetsNoStreaks)
{
    Mat_<Vec3f> slope(80, 140);
    for (int y = 0; y < slope.rows; ++y)
        for (int x = 0; x < slope.cols; ++x)
            slope(y, x) = Vec3f::all(static_cast<float>(x + 2 * y));
    // Away from the border, the filter leaves a slope as it is.
    const Rect inner(24, 24, 92, 32);
    EXPECT_LE(
        largestError(sampled(slope, {0, 300, 5}, 32, FBF_SAMPLING_REGULAR)(inner), slope(inner)),
        0.25);
}

TEST(FastBilateral_Colour, ANarrowImageAgainstABlackBorder)
{
    const Options options{0, 70, 5, BORDER_CONSTANT};
    for (const int width : {1, 3, 20})
    {
        const Mat guide = portrait({width, 40}, IMREAD_COLOR);
        const Mat src = 255 - guide;
        EXPECT_GE(psnr(options.apply(src, guide, FBF_METHOD_SUBSAMPLED),
                       naiveFilter(src, options, guide)),
                  45);
    }
}

TEST(FastBilateral_Colour, SpecksInAFlatSourceThroughAColourGuide)
{
    const Mat guide = portrait({128, 32}, IMREAD_COLOR);
    Mat_<uchar> src(guide.size(), uchar{250});
    for (int i = 0; i < 12; ++i)
        src(i * 11 % 32, i * 37 % 128) = 0;
    const Options options{0, 160, 2};
    EXPECT_GE(
        psnr(options.apply(src, guide, FBF_METHOD_SUBSAMPLED), naiveFilter(src, options, guide)),
        45);
}

TEST(FastBilateral_Colour, TheDefaultToleranceIsNeverRefused)
{
    // The border's zero lies far outside the source's own span.
    const Mat guide = portrait({20, 12}, IMREAD_COLOR);
    const Mat src = converted(guide, CV_32F, 1, 5000);
    const Options options{0, 60, 12, BORDER_CONSTANT};
    EXPECT_GE(psnr(options.apply(src, guide, FBF_METHOD_SUBSAMPLED),
                   naiveFilter(src, options, guide), 5255),
              45);
}

TEST(FastBilateral_Colour, AWindowTooLargeToHold)
{
    const Mat src = portrait({70, 20}, IMREAD_COLOR);
    const Options options{0, 50, 400, BORDER_REFLECT};
    EXPECT_GE(psnr(options.apply(src, Mat(), FBF_METHOD_SUBSAMPLED), exact(src, options)), 45);
}

TEST(FastBilateral_Colour, ExtremeSettingsKeepAStep)
{
    Mat step = Mat::zeros(64, 64, CV_8UC3);
    step.colRange(32, 64) = Scalar::all(255);
    for (const Mat& src : {step, converted(step, CV_32F)})
    {
        for (const Options& options : {Options{9, 30, 1e300}, Options{9, 30, 1e-300},
                                       Options{9, 1e-300, 1e300}, Options{0, 1e-300, 2}})
        {
            for (const double tolerance : {0.0, 1e-300, 0.01, 1.0})
            {
                const Ptr<FastBilateralFilter> filter = options.create(FBF_METHOD_SUBSAMPLED);
                filter->setTolerance(tolerance);
                Mat result;
                filter->filter(src, result);
                EXPECT_TRUE(sameBits(result, src)) << options << ", tolerance " << tolerance;
            }
        }
    }
}

TEST(FastBilateral_Colour, NothingBeyondTheDiscIsRead)
{
    Mat_<Vec3f> parent(100, 200, Vec3f::all(std::numeric_limits<float>::quiet_NaN()));
    parent(Rect(16, 16, 68, 68)) = Vec3f::all(100);
    Mat_<Vec3f> src = parent(Rect(20, 20, 60, 60));
    src(30, 0) = src(31, 59) = Vec3f::all(130);
    const Options options{9, 30, 75};
    EXPECT_LE(
        largestError(options.apply(src, Mat(), FBF_METHOD_SUBSAMPLED), naiveFilter(src, options)),
        1);
}

TEST(FastBilateral_Colour, NoByteBeyondTheDiscCounts)
{
    const auto within = [](int outside) {
        Mat parent(100, 240, CV_8UC3, Scalar::all(outside));
        portrait({140, 52}, IMREAD_COLOR).copyTo(parent(Rect(44, 24, 140, 52)));
        const Rect roi(50, 30, 128, 40);
        return subsampled(Options{13, 60, 75}.create(FBF_METHOD_SUBSAMPLED), parent(roi));
    };
    EXPECT_TRUE(sameBits(within(60), within(180)));
}

} // namespace
} // namespace opencv_test
