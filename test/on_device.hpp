// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_TEST_ON_DEVICE_HPP
#define OPENCV_FASTBILATERAL_TEST_ON_DEVICE_HPP

#include "../src/device/probe.hpp"
#include "holes.hpp"

#include <opencv2/core/ocl.hpp>

#include <cstdlib>

#ifdef __OPENCV_BUILD
#define FBF_SKIP(reason) throw SkipTestException(reason)
#else
#define FBF_SKIP(reason) GTEST_SKIP() << (reason)
#endif

// A device that was asked for by name must be there.
#define FBF_NEED_DEVICE()                                                                          \
    if (!cv::ocl::useOpenCL())                                                                     \
    {                                                                                              \
        const std::string wanted = environmentValue("OPENCV_OPENCL_DEVICE");                       \
        ASSERT_TRUE(wanted.empty() || wanted == "disabled") << "no OpenCL device is " << wanted;   \
        FBF_SKIP("no OpenCL device");                                                              \
    }

namespace opencv_test {

using cv::ximgproc::detail::deviceProbe;

inline std::string environmentValue(const char* name)
{
    const char* value = std::getenv(name); // NOLINT(concurrency-mt-unsafe): nothing sets any
    return value != nullptr ? value : "";
}

// A region of interest stays one, of a copy of its parent.
inline UMat uploaded(const Mat& image)
{
    if (image.empty())
        return {};
    Size whole;
    Point corner;
    image.locateROI(whole, corner);
    Mat parent = image;
    parent.adjustROI(corner.y, whole.height, corner.x, whole.width);
    UMat copy;
    parent.copyTo(copy);
    return copy(Rect(corner, image.size()));
}

inline Mat downloaded(const UMat& image)
{
    Mat copy;
    image.copyTo(copy);
    return copy;
}

// Whether the call ran one of our kernels.
template <typename Call>
bool usesDevice(const Call& call)
{
    const unsigned before = deviceProbe().launches;
    call();
    return deviceProbe().launches != before;
}

// Fails the test if the CPU does the work.
inline Mat filteredOnDevice(FastBilateralFilter& filter, const Mat& src, const Mat& joint = Mat())
{
    UMat dst;
    EXPECT_TRUE(usesDevice([&] { filter.filter(uploaded(src), dst, uploaded(joint)); }))
        << typeToString(src.type()) << ", d " << filter.getDiameter();
    EXPECT_EQ(src.type(), dst.type());
    return downloaded(dst);
}

} // namespace opencv_test

#endif
