// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "photograph.hpp"

namespace opencv_test {
namespace {

using FastBilateral_Whole = TestBaseWithParam<tuple<MatType, int, int>>;

PERF_TEST_P(FastBilateral_Whole, OneShot,
            testing::Combine(testing::Values(CV_8UC1, CV_32FC1, CV_8UC3), testing::Values(10, 30),
                             testing::Values(2, 4, 8, 32)))
{
    const Mat src = photograph(get<0>(GetParam()));
    Mat dst(src.size(), src.type());
    TEST_CYCLE() fastBilateralFilter(src, dst, 0, get<1>(GetParam()), get<2>(GetParam()));
    SANITY_CHECK_NOTHING();
}

using FastBilateral_Disc = TestBaseWithParam<tuple<MatType, int>>;

PERF_TEST_P(FastBilateral_Disc, OneShot,
            testing::Combine(testing::Values(CV_8UC1, CV_8UC3, CV_32FC1),
                             testing::Values(3, 5, 9, 15, 25)))
{
    const Mat src = photograph(get<0>(GetParam()));
    Mat dst(src.size(), src.type());
    TEST_CYCLE() fastBilateralFilter(src, dst, get<1>(GetParam()), 75, 75);
    SANITY_CHECK_NOTHING();
}

using FastBilateral_Joint = TestBaseWithParam<tuple<MatType, MatType>>;

PERF_TEST_P(FastBilateral_Joint, OneShot,
            testing::Combine(testing::Values(CV_8UC1, CV_8UC3), testing::Values(CV_8UC3, CV_32FC1)))
{
    const Mat joint = photograph(get<0>(GetParam()));
    const Mat src = photograph(get<1>(GetParam()));
    Mat dst(src.size(), src.type());
    TEST_CYCLE() fastJointBilateralFilter(joint, src, dst, 0, 30, 8);
    SANITY_CHECK_NOTHING();
}

using FastBilateral_Doubles = TestBaseWithParam<tuple<MatType, int>>;

PERF_TEST_P(FastBilateral_Doubles, OneShot,
            testing::Combine(testing::Values(CV_64FC1, CV_64FC3), testing::Values(0, 9)))
{
    const Mat src = photograph(get<0>(GetParam()));
    Mat dst(src.size(), src.type());
    TEST_CYCLE() fastBilateralFilter(src, dst, get<1>(GetParam()), 30, 8);
    SANITY_CHECK_NOTHING();
}

// A slanted floor with objects on it, and holes of 0 along their edges.
Mat depthMap(const Mat& gray)
{
    Mat smooth;
    fastBilateralFilter(gray, smooth, 0, 200, 6);
    Mat_<ushort> depth(gray.size());
    theRNG().fill(depth, RNG::NORMAL, 4000, 8);
    for (int y = 0; y < depth.rows; ++y)
        depth.row(y) -= y;
    subtract(depth, 1500, depth, smooth > 128);
    return depth.setTo(0, (smooth > 124) & (smooth < 132));
}

using FastBilateral_Depth = TestBaseWithParam<int>;

PERF_TEST_P(FastBilateral_Depth, Smooth, testing::Values(0, 5, 9))
{
    const Mat src = depthMap(photograph(CV_8UC1, sz720p));
    const Ptr<FastBilateralFilter> filter = createFastBilateralFilter(GetParam(), 30, 4);
    filter->setMissingValue(0);
    Mat dst;
    TEST_CYCLE() filter->filter(src, dst);
    SANITY_CHECK_NOTHING();
}

PERF_TEST_P(FastBilateral_Depth, Fill, testing::Values(0, 9))
{
    const Mat joint = photograph(CV_8UC3, sz720p);
    const Mat src = depthMap(photograph(CV_8UC1, sz720p));
    const Ptr<FastBilateralFilter> filter = createFastBilateralFilter(GetParam(), 20, 4);
    filter->setMissingValue(0);
    filter->setFillMissing(true);
    Mat dst;
    TEST_CYCLE() filter->filter(src, dst, joint);
    SANITY_CHECK_NOTHING();
}

using FastBilateral_Upsample = TestBaseWithParam<Size>;

PERF_TEST_P(FastBilateral_Upsample, OneShot,
            testing::Values(Size(640, 360), Size(512, 288), Size(320, 180)))
{
    const Mat joint = photograph(CV_8UC3, sz720p);
    const Mat src = depthMap(photograph(CV_8UC1, GetParam()));
    Mat dst;
    TEST_CYCLE() fastJointBilateralUpsample(joint, src, dst, 20, 1.0 * joint.cols / src.cols);
    SANITY_CHECK_NOTHING();
}

CV_ENUM(Blur, FBF_BLUR_GRID, FBF_BLUR_DERICHE, FBF_BLUR_YOUNG, FBF_BLUR_BOX)
using FastBilateral_Fourier = TestBaseWithParam<Blur>;

PERF_TEST_P(FastBilateral_Fourier, Dft, Blur::all())
{
    const Mat src = photograph(CV_8UC1);
    const Ptr<FastBilateralFilter> filter = createFastBilateralFilter(0, 30, 8);
    filter->setMethod(FBF_METHOD_FOURIER);
    filter->setKernelFit(FBF_FIT_DFT);
    filter->setBlur(GetParam());
    Mat dst(src.size(), src.type());
    TEST_CYCLE() filter->filter(src, dst);
    SANITY_CHECK_NOTHING();
}

using FastBilateral_Stream = TestBaseWithParam<MatType>;

PERF_TEST_P(FastBilateral_Stream, Push, testing::Values(CV_8UC1, CV_8UC3))
{
    const Mat frame = photograph(GetParam(), sz720p);
    const Ptr<FastBilateralStream> stream = createFastBilateralFilter(0, 30, 3)->createStream(1);
    Mat dst;
    for (int i = 0; i < 2 * stream->getDelay(); ++i)
        stream->push(frame, dst);
    TEST_CYCLE() stream->push(frame, dst);
    SANITY_CHECK_NOTHING();
}

} // namespace
} // namespace opencv_test
