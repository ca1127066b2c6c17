// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

// The published constant-time methods, on images.

#include "images.hpp"
#include "methods.hpp"

#include <map>

namespace opencv_test {
namespace {

constexpr int kFourier = FBF_METHOD_FOURIER;
constexpr int kPolynomial = FBF_METHOD_POLYNOMIAL;

// Every fit, with the blurs that can keep the promise.
const Method kMethods[] = {{kFourier, FBF_FIT_OPTIMIZED, FBF_BLUR_DERICHE},
                           {kFourier, FBF_FIT_OPTIMIZED, FBF_BLUR_FIR},
                           {kFourier, FBF_FIT_DFT, FBF_BLUR_AUTO},
                           {kFourier, FBF_FIT_DFT, FBF_BLUR_DERICHE},
                           {kFourier, FBF_FIT_RAISED_COSINE, FBF_BLUR_AUTO},
                           {kFourier, FBF_FIT_RAISED_COSINE, FBF_BLUR_DERICHE},
                           {kPolynomial, FBF_FIT_OPTIMIZED, FBF_BLUR_AUTO},
                           {kPolynomial, FBF_FIT_INTERPOLATING, FBF_BLUR_DERICHE},
                           {kPolynomial, FBF_FIT_CONSTRAINED, FBF_BLUR_FIR}};

void expectPromise(const Mat& src, const Options& options, const Mat& joint = Mat())
{
    const Mat expected = naiveFilter(src, options, joint);
    for (const Method& method : kMethods)
    {
        const Mat result = method.apply(src, options, joint);
        EXPECT_EQ(result.type(), src.type());
        EXPECT_LE(largestError(result, expected), promisedError(src, options, !joint.empty()))
            << method << "; " << options << "; " << src.size() << " " << typeToString(src.type());
    }
}

Mat stars(Size size)
{
    return readPhoto("hubble_deep_field.jpg")(Rect(Point(300, 200), size)).clone();
}

TEST(FastBilateral_Methods, ServeEveryDepth)
{
    const Mat gray = portrait({37, 21});
    expectPromise(gray, {0, 30, 2});
    expectPromise(converted(gray, CV_16U, 257), {0, 30 * 257, 2});
    expectPromise(converted(gray, CV_16S, 100, -20000), {0, 3000, 2});
    expectPromise(converted(gray, CV_32F, 1e-30), {0, 30e-30, 2});
    expectPromise(converted(gray, CV_32F, 1, 1e6), {0, 30, 2});
    expectPromise(converted(gray, CV_64F, 1e300, -1e302), {0, 30e300, 2});
}

TEST(FastBilateral_Methods, ServeNarrowAndWideKernels)
{
    for (const double sigmaColor : {8.0, 100.0, 1e4, 1e30})
        expectPromise(portrait({37, 21}), {0, sigmaColor, 2});
}

TEST(FastBilateral_Methods, ServeJointImagesAndChannels)
{
    const Size size(35, 19);
    const Mat guide = portrait(size);
    for (const int channels : {1, 3, 7})
        expectPromise(portraitChannels(size, channels), {0, 30, 2}, converted(guide, CV_32F));
    expectPromise(converted(portraitChannels(size, 2), CV_64F, 1e-3), {0, 30, 2}, guide);
    expectPromise(portrait(size, IMREAD_COLOR), {0, 30, 2, BORDER_DEFAULT, FBF_COLOR_PER_CHANNEL});
    expectPromise(guide, {0, 30, 2}, Mat(size, CV_32F, Scalar(7)));
}

TEST(FastBilateral_Methods, ServeEveryBorderAndShape)
{
    for (const int border :
         {BORDER_CONSTANT, BORDER_REPLICATE, BORDER_REFLECT, BORDER_REFLECT_101, BORDER_WRAP})
    {
        for (const Size size : {Size(1, 1), Size(17, 1), Size(2, 16), Size(7, 5)})
            expectPromise(portrait(size), {0, 40, 4, border});
        // The guide and the source lie differently in their parents, so they fold differently.
        const Mat source = portrait({30, 20})(Rect(3, 9, 18, 9));
        const Mat guide = portrait({21, 33})(Rect(1, 2, 18, 9));
        expectPromise(source, {0, 40, 3, border}, guide);
        expectPromise(source, {0, 40, 3, border | BORDER_ISOLATED});
    }
}

TEST(FastBilateral_Methods, SkipPixelsThatAreNotFinite)
{
    Mat_<float> holed = converted(portrait({37, 21}), CV_32F);
    holed(Rect(5, 5, 14, 12)) = std::numeric_limits<float>::quiet_NaN();
    holed(10, 11) = 200;
    holed(0, 36) = std::numeric_limits<float>::infinity();
    expectPromise(holed, {0, 30, 2});
    expectPromise(holed, {0, 30, 2}, portrait(holed.size()));
    expectPromise(portraitChannels(holed.size(), 3), {0, 30, 2}, holed);
}

TEST(FastBilateral_Methods, KeepThePromiseAmongStars)
{
    const Mat sky = stars({160, 120});
    for (const Options& options : {Options{0, 30, 12}, Options{0, 12, 5}})
    {
        const Mat expected = options.apply(sky, Mat(), FBF_METHOD_EXACT);
        for (const Method& method : kMethods)
            EXPECT_LE(largestError(method.apply(sky, options), expected), 1)
                << method << "; " << options;
    }
}

TEST(FastBilateral_Methods, KeepThePromiseWhereOnlyTheBlursTailReachesALikePixel)
{
    const Options options{0, 30, 8};
    const Rect centre(45, 45, 1, 1);
    for (const int distance : {24, 30, 36})
    {
        Mat_<uchar> guide(91, 91, uchar{240});
        guide.colRange(46 - distance, 45 + distance) = 0;
        guide(centre) = 255;
        const Mat src = guide == 255;
        const Mat expected = naiveFilter(src(centre), options, guide(centre));
        for (const Method& method : kMethods)
            EXPECT_LE(largestError(method.apply(src, options, guide)(centre), expected), 1)
                << method << ", " << distance;
    }
}

TEST(FastBilateral_Methods, RecomputeAPixelThatTheRippleWouldSwamp)
{
    // The speck has a 600th of its window's weight, far less than the error of these fits.
    for (const int level : {150, 200, 255})
    {
        Mat_<uchar> speck(40, 40, uchar{0});
        speck(20, 20) = static_cast<uchar>(level);
        for (Method method : kMethods)
        {
            method.tolerance = 1e-2;
            EXPECT_TRUE(sameBits(method.apply(speck, {0, 20, 10}), speck))
                << method << ", " << level;
        }
    }
}

TEST(FastBilateral_Methods, ServeOtherRangeKernels)
{
    const Mat src = portrait({37, 21});
    for (const int kernel : {FBF_RANGE_EXPONENTIAL, FBF_RANGE_TUKEY, FBF_RANGE_TABLE})
    {
        const Options options{0, 60, 2, BORDER_DEFAULT, FBF_COLOR_L1, kernel, {1, 0.6, 0.1}};
        const Mat expected = naiveFilter(src, options);
        for (const int fit : {FBF_FIT_OPTIMIZED, FBF_FIT_DFT})
            EXPECT_LE(
                largestError(Method{kFourier, fit, FBF_BLUR_DERICHE}.apply(src, options), expected),
                1)
                << options;
        const Method papers{kPolynomial, FBF_FIT_CONSTRAINED, FBF_BLUR_BOX, 0, 40};
        EXPECT_GE(psnr(papers.apply(src, options), expected), 48) << options;
    }
}

TEST(FastBilateral_Methods, FilterSequences)
{
    std::vector<Mat> frames(4);
    for (int i = 0; i < 4; ++i)
        frames[i] = portrait({30, 22})(Rect(2 * i, i, 20, 17)).clone();
    const Options options{0, 30, 1.5};
    const Mat expected = naiveFrame(frames, 1, options, 0.8);
    for (const Method& method : kMethods)
    {
        std::vector<Mat> results;
        method.create(options)->filterSequence(frames, results, 0.8);
        EXPECT_LE(largestError(results[1], expected), 1) << method;
    }
}

TEST(FastBilateral_Methods, GiveTheSameBitsOnAnyThreadsAndWhenReused)
{
    const Mat src = converted(portrait({90, 70}), CV_32F);
    for (const Method& method : kMethods)
    {
        const Ptr<FastBilateralFilter> filter = method.create({0, 40, 5});
        Mat first;
        for (const int threads : {1, 2, 7})
        {
            const ThreadCount count(threads);
            Mat result = src.clone();
            filter->filter(result, result);
            first = first.empty() ? result : first;
            EXPECT_TRUE(sameBits(result, first)) << method << ", " << threads << " threads";
            filter->filter(stars({101, 50}), result);
        }
    }
}

// The definition under a fitted kernel, as a table of whole distances.
Options underFit(const RangeKernelFit& fit, int range, double sigmaSpace)
{
    Options options{0, 1, sigmaSpace, BORDER_DEFAULT, FBF_COLOR_L1, FBF_RANGE_TABLE};
    for (int t = 0; t <= range; ++t)
        options.table.push_back(fit.evaluate(t));
    return options;
}

TEST(FastBilateral_Methods, WithAnOrderAreTheMeanUnderTheFittedKernel)
{
    Mat guide;
    normalize(portrait({20, 14}), guide, 0, 40, NORM_MINMAX);
    const Options options{0, 12, 1.5};
    for (Method method : kMethods)
    {
        method.blur = FBF_BLUR_FIR;
        method.order = method.method == kPolynomial ? 6 : 3;
        if (method.fit == FBF_FIT_DFT) // its range is local
            continue;
        const Options fitted = underFit(*method.create(options)->fitKernel(40), 40, 1.5);
        const Mat src = converted(guide, CV_64F);
        EXPECT_LE(largestError(method.apply(src, options, guide), naiveFilter(src, fitted)), 1e-4)
            << method;
    }
}

TEST(FastBilateral_Dft, FitsTheLocalRangeOnly)
{
    // Across a window the ramp rises by far less than 3.2 sigma, so the fit is that of a flat image.
    Mat_<ushort> ramp(3, 2000);
    for (int x = 0; x < ramp.cols; ++x)
        ramp.col(x) = 30 * x + 40 * (x % 3);
    const Options options{0, 200, 1, BORDER_REPLICATE};
    const Method method{kFourier, FBF_FIT_DFT, FBF_BLUR_FIR, 0, 3};
    const Mat result = method.apply(converted(ramp, CV_64F), options, ramp);
    const Rect part(1000, 0, 6, 3);
    const Options fitted = underFit(*method.create(options)->fitKernel(1), 400, 1);
    EXPECT_LE(largestError(result(part), naiveFilter(ramp(part), fitted)), 1e-4);

    // One speck, bright or dark, anywhere, brings the whole range back.
    for (const auto& [x, value] : {std::pair(0, 60000), {1003, 0}, {1999, 0}})
    {
        Mat_<ushort> specked = ramp.clone();
        specked(2, x) = static_cast<ushort>(value);
        const Method tight{kFourier, FBF_FIT_DFT, FBF_BLUR_FIR, 1e-3};
        EXPECT_NO_THROW(tight.apply(ramp, {0, 10, 1, BORDER_REPLICATE}));
        EXPECT_TRUE(mentions(errorOf([&] {
                                 tight.apply(specked, {0, 10, 1, BORDER_REPLICATE});
                             }),
                             {"reached"}));
    }
}

TEST(FastBilateral_Dft, ChoosesItsBlurByNairsRule)
{
    Mat_<uchar> src = portrait({40, 30});
    src(5, 5) = 0;
    src(5, 6) = 255;
    // Tmax is 255, which is 3.5 times 72.86.
    for (const auto& [sigmaColor, blur] :
         {std::pair(72.0, FBF_BLUR_YOUNG), {73, FBF_BLUR_DERICHE3}})
    {
        const auto result = [&, sigma = sigmaColor](int chosen) {
            return Method{kFourier, FBF_FIT_DFT, chosen, 1e-3}.apply(converted(src, CV_32F),
                                                                     {0, sigma, 3}, src);
        };
        EXPECT_TRUE(sameBits(result(FBF_BLUR_AUTO), result(blur))) << sigmaColor;
    }
}

// By sigmaSpace, for sigmaColor 10 to 100.
const std::map<int, std::vector<double>> kNairTable2 = {
    {3, {0.08, 0.14, 0.18, 0.23, 0.27, 0.18, 0.05, 0.05, 0.06, 0.06}},
    {7, {0.08, 0.13, 0.19, 0.25, 0.31, 0.37, 0.07, 0.08, 0.09, 0.09}},
    {11, {0.07, 0.13, 0.18, 0.23, 0.28, 0.33, 0.08, 0.09, 0.10, 0.11}}};

using FastBilateral_NairTable2 = testing::TestWithParam<int>;

// Each cell is a mean over the paper's images. The errors drop at sigmaColor 70, so Nair's rule took
// Deriche's blur there, and those images span at most 3.5 * 70 levels. Ours are made to span that.
TEST_P(FastBilateral_NairTable2, SlowRootMeanSquareErrorIsAtMostThePapers)
{
    const Method exact{FBF_METHOD_EXACT, FBF_FIT_OPTIMIZED, FBF_BLUR_AUTO, 1e-3};
    const Method dft{kFourier, FBF_FIT_DFT, FBF_BLUR_AUTO, 1e-3};
    std::vector<Mat> photos;
    for (const char* name : {"camera.png", "astronaut.png", "hubble_deep_field.jpg"})
        photos.push_back(converted(readPhoto(name)(Rect(200, 120, 128, 96)), CV_8U, 245 / 255.0));

    for (int column = 0; column < 10; ++column)
    {
        const Options options{0, 10.0 * (column + 1), 1.0 * GetParam()};
        // With a guide, the numerator is the paper's. Without one, it comes from the moment.
        Vec2d sums;
        for (const Mat& photo : photos)
        {
            const Mat unrounded = converted(photo, CV_32F);
            const Mat expected = exact.apply(unrounded, options);
            for (int guided = 0; guided < 2; ++guided)
            {
                const Mat result = dft.apply(unrounded, options, guided != 0 ? photo : Mat());
                const double error = cv::norm(result, expected) / std::sqrt(photo.total());
                EXPECT_LE(error, 0.37) << "over the worst cell: " << options;
                sums[guided] += error;
            }
        }
        EXPECT_LE(std::max(sums[0], sums[1]) / 3, kNairTable2.at(GetParam())[column]) << options;
    }
}

INSTANTIATE_TEST_CASE_P(Photos, FastBilateral_NairTable2, Values(3, 7, 11));

TEST(FastBilateral_Ghosh, ErrorFallsWithTheToleranceAndStaysUnderTheBound)
{
    Mat photo;
    normalize(portrait({48, 32}), photo, 0, 255, NORM_MINMAX);
    const Mat src = converted(photo, CV_64F);
    for (const double sigmaColor : {15, 30, 50})
    {
        const Options options{0, sigmaColor, 2};
        const Mat expected = naiveFilter(src, options);
        double last = 0;
        for (const double tolerance : {1e-2, 1e-4, 1e-6})
        {
            const Method method{kFourier, FBF_FIT_OPTIMIZED, FBF_BLUR_FIR, tolerance};
            const Mat result = method.apply(src, options, photo);
            EXPECT_LE(largestError(result, expected),
                      method.create(options)->fitKernel()->getPixelErrorBound(2));
            EXPECT_LE(largestError(method.apply(src, options), expected),
                      method.create(options)->fitKernel(255, false)->getPixelErrorBound(2));
            EXPECT_GT(psnr(result, expected), last) << method;
            last = psnr(result, expected);
        }
        EXPECT_GT(last, 100);
    }
}

TEST(FastBilateral_Methods, MeetATightToleranceInDouble)
{
    const Mat src = converted(portrait({40, 24}), CV_64F, 1.0 / 3);
    const Options options{0, 10, 2};
    const Method exact{FBF_METHOD_EXACT, FBF_FIT_OPTIMIZED, FBF_BLUR_AUTO, 1e-13};
    const Mat expected = exact.apply(src, options);
    for (const int method : {kFourier, kPolynomial})
        EXPECT_LE(largestError(
                      Method{method, FBF_FIT_OPTIMIZED, FBF_BLUR_AUTO, 1e-12}.apply(src, options),
                      expected),
                  1e-9)
            << method;
}

TEST(FastBilateral_Methods, RefuseWhatTheyCannotServeAndLeaveTheDestination)
{
    const Mat depth = converted(portrait({30, 20}), CV_16U, 257);
    const auto refusal = [&](const Method& method, double sigmaColor) {
        Mat dst(2, 2, CV_8U, Scalar(9));
        const std::string message = errorOf([&] {
            method.create({0, sigmaColor, 3})->filter(depth, dst);
        });
        EXPECT_TRUE(sameBits(dst, Mat(2, 2, CV_8U, Scalar(9))));
        return message;
    };
    EXPECT_TRUE(mentions(refusal({kPolynomial, FBF_FIT_OPTIMIZED, FBF_BLUR_GRID}, 9000),
                         {"blur", "FBF_BLUR_GRID"}));
    EXPECT_TRUE(mentions(refusal({kPolynomial}, 30), {"tolerance", "reached"}));
    EXPECT_TRUE(mentions(refusal({kFourier, FBF_FIT_OPTIMIZED, FBF_BLUR_YOUNG, 1e-3}, 3),
                         {"0.001", "reached"}));
    EXPECT_TRUE(mentions(refusal({kFourier, FBF_FIT_RAISED_COSINE}, 30), {"range", "at most 71"}));
}

} // namespace
} // namespace opencv_test
