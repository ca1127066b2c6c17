// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "rows/writer.hpp"

#include "rows/depth.hpp"
#include "support/interruption.hpp"

#include <cstring>

namespace cv::ximgproc::fbf {

namespace {

// Whether a change, or a result with its error, could overflow in the image's own units.
bool nearOverflow(const Operand& source, int depth)
{
    const double largest =
        depth == CV_64F ? std::numeric_limits<double>::max() : std::numeric_limits<float>::max();
    return std::max(-source.low, source.high) / source.scale + std::abs(source.offset) >
           largest / 4;
}

template <typename Pixel>
Pixel changedCarefully(Pixel value, double change, double scale)
{
    if (change == 0)
        return value;
    constexpr double kLargest = std::numeric_limits<Pixel>::max();
    const double half = 0.5 * change / scale;
    return saturate_cast<Pixel>(std::clamp(value + half + half, -kLargest, kLargest));
}

} // namespace

template <typename T>
RowWriter<T>::RowWriter(const Pixels& pixels, Mat& dst, int maxCount, Scratch& scratch)
    : pixels_(pixels), dst_(dst), kernels_(rowKernels<T>()), depth_(workingDepth(dst.depth())),
      interleaved_(scratch.take<T>(static_cast<size_t>(maxCount) * pixels.source.channels.size()))
{
    if (depth_ != dst.depth())
        widened_ = scratch.takeZeros<uchar>(3 * sizeof(double) * maxCount * dst.channels());
}

template <typename T>
void RowWriter<T>::write(Point start, int count, const T* changes, ptrdiff_t stride) const
{
    CV_DbgAssert(start.x >= 0 && start.x + count <= dst_.cols && start.y < dst_.rows);
    checkInterruption();
    const Image& image = pixels_.frames[pixels_.centre].source;
    const uchar* from = image.parent.ptr(image.roi.y + start.y, image.roi.x + start.x);
    uchar* to = dst_.ptr(start.y, start.x);
    if (start.y + 1 < dst_.rows)
    {
        prefetch(to + dst_.step[0], count * dst_.elemSize());
        prefetch(from + image.parent.step[0], count * dst_.elemSize());
    }
    if (widened_ == nullptr)
        addChanges(from, count, changes, stride, to);
    else
        addChangesWidened(from, count, changes, stride, to);
}

template <typename T>
void RowWriter<T>::addChanges(const uchar* from, int count, const T* changes, ptrdiff_t stride,
                              uchar* to) const
{
    const Operand& source = pixels_.source;
    const int channels = dst_.channels();
    if (source.channels.size() == channels && !nearOverflow(source, depth_))
    {
        if (channels > 1)
            kernels_.interleave(changes, stride, channels, count, interleaved_);
        return kernels_.store(from, depth_, count * channels, channels > 1 ? interleaved_ : changes,
                              1 / source.scale, to);
    }
    withDepth(depth_, [&](auto depth) {
        using Pixel = decltype(depth);
        for (int plane = 0; plane < source.channels.size(); ++plane)
        {
            const Pixel* values =
                reinterpret_cast<const Pixel*>(from) + source.channels.start + plane;
            Pixel* results = reinterpret_cast<Pixel*>(to) + source.channels.start + plane;
            for (ptrdiff_t i = 0; i < count; ++i)
                results[i * channels] = changedCarefully(values[i * channels],
                                                         changes[plane * stride + i], source.scale);
        }
    });
}

template <typename T>
void RowWriter<T>::addChangesWidened(const uchar* from, int count, const T* changes,
                                     ptrdiff_t stride, uchar* to) const
{
    const int channels = dst_.channels();
    const size_t rowBytes = sizeof(double) * count * channels;
    Mat wide(1, count * channels, depth_, widened_);
    const Mat wideResult(1, wide.cols, depth_, widened_ + rowBytes);
    Mat result(1, wide.cols, dst_.depth(), widened_ + 2 * rowBytes);
    widen(Mat(1, wide.cols, dst_.depth(), const_cast<uchar*>(from)), wide);
    addChanges(wide.data, count, changes, stride, wideResult.data);
    narrow(wideResult, dst_.depth(), result);

    // A missing value may not survive the round trip, so an unchanged one is copied.
    const size_t bytes = dst_.elemSize1();
    const Range& written = pixels_.source.channels;
    for (int plane = 0; plane < written.size(); ++plane)
    {
        for (ptrdiff_t i = 0; i < count; ++i)
        {
            const size_t at = (i * channels + written.start + plane) * bytes;
            std::memcpy(to + at, (changes[plane * stride + i] == 0 ? from : result.data) + at,
                        bytes);
        }
    }
}

template class RowWriter<float>;
template class RowWriter<double>;

} // namespace cv::ximgproc::fbf
