// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

// Arguments, errors, aliasing and repeatability.

#include "images.hpp"
#include "reference.hpp"

#include <atomic>
#include <cfenv>
#include <thread>

#if defined(__SSE__) || defined(_M_X64)
#include <xmmintrin.h>
#endif

namespace opencv_test {
namespace {

constexpr double kNaN = std::numeric_limits<double>::quiet_NaN();

// One call for each engine, on images large enough for several tiles.
std::vector<Mat> resultsOfEveryEngine()
{
    static const Mat gray = readPhoto("camera.png").rowRange(100, 300).clone();
    static const Mat colour = readPhoto("astronaut.png", IMREAD_COLOR).rowRange(100, 300).clone();
    return {Options{0, 30, 8}.apply(gray), Options{7, 30, 8}.apply(colour),
            Options{0, 30, 6}.apply(colour), Options{0, 30, 12}.apply(colour, gray),
            Options{0, 60, 4}.apply(converted(gray, CV_32F, 10))};
}

class FastBilateral_Errors : public testing::Test
{
protected:
    void TearDown() override { EXPECT_TRUE(sameBits(dst, Mat(2, 3, CV_16S, Scalar(7)))); }

    std::string plainError(const Mat& image, int d, double sigmaColor, double sigmaSpace,
                           int border = BORDER_DEFAULT)
    {
        return errorOf([&] { fastBilateralFilter(image, dst, d, sigmaColor, sigmaSpace, border); });
    }

