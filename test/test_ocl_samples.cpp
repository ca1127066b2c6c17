// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "on_device.hpp"

namespace opencv_test {
namespace {

Ptr<FastBilateralFilter> sampler(const Options& options, int count)
{
    Ptr<FastBilateralFilter> filter = options.create(FBF_METHOD_SUBSAMPLED);
    filter->setSampleCount(count);
    return filter;
}

Mat filteredOnHost(FastBilateralFilter& filter, const Mat& src, const Mat& joint = Mat())
{
    Mat dst;
    filter.filter(src, dst, joint);
    return dst;
}

// A small disc is never cut, so each pixel has the very pattern that it has on the CPU.
TEST(OCL_FastBilateral_Samples, TakeThePatternsOfTheCpu)
{
    FBF_NEED_DEVICE()
    const Mat src = converted(portrait({140, 12}, IMREAD_COLOR), CV_32F);
    for (int sampling = FBF_SAMPLING_REGULAR; sampling <= FBF_SAMPLING_STRATIFIED; ++sampling)
    {
        Options options{21, 60, 6};
        options.window = sampling % 2 == 0 ? FBF_WINDOW_DISC : FBF_WINDOW_SQUARE;
        const Ptr<FastBilateralFilter> filter = sampler(options, 24);
        filter->setSampling(sampling);
        filter->setSeed(sampling - 2);
        const Mat result = filteredOnDevice(*filter, src);
        // The CPU's rough weights leave a small part of the error that sampling does.
        EXPECT_LE(largestError(result, filteredOnHost(*filter, src)),
                  largestError(result, naiveFilter(src, options)) / 20)
            << sampling;
    }
}

TEST(OCL_FastBilateral_Samples, HaveTheErrorOfTheCpu)
{
    FBF_NEED_DEVICE()
    const Mat photo = portrait({128, 96}, IMREAD_COLOR);
    const Mat depth = converted(255 - portrait(photo.size()), CV_32F);
    const Options options{0, 30, 4};
    for (const auto& [src, joint] : {std::pair(photo, Mat()), std::pair(depth, photo)})
    {
        const Mat reference = naiveFilter(src, options, joint);
        for (const int count : {16, 64})
        {
            const Ptr<FastBilateralFilter> filter = sampler(options, count);
            EXPECT_NEAR(psnr(filteredOnDevice(*filter, src, joint), reference),
                        psnr(filteredOnHost(*filter, src, joint), reference), 0.5)
                << count;
        }
    }
}

// With a sample for each pixel of the window, the sum is exact.
TEST(OCL_FastBilateral_Samples, BordersRegionsHolesAndExtremes)
{
    FBF_NEED_DEVICE()
    const Mat guide = portrait({14, 9}, IMREAD_COLOR);
    const Mat known = randomMask(guide.size(), 0.8);
    const Rect region(1, 2, 11, 3);
    for (const int border : {BORDER_CONSTANT, BORDER_REFLECT, BORDER_WRAP})
    {
        for (const double level : {1e-44, 1.0, 1e36})
        {
            const Options options{7, 60, 3, border};
            const Mat parent = converted(portrait(guide.size()), CV_32F, level);
            const Mat src = withHoles(parent, known, HUGE_VAL)(region);
            EXPECT_LE(largestError(filteredOnDevice(*sampler(options, 4096), src, guide(region)),
                                   naiveFilter(src, options, guide(region))),
                      promisedError(src, options, true))
                << options << ", level " << level;
        }
    }
}

TEST(OCL_FastBilateral_Samples, WindowsOfAnyWidth)
{
    FBF_NEED_DEVICE()
    const Mat flat(3, 5, CV_8UC3, Scalar(10, 20, 30));
    for (const Options& options : {Options{0, 30, 1024}, Options{4097, 30, 1e300, BORDER_WRAP},
                                   Options{0, 30, 1e-300}, Options{1, 30, 1}})
        for (const int count : {1, 32})
            EXPECT_TRUE(sameBits(filteredOnDevice(*sampler(options, count), flat), flat))
                << options;
}

} // namespace
} // namespace opencv_test
