// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "on_device.hpp"

#include <functional>

namespace opencv_test {
namespace {

const Options kOptions{5, 40, 3};

TEST(OCL_FastBilateral_Calls, DstMayOverlapAnInput)
{
    FBF_NEED_DEVICE()
    const Ptr<FastBilateralFilter> filter = kOptions.create();
    const Mat photo = portrait({70, 36});
    const Mat reference = naiveFilter(photo, kOptions);
    UMat image = uploaded(photo);
    EXPECT_TRUE(usesDevice([&] { filter->filter(image, image); }));
    EXPECT_LE(largestError(downloaded(image), reference), 1);

    Mat host = photo.clone();
    EXPECT_TRUE(
        usesDevice([&] { filter->filter(host.getUMat(ACCESS_READ), host.getUMat(ACCESS_WRITE)); }));
    EXPECT_LE(largestError(host, reference), 1);

    const Rect from(0, 0, 66, 33);
    const Rect to = from + Point(3, 2);
    image = uploaded(photo);
    EXPECT_TRUE(usesDevice([&] { filter->filter(image(from), image(to)); }));
    EXPECT_LE(largestError(downloaded(image)(to), reference(from)), 1);

    const Mat depth = converted(255 - photo, CV_32F);
    const Mat colour = portrait(photo.size(), IMREAD_COLOR);
    image = uploaded(colour);
    EXPECT_TRUE(usesDevice([&] { filter->filter(uploaded(depth), image, image); }));
    EXPECT_LE(largestError(downloaded(image), naiveFilter(depth, kOptions, colour)),
              promisedError(depth, kOptions, true));
}

TEST(OCL_FastBilateral_Calls, WritesOnlyItsRegionOfDst)
{
    FBF_NEED_DEVICE()
    const Mat photo = portrait({21, 5});
    const Rect region(Point(3, 2), photo.size());
    Mat expected(12, 40, CV_8U, Scalar(7));
    const UMat dst = uploaded(expected);
    EXPECT_TRUE(usesDevice([&] { kOptions.create()->filter(uploaded(photo), dst(region)); }));
    filteredOnDevice(*kOptions.create(), photo).copyTo(expected(region));
    EXPECT_TRUE(sameBits(downloaded(dst), expected));
}

TEST(OCL_FastBilateral_Calls, AMatIsUploadedWithItsSurroundings)
{
    FBF_NEED_DEVICE()
    const int borders[] = {BORDER_REFLECT_101, BORDER_WRAP, BORDER_CONSTANT | BORDER_ISOLATED};
    for (const int border : borders)
    {
        for (const Rect region : {Rect(0, 0, 1, 6), Rect(9, 5, 12, 4)})
        {
            Mat parent = portrait({30, 16});
            const Options options{7, 60, 3, border};
            const Mat reference = naiveFilter(parent(region), options);
            UMat dst;
            EXPECT_TRUE(usesDevice([&] { options.create()->filter(parent(region), dst); }));
            parent = 0;
            EXPECT_LE(largestError(downloaded(dst), reference), 1) << options;
        }
    }
}

TEST(OCL_FastBilateral_Calls, EveryVectorWidth)
{
    FBF_NEED_DEVICE()
    const Mat photo = portrait({70, 9});
    for (const int lanes : {4, 8, 0})
    {
        deviceProbe().lanes = lanes;
        EXPECT_LE(
            largestError(filteredOnDevice(*kOptions.create(), photo), naiveFilter(photo, kOptions)),
            1);
    }
}

// Whether the tile fits depends on the device.
TEST(OCL_FastBilateral_Calls, TheLargestTileIsRightOrLeftToTheCpu)
{
    FBF_NEED_DEVICE()
    const Mat src = portraitChannels({4, 3}, 3);
    const Options options{65, 100, 30};
    UMat dst;
    options.create()->filter(uploaded(src), dst);
    EXPECT_LE(largestError(downloaded(dst), naiveFilter(src, options)), 1);
}

void expectTheCpusResult(FastBilateralFilter& filter, const Mat& src, const Mat& joint = Mat(),
                         const Mat& mask = Mat())
{
    Mat expected;
    filter.filterMasked(src, mask, expected, joint);
    UMat dst;
    EXPECT_FALSE(usesDevice([&] { filter.filterMasked(uploaded(src), mask, dst, joint); }));
    EXPECT_TRUE(sameBits(downloaded(dst), expected));
}

TEST(OCL_FastBilateral_Calls, OtherSettingsAndTypesGoToTheCpu)
{
    FBF_NEED_DEVICE()
    const Mat photo = portrait({20, 10}, IMREAD_COLOR);
    using Filter = FastBilateralFilter;
    const std::function<void(Filter&)> changes[] = {
        [](Filter& filter) { filter.setMethod(FBF_METHOD_EXACT); },
        [](Filter& filter) { filter.setMethod(FBF_METHOD_SUBSAMPLED); },
        [](Filter& filter) { filter.setTolerance(1e-4); },
        [](Filter& filter) { filter.setRangeKernel(FBF_RANGE_TUKEY); },
        [](Filter& filter) { filter.setColorDistance(FBF_COLOR_PER_CHANNEL); },
        [](Filter& filter) { filter.setFillMissing(true); },
        [](Filter& filter) { filter.setSigmaSpace(0); },
        [](Filter& filter) { filter.setSigmaColor(0); },
        [](Filter& filter) { filter.setSigmaColor(1e-30); },
        [](Filter& filter) { filter.setSigmaColor(1e30); }};
    for (const auto& change : changes)
    {
        const Ptr<Filter> filter = kOptions.create();
        change(*filter);
        expectTheCpusResult(*filter, photo, ~photo);
    }
    expectTheCpusResult(*Options{0, 30, 3.1}.create(), photo);
    expectTheCpusResult(*Options{67, 30, 30}.create(), photo);
    const Ptr<Filter> filter = kOptions.create();
    expectTheCpusResult(*filter, converted(photo, CV_64F));
    expectTheCpusResult(*filter, photo, converted(photo, CV_32S));
    expectTheCpusResult(*filter, portraitChannels(photo.size(), 5));
    expectTheCpusResult(*filter, photo, Mat(), randomMask(photo.size(), 0.5));
}

TEST(OCL_FastBilateral_Calls, PixelsOnTheHostStayThere)
{
    FBF_NEED_DEVICE()
    const Ptr<FastBilateralFilter> filter = kOptions.create();
    const Mat photo = portrait({20, 10});
    const Mat expected = kOptions.apply(photo);
    const UMat src = uploaded(photo);
    Mat onHost;
    EXPECT_FALSE(usesDevice([&] { filter->filter(src, onHost); }));

    cv::ocl::setUseOpenCL(false);
    expectTheCpusResult(*filter, photo);
    const UMat madeWithout = uploaded(photo);
    cv::ocl::setUseOpenCL(true);
    UMat dst;
    EXPECT_FALSE(usesDevice([&] { filter->filter(madeWithout, dst); }));
    EXPECT_TRUE(sameBits(downloaded(dst), expected));

    const Mat mapped = src.getMat(ACCESS_READ);
    EXPECT_FALSE(usesDevice([&] { filter->filter(src, dst); }));
    EXPECT_TRUE(sameBits(downloaded(dst), expected));
}

TEST(OCL_FastBilateral_Calls, ABadArgumentLeavesDstAsItWas)
{
    FBF_NEED_DEVICE()
    const Ptr<FastBilateralFilter> filter = kOptions.create();
    const Mat before = portrait({9, 7});
    const UMat src = uploaded(portrait({20, 10}));
    UMat dst = uploaded(before);
    EXPECT_TRUE(mentions(errorOf([&] { filter->filter(UMat(), dst); }), {"src", "empty"}));
    EXPECT_TRUE(mentions(errorOf([&] { filter->filter(src, dst, before); }), {"joint", "9x7"}));
    EXPECT_TRUE(mentions(errorOf([&] { filter->filter(src, dst.rowRange(0, 2)); }), {"fixed"}));
    filter->setMethod(FBF_METHOD_SUBSAMPLED);
    filter->setSampleCount(16);
    filter->setDiameter(0);
    filter->setSigmaSpace(2000);
    EXPECT_TRUE(mentions(errorOf([&] { filter->filter(src, dst); }), {"sigmaSpace", "1024"}));
    EXPECT_TRUE(sameBits(downloaded(dst), before));
}

// PoCL files each program that it builds, and each size of work-group that it compiles one for.
TEST(OCL_FastBilateral_Calls, NewSigmasCompileNothing)
{
    FBF_NEED_DEVICE()
    const std::string folder = environmentValue("POCL_CACHE_DIR");
    if (folder.empty())
        FBF_SKIP("POCL_CACHE_DIR is not set");
    const auto compiledAfter = [&](const Options& options, Size size, int method) {
        const Ptr<FastBilateralFilter> filter = options.create(method);
        filter->setSampleCount(16);
        filteredOnDevice(*filter, portraitChannels(size, 2));
        std::vector<String> files;
        glob(folder + "/*.so", files, true);
        return files.size();
    };
    for (const int method : {FBF_METHOD_AUTO, FBF_METHOD_SUBSAMPLED})
    {
        const size_t compiled = compiledAfter({9, 75, 75}, {20, 10}, method);
        EXPECT_GT(compiled, 0U);
        for (const Options& options : {Options{9, 76, 2}, Options{0, 10, 1},
                                       Options{0, 20, 2.5, BORDER_WRAP}, Options{15, 5, 5}})
            EXPECT_EQ(compiled, compiledAfter(options, {70, 40}, method)) << options;
    }
}

} // namespace
} // namespace opencv_test
