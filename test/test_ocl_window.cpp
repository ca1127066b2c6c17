// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "on_device.hpp"

namespace opencv_test {
namespace {

// Wider and higher than any work-group's pixels, and no multiple of them.
const Size kSize(75, 35);
const int kBorders[] = {BORDER_CONSTANT, BORDER_REPLICATE, BORDER_REFLECT, BORDER_WRAP,
                        BORDER_REFLECT_101};

Options square(Options options)
{
    options.window = FBF_WINDOW_SQUARE;
    return options;
}

Mat picture(int type, Size size = kSize)
{
    const int depth = CV_MAT_DEPTH(type);
    return converted(portraitChannels(size, CV_MAT_CN(type)), depth, depth == CV_8U ? 1 : 257,
                     depth == CV_16S ? -32768 : 0);
}

testing::AssertionResult keepsPromiseOnDevice(const Mat& src, const Options& options,
                                              const Mat& joint = Mat())
{
    const double error = largestError(filteredOnDevice(*options.create(), src, joint),
                                      naiveFilter(src, options, joint));
    const double allowed = promisedError(src, options, !joint.empty());
    if (error <= allowed)
        return testing::AssertionSuccess();
    return testing::AssertionFailure()
           << "error " << error << ", allowed " << allowed << ": " << src.size() << " "
           << typeToString(src.type()) << ", " << options;
}

// Each test runs with the single floats of a GPU, and with the vectors of a CPU.
struct OCL_FastBilateral_Window : testing::TestWithParam<int>
{
    OCL_FastBilateral_Window() { deviceProbe().lanes = GetParam(); }
    ~OCL_FastBilateral_Window() override { deviceProbe().lanes = 0; }
};

TEST_P(OCL_FastBilateral_Window, EveryDepthAndWindow)
{
    FBF_NEED_DEVICE()
    for (const int type : {CV_8UC1, CV_8UC3, CV_16UC1, CV_16SC2, CV_32FC1, CV_32FC4})
    {
        const Mat src = picture(type);
        const double level = src.depth() == CV_8U ? 1 : 257;
        for (const Options& options :
             {Options{1, 20 * level, 1}, Options{9, 75 * level, 75}, Options{15, 3 * level, 4},
              square({7, 30 * level, 1e300}), square({21, 30 * level, 1}),
              Options{0, 30 * level, 1.5}, Options{0, 1e4 * level, 0.4}, Options{0, 30, 1e-300}})
            EXPECT_TRUE(keepsPromiseOnDevice(src, options));
    }
}

TEST_P(OCL_FastBilateral_Window, JointGuidesAndDistances)
{
    FBF_NEED_DEVICE()
    const Mat depth = 65535 - picture(CV_32FC1);
    EXPECT_TRUE(keepsPromiseOnDevice(depth, {9, 30, 3}, picture(CV_8UC3)));
    EXPECT_TRUE(keepsPromiseOnDevice(picture(CV_8UC3), {0, 5000, 1.5}, depth));
    EXPECT_TRUE(keepsPromiseOnDevice(picture(CV_8UC3),
                                     {5, 5000, 2, BORDER_DEFAULT, FBF_COLOR_PER_CHANNEL}, depth));
    EXPECT_TRUE(keepsPromiseOnDevice(picture(CV_8UC3), {9, 20, 3, BORDER_DEFAULT, FBF_COLOR_L2}));
    EXPECT_TRUE(keepsPromiseOnDevice(picture(CV_16UC4), {7, 9000, 3, BORDER_WRAP, FBF_COLOR_L2},
                                     picture(CV_16SC4)));
}

TEST_P(OCL_FastBilateral_Window, BordersOfSmallImages)
{
    FBF_NEED_DEVICE()
    for (const int border : kBorders)
        for (const Size size : {Size(1, 1), Size(1, 9), Size(17, 1), Size(3, 2)})
            EXPECT_TRUE(keepsPromiseOnDevice(picture(CV_8UC3, size), {9, 200, 5, border}));
}

TEST_P(OCL_FastBilateral_Window, RegionsReadTheirOwnParents)
{
    FBF_NEED_DEVICE()
    const Mat parent = picture(CV_32FC1, {40, 20});
    const Mat guideParent = picture(CV_8UC3, {37, 30});
    const Size size(33, 9);
    for (const int border : kBorders)
    {
        for (const Point corner : {Point(0, 0), Point(6, 10)})
        {
            const Mat src = parent(Rect(corner, size));
            const Mat joint = guideParent(Rect(Point(1, 12), size));
            EXPECT_TRUE(keepsPromiseOnDevice(src, {5, 60, 3, border}, joint));
            EXPECT_TRUE(keepsPromiseOnDevice(src, {5, 9000, 3, border | BORDER_ISOLATED}));
        }
    }
}

TEST_P(OCL_FastBilateral_Window, FloatsOfAnySize)
{
    FBF_NEED_DEVICE()
    const Mat photo = portrait(kSize);
    const Mat guide = picture(CV_8UC3);
    for (const Options& window : {Options{9, 30, 3}, Options{0, 30, 1.5}})
    {
        const auto withSigma = [&](double sigma) {
            return Options{window.d, sigma, window.sigmaSpace};
        };
        for (const double level : {1e-28, 1 / 255.0, 1e25})
            EXPECT_TRUE(
                keepsPromiseOnDevice(converted(photo, CV_32F, level), withSigma(30 * level)));
        EXPECT_TRUE(keepsPromiseOnDevice(converted(photo, CV_32F, 1, -1e7), withSigma(30)));
        EXPECT_TRUE(keepsPromiseOnDevice(converted(photo, CV_32F, 1e-44), withSigma(1)));
        // These straddle the value at which the first sum overflows.
        const Mat nearOverflow = converted(photo, CV_32F, 0x1p82, -0x1p104 - 0x1p88);
        EXPECT_TRUE(keepsPromiseOnDevice(nearOverflow, withSigma(0x1p88)));
        Mat besideIt = picture(CV_32FC4);
        insertChannel(nearOverflow, besideIt, 1);
        insertChannel(converted(255 - photo, CV_32F, 0x1p82), besideIt, 0);
        EXPECT_TRUE(keepsPromiseOnDevice(besideIt, withSigma(0x1p88)));

        Mat allFloats = converted(converted(photo, CV_64F, FLT_MAX / 127.5, -FLT_MAX), CV_32F);
        allFloats(Rect(3, 3, 20, 20)) = FLT_MAX;
        EXPECT_TRUE(keepsPromiseOnDevice(allFloats, withSigma(1e20)));
        EXPECT_TRUE(keepsPromiseOnDevice(allFloats, window, guide));
        EXPECT_TRUE(keepsPromiseOnDevice(guide, withSigma(1e27), allFloats));
        EXPECT_TRUE(keepsPromiseOnDevice(converted(photo, CV_32F, 1e-44), window, guide));
    }
}

TEST_P(OCL_FastBilateral_Window, OutliersLeaveTheirNeighboursAlone)
{
    FBF_NEED_DEVICE()
    for (const int type : {CV_32FC1, CV_32FC4})
    {
        for (const double level : {1e-30, 1.0})
        {
            Mat src = picture(type, {35, 9}) * level;
            src = withHoles(src, randomMask(src.size(), 0.95, 1), FLT_MAX);
            src = withHoles(src, randomMask(src.size(), 0.95, 2), -FLT_MAX);
            EXPECT_TRUE(keepsPromiseOnDevice(src, {5, 8000 * level, 3}));
        }
    }
}

TEST_P(OCL_FastBilateral_Window, MissingPixelsAreCopiedAndHaveNoWeight)
{
    FBF_NEED_DEVICE()
    const Size size(35, 12);
    const Mat known = randomMask(size, 0.7);
    const Options options{5, 8000, 3};
    for (const double hole : {std::numeric_limits<double>::quiet_NaN(), HUGE_VAL, -HUGE_VAL})
    {
        const Mat holed = withHoles(picture(CV_32FC1, size), known, hole);
        const Mat colour = picture(CV_8UC3, size);
        EXPECT_TRUE(keepsPromiseOnDevice(holed, options));
        EXPECT_TRUE(keepsPromiseOnDevice(holed, options, colour));
        EXPECT_TRUE(keepsPromiseOnDevice(colour, options, holed));
        Mat oneChannel = picture(CV_32FC4, size);
        insertChannel(holed, oneChannel, 2);
        EXPECT_TRUE(keepsPromiseOnDevice(oneChannel, options));
    }

    // A pixel is missing only if both channels are zero, and so then is a constant border.
    Mat src = withHoles(picture(CV_16SC2, size), known, 0);
    insertChannel(Mat::zeros(2, size.width, CV_16S), src.rowRange(4, 6), 1);
    Mat bordered;
    cv::copyMakeBorder(withNaNs(src, known), bordered, 2, 2, 2, 2, BORDER_CONSTANT,
                       Scalar::all(std::numeric_limits<double>::quiet_NaN()));
    const Ptr<FastBilateralFilter> filter = options.create();
    filter->setMissingValue(0);
    filter->setBorderType(BORDER_CONSTANT);
    EXPECT_TRUE(isRightAroundHoles(filteredOnDevice(*filter, src), src, known,
                                   naiveFilter(bordered(Rect(Point(2, 2), size)), options),
                                   promisedError(src, options, false)));
}

// The centre is like nothing but what lies past a distance, so all that a cut leaves out counts.
TEST_P(OCL_FastBilateral_Window, ALonePixelFeelsTheTail)
{
    FBF_NEED_DEVICE()
    for (int distance = 9; distance <= 15; ++distance)
    {
        Mat guide(41, 41, CV_8UC3, Scalar::all(255));
        circle(guide, {20, 20}, distance, Scalar::all(0), FILLED);
        guide.at<Vec3b>(20, 20) = Vec3b::all(255);
        Mat src(guide.size(), CV_32F, Scalar(255));
        src.at<float>(20, 20) = 0;
        EXPECT_TRUE(keepsPromiseOnDevice(src, {0, 10, 3}, guide));
        Mat colour;
        cvtColor(converted(src, CV_8U), colour, COLOR_GRAY2BGR);
        Mat grayGuide;
        extractChannel(converted(guide, CV_32F), grayGuide, 0);
        EXPECT_TRUE(keepsPromiseOnDevice(colour, {0, 10, 3}, grayGuide));
    }
}

TEST_P(OCL_FastBilateral_Window, AParentDoesNotLoosenThePromise)
{
    FBF_NEED_DEVICE()
    const Rect region(32, 32, 20, 20);
    Mat parent(84, 84, CV_16U, Scalar(65535));
    portrait(region.size()).convertTo(parent(region), CV_16U, 0.1);
    EXPECT_TRUE(keepsPromiseOnDevice(parent(region), square({65, 1e6, 1e3})));
    EXPECT_TRUE(keepsPromiseOnDevice(parent(region), {0, 1e6, 2}));
    EXPECT_TRUE(keepsPromiseOnDevice(converted(parent, CV_32F)(region), {0, 1e6, 2}));
    const Mat bright = 65535 - parent(region);
    EXPECT_TRUE(keepsPromiseOnDevice(bright, {0, 1e6, 2, BORDER_CONSTANT}));
}

INSTANTIATE_TEST_CASE_P(Lanes, OCL_FastBilateral_Window, Values(1, 16));

} // namespace
} // namespace opencv_test
