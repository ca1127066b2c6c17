// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "rows/reader.hpp"

#include "rows/depth.hpp"

#include <cstring>

namespace cv::ximgproc::fbf {

namespace {

// The columns lie on one side of the parent.
void copyBorder(const Image& image, const uchar* row, Range columns, uchar* to)
{
    const auto pixelBytes = static_cast<ptrdiff_t>(image.parent.elemSize());
    if (image.border == BORDER_CONSTANT)
        return void(std::memset(to, 0, columns.size() * pixelBytes));
    for (int x = columns.start; x < columns.end;)
    {
        // The border runs along the parent in one direction, up to its edge.
        const int column = image.parentColumn(x);
        const int step = image.parentColumn(x + 1) - column;
        const int toEdge = step == 1 ? image.parent.cols - column : step == -1 ? column + 1 : 1;
        const int length =
            image.border == BORDER_REPLICATE ? columns.size() : std::min(toEdge, columns.end - x);
        const uchar* from = row + column * pixelBytes;
        for (ptrdiff_t i = 0; i < length; ++i, to += pixelBytes)
        {
            if (pixelBytes == 1)
                *to = from[i * step];
            else
                std::memcpy(to, from + i * step * pixelBytes, pixelBytes);
        }
        x += length;
    }
}

} // namespace

template <typename T>
RowReader<T>::RowReader(const Pixels& pixels, int maxCount, Scratch& scratch)
    : pixels_(pixels), kernels_(rowKernels<T>())
{
    const Mat& guide = pixels.frames[0].guide.parent;
    const Mat& source = pixels.frames[0].source.parent;
    const size_t count = maxCount;
    guideRow_ = scratch.take<uchar>(count * guide.elemSize());
    sourceRow_ = scratch.take<uchar>(count * source.elemSize());
    interleaved_ = scratch.take<T>(count * std::max(guide.channels(), source.channels()));
}

template <typename T>
void RowReader<T>::read(int frame, Point start, int count, T* planes, ptrdiff_t stride) const
{
    const Frame& images = pixels_.frames[frame];
    const uchar* guide = fetch(images.guide, start, count, guideRow_);
    convert(guide, images.guide.parent.type(), pixels_.guide, count, planes, stride);
    if (pixels_.joint)
    {
        const uchar* source = fetch(images.source, start, count, sourceRow_);
        convert(source, images.source.parent.type(), pixels_.source, count,
                planes + pixels_.firstSourcePlane() * stride, stride);
        markMissing(source, images.source.parent.type(), count, planes, stride);
    }
    markMissing(guide, images.guide.parent.type(), count, planes, stride);
}

// The pixels themselves where the row lies inside the parent, else a copy with its borders.
template <typename T>
const uchar* RowReader<T>::fetch(const Image& image, Point start, int count, uchar* buffer) const
{
    const size_t pixelBytes = image.parent.elemSize();
    const int y = image.parentRow(start.y);
    if (y < 0)
    {
        std::memset(buffer, 0, count * pixelBytes);
        return buffer;
    }
    const uchar* row = image.parent.ptr(y);
    const int left = image.roi.x + start.x;
    const int first = std::clamp(-left, 0, count);
    const int end = std::clamp(image.parent.cols - left, first, count);
    if (y + 1 < image.parent.rows && end > first)
        prefetch(image.parent.ptr(y + 1, left + first), (end - first) * pixelBytes);
    if (first == 0 && end == count)
        return row + left * pixelBytes;

    copyBorder(image, row, Range(start.x, start.x + first), buffer);
    if (end > first)
        std::memcpy(buffer + first * pixelBytes, row + (left + first) * pixelBytes,
                    (end - first) * pixelBytes);
    copyBorder(image, row, Range(start.x + end, start.x + count), buffer + end * pixelBytes);
    return buffer;
}

template <typename T>
void RowReader<T>::convert(const uchar* row, int type, const Operand& operand, int count, T* planes,
                           ptrdiff_t stride) const
{
    const int channels = CV_MAT_CN(type);
    kernels_.load(row, CV_MAT_DEPTH(type), count * channels, static_cast<T>(operand.scale),
                  channels == 1 ? planes : interleaved_);
    if (channels == 1)
        return;
    if (operand.channels.size() == channels)
        return kernels_.deinterleave(interleaved_, channels, count, planes, stride);
    for (ptrdiff_t i = 0; i < count; ++i)
        planes[i] = interleaved_[i * channels + operand.channels.start];
}

template <typename T>
void RowReader<T>::markMissing(const uchar* row, int type, int count, T* planes,
                               ptrdiff_t stride) const
{
    if (!pixels_.hasNonFinite || !isFloatDepth(CV_MAT_DEPTH(type)))
        return;
    const int channels = CV_MAT_CN(type);
    withDepth(CV_MAT_DEPTH(type), [&](auto depth) {
        const auto* values = reinterpret_cast<const decltype(depth)*>(row);
        for (int i = 0; i < count * channels; ++i)
        {
            if (std::isfinite(values[i]))
                continue;
            for (int plane = 0; plane < pixels_.planes(); ++plane)
                planes[plane * stride + i / channels] =
                    plane < pixels_.guide.channels.size() ? kMissing<T> : 0;
        }
    });
}

template class RowReader<float>;
template class RowReader<double>;

} // namespace cv::ximgproc::fbf
