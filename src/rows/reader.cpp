// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "rows/reader.hpp"

#include "rows/depth.hpp"
#include "rows/fetch.hpp"

namespace cv::ximgproc::fbf {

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
    const uchar* guide = fetchRow(images.guide, start, count, guideRow_);
    convert(guide, images.guide.parent.type(), pixels_.guide, count, planes, stride);
    if (pixels_.joint)
    {
        const uchar* source = fetchRow(images.source, start, count, sourceRow_);
        convert(source, images.source.parent.type(), pixels_.source, count,
                planes + pixels_.firstSourcePlane() * stride, stride);
        markMissing(source, images.source.parent.type(), count, planes, stride);
    }
    markMissing(guide, images.guide.parent.type(), count, planes, stride);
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
    if (!pixels_.hasMissing || !isFloatDepth(CV_MAT_DEPTH(type)))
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