    const Mat src = portrait({20, 10});
    Mat dst{2, 3, CV_16S, Scalar(7)};
};

TEST_F(FastBilateral_Errors, Images)
{
    EXPECT_TRUE(mentions(plainError(Mat(), 0, 30, 5), {"src", "empty"}));
    EXPECT_TRUE(mentions(plainError(Mat(std::vector<int>{2, 3, 4}, CV_8U), 0, 30, 5),
                         {"src", "3 dimensions", "np.moveaxis", "filterSequence"}));
    EXPECT_TRUE(mentions(errorOf([&] { fastJointBilateralFilter(src.t(), src, dst, 0, 30, 5); }),
                         {"joint", "10x20", "20x10"}));
    Mat_<float> floats;
    EXPECT_TRUE(mentions(errorOf([&] { fastBilateralFilter(src, floats, 0, 30, 5); }),
                         {"dst", "CV_32FC1", "CV_8UC1"}));
}

TEST_F(FastBilateral_Errors, AVectorThatCannotHoldTheResultKeepsItsSize)
{
    const auto error = [](const Mat& image, OutputArray result) {
        return errorOf([&] { fastBilateralFilter(image, result, 0, 30, 5); });
    };
    std::vector<float> floats(3);
    std::vector<uchar> bytes(3);
    std::vector<Mat> images(3);
    EXPECT_TRUE(mentions(error(src.row(0), floats), {"dst", "CV_32FC1", "CV_8UC1"}));
    EXPECT_TRUE(mentions(error(src, bytes), {"dst", "std::vector", "20x10"}));
    EXPECT_TRUE(mentions(error(src.row(0), images), {"dst", "one array"}));
    EXPECT_EQ(floats.size() + bytes.size() + images.size(), 9U);
}

TEST_F(FastBilateral_Errors, NumbersAndLimits)
{
    EXPECT_TRUE(mentions(plainError(src, 0, kNaN, 5), {"sigmaColor", "nan", "finite"}));
    EXPECT_TRUE(mentions(plainError(src, 5, 30, HUGE_VAL), {"sigmaSpace", "inf", "finite"}));
    EXPECT_TRUE(
        mentions(plainError(src, 0, 0, 5, BORDER_TRANSPARENT), {"borderType", "5", "BORDER_WRAP"}));
    EXPECT_TRUE(mentions(plainError(src, 0, 30, 5, -1), {"borderType", "-1"}));
    EXPECT_TRUE(mentions(plainError(src, 2000000000, 30, 5), {"d is 2000000000", "4097"}));
    EXPECT_TRUE(mentions(plainError(src, 0, 30, 1e9), {"sigmaSpace", "1000000000", "1024"}));
}

TEST_F(FastBilateral_Errors, ASetterThatRefusesKeepsTheOldValue)
{
    const Ptr<FastBilateralFilter> filter = createFastBilateralFilter(0, 30, 5);
    EXPECT_TRUE(mentions(errorOf([&] { filter->setMethod(9); }), {"method", "9", "FBF_METHOD_"}));
    EXPECT_TRUE(mentions(errorOf([&] { filter->setBlur(-1); }), {"blur", "-1", "FBF_BLUR_"}));
    EXPECT_TRUE(mentions(errorOf([&] { filter->setTolerance(kNaN); }), {"tolerance", "0 to 1"}));
    EXPECT_TRUE(mentions(errorOf([&] { filter->setOrder(1025); }), {"order", "1025", "1024"}));
    EXPECT_TRUE(mentions(errorOf([&] { filter->setSampleCount(5000); }), {"sampleCount", "4096"}));
    EXPECT_TRUE(mentions(errorOf([&] { filter->setRangeTable({1, 2}); }), {"entry 1", "0 to 1"}));
    EXPECT_TRUE(mentions(errorOf([&] { filter->setRangeTable({}); }), {"range table", "65536"}));
    Mat result;
    filter->filter(src, result);
    EXPECT_TRUE(sameBits(result, Options{0, 30, 5}.apply(src)));
}

TEST_F(FastBilateral_Errors, AChoiceThatCannotServeTheInput)
{
    const Mat colour = portrait(src.size(), IMREAD_COLOR);
    const auto error = [&](const Options& options, int method, const Mat& image, const Mat& joint) {
        return errorOf([&] { options.create(method)->filter(image, dst, joint); });
    };
    EXPECT_TRUE(mentions(error({9}, FBF_METHOD_POLYNOMIAL, src, Mat()), {"d is 9", "POLYNOMIAL"}));
    EXPECT_TRUE(
        mentions(error({}, FBF_METHOD_POLYNOMIAL, colour, Mat()), {"3 channels", "PER_CHANNEL"}));
    EXPECT_TRUE(mentions(
        error({0, 30, 4, BORDER_DEFAULT, FBF_COLOR_PER_CHANNEL}, FBF_METHOD_AUTO, src, colour),
        {"joint", "3 channels"}));
    EXPECT_TRUE(mentions(error({0, 30, 4, BORDER_DEFAULT, FBF_COLOR_L1, FBF_RANGE_TABLE},
                               FBF_METHOD_AUTO, src, Mat()),
                         {"setRangeTable"}));

    const Ptr<FastBilateralFilter> filter = Options{0, 30, 20}.create(FBF_METHOD_SUBSAMPLED);
    filter->setTolerance(1e-7);
    EXPECT_TRUE(mentions(errorOf([&] { filter->filter(colour, dst); }), {"tolerance", "4096"}));
}

// Fails every allocation of a matrix after the first few, in whichever thread makes it.
class ScarceMemory : public MatAllocator
{
public:
    explicit ScarceMemory(int allocations) : left_(allocations) { Mat::setDefaultAllocator(this); }
    ScarceMemory(const ScarceMemory&) = delete;
    ScarceMemory& operator=(const ScarceMemory&) = delete;
    ~ScarceMemory() override { Mat::setDefaultAllocator(usual_); }

