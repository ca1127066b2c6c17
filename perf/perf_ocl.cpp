// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "photograph.hpp"

#include <opencv2/ts/ocl_perf.hpp>

#ifdef HAVE_OPENCL

namespace opencv_test {
namespace {

using FastBilateral_Window = TestBaseWithParam<tuple<MatType, int>>;

OCL_PERF_TEST_P(FastBilateral_Window, OneShot,
                testing::Combine(testing::Values(CV_8UC1, CV_8UC3, CV_16UC1, CV_32FC1),
                                 testing::Values(0, 5, 9, 25)))
{
    UMat src;
    photograph(get<0>(GetParam())).copyTo(src);
    UMat dst(src.size(), src.type());
    const int d = get<1>(GetParam());
    OCL_TEST_CYCLE() fastBilateralFilter(src, dst, d, 75, d > 0 ? 75 : 2);
    SANITY_CHECK_NOTHING();
}

using FastBilateral_Samples = TestBaseWithParam<tuple<int, int>>;

OCL_PERF_TEST_P(FastBilateral_Samples, Colour,
                testing::Combine(testing::Values(4, 32), testing::Values(16, 64)))
{
    UMat src;
    photograph(CV_8UC3).copyTo(src);
    UMat dst(src.size(), src.type());
    const Ptr<FastBilateralFilter> filter = createFastBilateralFilter(0, 30, get<0>(GetParam()));
    filter->setMethod(FBF_METHOD_SUBSAMPLED);
    filter->setSampleCount(get<1>(GetParam()));
    OCL_TEST_CYCLE() filter->filter(src, dst);
    SANITY_CHECK_NOTHING();
}

} // namespace
} // namespace opencv_test

#endif
