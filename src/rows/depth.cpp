// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "rows/depth.hpp"

namespace cv::ximgproc::fbf {

namespace {

#ifdef CV_64S
// The integer after kLargestWhole has been rounded down to it.
template <typename Integer>
void keepPastLargestWhole(const Mat& values, Mat& wide)
{
    for (int y = 0; y < values.rows; ++y)
    {
        const Integer* from = values.ptr<Integer>(y);
        double* to = wide.ptr<double>(y);
        for (int i = 0; i < values.cols * values.channels(); ++i)
            if (std::abs(to[i]) == kLargestWhole && static_cast<Integer>(to[i]) != from[i])
                to[i] += std::copysign(2, to[i]);
    }
}
#endif

// OpenCV's vector code for WebAssembly turns floats into wrong halves, in 4.14 and 5.1 at least.
void convert(const Mat& from, int depth, Mat& to)
{
#if defined(__wasm_simd128__) && (CV_VERSION_MAJOR > 4 || CV_VERSION_MINOR >= 10)
    if (depth == CV_16F)
    {
        Mat floats;
        from.convertTo(floats, CV_32F);
        to.create(floats.size(), CV_16FC(floats.channels()));
        for (int y = 0; y < to.rows; ++y)
            std::transform(floats.ptr<float>(y), floats.ptr<float>(y) + to.cols * to.channels(),
                           to.ptr<hfloat>(y), [](float value) { return hfloat(value); });
        return;
    }
#endif
    from.convertTo(to, depth);
}

} // namespace

int workingDepth(int depth)
{
    if (depth == CV_8U || depth == CV_16U || depth == CV_16S || depth == CV_64F)
        return depth;
    if (isFloatDepth(depth))
        return CV_32F;
    if (depth == CV_8S)
        return CV_16S;
    // The one byte that is left is CV_Bool.
    return CV_ELEM_SIZE1(depth) == 1 ? CV_8U : CV_64F;
}

bool isFloatDepth(int depth)
{
#ifdef CV_IS_INT_TYPE
    return !CV_IS_INT_TYPE(depth);
#else
    return depth == CV_16F || depth == CV_32F || depth == CV_64F;
#endif
}

void widen(const Mat& values, Mat& wide)
{
    values.convertTo(wide, workingDepth(values.depth()));
#ifdef CV_64S
    if (values.depth() == CV_64S)
        keepPastLargestWhole<int64>(values, wide);
    if (values.depth() == CV_64U)
        keepPastLargestWhole<uint64>(values, wide);
#endif
}

void narrow(const Mat& wide, int depth, Mat& values)
{
    if (wide.depth() == workingDepth(depth) || depth == workingDepth(depth))
        return convert(wide, depth, values);
    // Straight to CV_Bool, any fraction would be true.
    Mat rounded;
    wide.convertTo(rounded, workingDepth(depth));
    convert(rounded, depth, values);
}

double heldAs(int depth, double value)
{
    constexpr double kNone = std::numeric_limits<double>::quiet_NaN();
    if (!std::isfinite(value) || (!isFloatDepth(depth) && value != std::floor(value)))
        return kNone;
    // Such rows are compared as doubles, so a value past the type's range finds no pixel.
    if (workingDepth(depth) == CV_64F)
        return value;
    Mat held;
    narrow(Mat(1, 1, CV_64F, &value), depth, held);
    held.convertTo(held, CV_64F);
    const double result = held.at<double>(0);
    // Rounding is allowed, but neither saturation nor underflow.
    const double slack = isFloatDepth(depth) ? std::abs(value) / 16 : 0;
    return std::abs(result - value) <= slack ? result : kNone;
}

} // namespace cv::ximgproc::fbf