    UMatData* allocate(int dims, const int* sizes, int type, void* data, size_t* step,
                       AccessFlag flags, UMatUsageFlags usage) const override
    {
        if (left_-- <= 0)
            throw std::bad_alloc();
        return usual_->allocate(dims, sizes, type, data, step, flags, usage);
    }
    bool allocate(UMatData* data, AccessFlag flags, UMatUsageFlags usage) const override
    {
        return usual_->allocate(data, flags, usage);
    }
    void deallocate(UMatData* data) const override { usual_->deallocate(data); }

private:
    MatAllocator* usual_ = Mat::getDefaultAllocator();
    mutable std::atomic<int> left_;
};

TEST(FastBilateral_Api, AFailedAllocationInAWorkerReachesTheCaller)
{
    const Mat src = readPhoto("astronaut.png", IMREAD_COLOR);
    const Ptr<FastBilateralFilter> filter = Options{0, 30, 6}.create();
    Mat dst(src.size(), src.type());
    {
        const ThreadCount threads(3);
        const ScarceMemory memory(2);
        EXPECT_THROW(filter->filter(src, dst), std::bad_alloc);
    }
    filter->filter(src, dst);
    EXPECT_TRUE(sameBits(dst, Options{0, 30, 6}.apply(src)));
}

TEST(FastBilateral_Api, DstMayBeOrOverlapAnInput)
{
    for (const Options& options : {Options{0, 30, 4}, Options{5, 30, 4}, Options{0, 0, 4}})
    {
        const Ptr<FastBilateralFilter> filter = options.create();
        const Mat photo = portrait({90, 70});
        Mat image = photo.clone();
        filter->filter(image, image);
        EXPECT_TRUE(sameBits(image, options.apply(photo)));

        const Rect region(10, 10, 40, 30);
        for (const Point shift : {Point(3, 2), Point(-3, -2), Point(0, 30)})
        {
            image = photo.clone();
            Mat shifted = image(region + shift);
            filter->filter(image(region), shifted);
            EXPECT_TRUE(sameBits(image(region + shift), options.apply(photo(region)))) << shift;
        }

        for (const Mat& src : {Mat(255 - photo), converted(255 - photo, CV_32F)})
        {
            image = photo.clone();
            filter->filter(src, image, image);
            EXPECT_TRUE(sameBits(image, options.apply(src, photo)));
        }
    }
}

TEST(FastBilateral_Api, TakesEveryKindOfArray)
{
    const Mat photo = portrait({50, 40});
    const Mat expected = Options{0, 30, 4}.apply(photo);
    UMat device;
    photo.copyTo(device);
    fastBilateralFilter(device, device, 0, 30, 4);
    EXPECT_TRUE(sameBits(device.getMat(ACCESS_READ), expected));

    Mat_<uchar> typed;
    fastBilateralFilter(Mat_<uchar>(photo), typed, 0, 30, 4);
    EXPECT_TRUE(sameBits(typed, expected));

    std::vector<uchar> column;
    fastBilateralFilter(photo.col(3).clone(), column, 0, 30, 4);
    EXPECT_TRUE(sameBits(Mat(photo.rows, 1, CV_8U, column.data()),
                         Options{0, 30, 4}.apply(photo.col(3).clone())));
}

// It is a column in OpenCV 4, and has one dimension in OpenCV 5.
TEST(FastBilateral_Api, TakesTheMatOfAVectorAndAPartOfIt)
{
    const Mat row = portrait({50, 1});
    const std::vector<uchar> values(row.data, row.data + row.cols);
    const Mat line(values);
    const Options options{0, 30, 4};
    const Mat expected = naiveFilter(row, options);
    const auto isRight = [&](const Mat& src, Range range) {
        const Mat result = options.apply(src);
        return result.dims == src.dims && result.size() == src.size() &&
               largestError(Mat(1, range.size(), CV_8U, result.data), expected.colRange(range)) <=
                   1;
    };
    EXPECT_TRUE(isRight(line, Range(0, 50)));
    const Range part(10, 30);
    EXPECT_TRUE(isRight(line.cols == 1 ? line.rowRange(part) : line.colRange(part), part));
    EXPECT_TRUE(isRight(line(line.cols == 1 ? Rect(0, 10, 1, 20) : Rect(10, 0, 20, 1)), part));
}

TEST(FastBilateral_Api, AUMatDstMayBeAJointOfAnotherType)
{
    const Mat guide = portrait({50, 40});
    const Mat src = converted(255 - guide, CV_32F);
    UMat device;
    guide.copyTo(device);
    fastJointBilateralFilter(device, src, device, 0, 30, 4);
    EXPECT_TRUE(sameBits(device.getMat(ACCESS_READ), Options{0, 30, 4}.apply(src, guide)));
}

TEST(FastBilateral_Api, AnEmptyJointIsNone)
{
    const Mat src = portrait({50, 40});
    Mat dst;
    fastJointBilateralFilter(Mat(), src, dst, 5, 30, 4);
    EXPECT_TRUE(sameBits(dst, Options{5, 30, 4}.apply(src)));
}

TEST(FastBilateral_Api, TheFourierMethodTakesADisc)
{
    EXPECT_TRUE(keepsPromise(portrait({50, 40}), {9, 30, 4}, Mat(), FBF_METHOD_FOURIER));
}

TEST(FastBilateral_Api, AReusedFilterForgetsEarlierImagesAndSettings)
{
    const Ptr<FastBilateralFilter> filter = createFastBilateralFilter(0, 30, 5);
    Mat result;
    filter->filter(Mat(80, 90, CV_32FC3, Scalar::all(kNaN)), result);
    filter->filter(converted(portrait({90, 80}), CV_64F, 1e100), result);
    for (const double sigmaColor : {30.0, 12.0, 30.0})
    {
        filter->setSigmaColor(sigmaColor);
        filter->filter(portrait({70, 60}), result);
        EXPECT_TRUE(sameBits(result, Options{0, sigmaColor, 5}.apply(portrait({70, 60}))));
    }
}

TEST(FastBilateral_Api, TheSameBitsAtAnyThreadCount)
{
    const std::vector<Mat> expected = resultsOfEveryEngine();
    for (const int count : {1, 2, 7})
    {
        const ThreadCount threads(count);
        const std::vector<Mat> results = resultsOfEveryEngine();
        for (size_t i = 0; i < results.size(); ++i)
            EXPECT_TRUE(sameBits(results[i], expected[i])) << "call " << i << ", threads " << count;
    }
}

TEST(FastBilateral_Api, FloatingPointModesAreLeftAsFound)
{
    const Mat src = portrait({60, 40});
    const Options options{0, 30, 4};
    const Mat reference = naiveFilter(src, options);
#if defined(__SSE__) || defined(_M_X64)
    constexpr unsigned kModes = 0xFFC0;
    constexpr unsigned kFlushDenormals = 0x8040;
    const unsigned before = _mm_getcsr();
    for (const unsigned modes : {before & ~kFlushDenormals, before | kFlushDenormals})
    {
        _mm_setcsr(modes);
        EXPECT_LE(largestError(options.apply(src), reference), 1);
        EXPECT_EQ(_mm_getcsr() & kModes, modes & kModes);
    }
    _mm_setcsr(before);
#endif
    EXPECT_LE(largestError(options.apply(src), reference), 1);
    EXPECT_EQ(std::fegetround(), FE_TONEAREST);
}

TEST(FastBilateral_Concurrency, CallsFromSeveralThreadsAgree)
{
    const Mat colour = portrait({300, 60}, IMREAD_COLOR);
    const Mat depth = converted(portrait({300, 60}), CV_16U, 6);
    // The gray image is tall, so that a worker that is done takes over rows from another.
    const std::vector<Mat> images = {repeat(portrait({150, 200}), 3, 1), colour, depth};
    const Options options{0, 30, 5};
    const Ptr<FastBilateralFilter> shared = options.create();

    std::vector<Mat> results(2 * images.size());
    std::vector<std::thread> threads;
    for (size_t i = 0; i < images.size(); ++i)
    {
        threads.emplace_back([&, i] { shared->filter(images[i], results[2 * i]); });
        threads.emplace_back(
            [&, i] { fastBilateralFilter(images[i], results[2 * i + 1], 0, 30, 5); });
    }
    for (std::thread& thread : threads)
        thread.join();
    for (size_t i = 0; i < results.size(); ++i)
        EXPECT_TRUE(sameBits(results[i], options.apply(images[i / 2])));
}

} // namespace
} // namespace opencv_test
