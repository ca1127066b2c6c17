// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "rows/reader.hpp"

namespace cv::ximgproc::fbf {

template <typename T>
RowReader<T>::RowReader(const Pixels& pixels, int maxCount, Scratch& scratch)
    : pixels_(pixels), kernels_(rowKernels<T>()), missingKernels_(missingKernels()),
      guide_(pixels.frames[0].guide.parent.type(), maxCount, scratch),
      source_(pixels.frames[0].source.parent.type(), maxCount, scratch),
      interleaved_(scratch.take<T>(static_cast<size_t>(maxCount) *
                                   std::max(guide_.channels(), source_.channels())))
{
    if (pixels.hasMissing)
        missing_.emplace(pixels, maxCount, scratch);
}

template <typename T>
void RowReader<T>::read(int frame, Point start, int count, T* planes, ptrdiff_t stride) const
{
    const Frame& images = pixels_.frames[frame];
    const uchar* guide = guide_.fetch(images.guide, start, count);
    const uchar* source = guide;
    convert(guide, guide_, pixels_.guide, count, planes, stride);
    if (pixels_.joint)
    {
        source = source_.fetch(images.source, start, count);
        convert(source, source_, pixels_.source, count,
                planes + pixels_.firstSourcePlane() * stride, stride);
    }
    if (!missing_)
        return;
    const uchar* flags = missing_->find(frame, start, count, source, guide);
    for (int plane = 0; plane < pixels_.planes(); ++plane)
    {
        auto* values = reinterpret_cast<uchar*>(planes + plane * stride);
        missingKernels_.replace(values, traits::Depth<T>::value, count, flags,
                                plane < pixels_.guide.channels.size() ? kMissing<T> : 0, values);
    }
}

template <typename T>
void RowReader<T>::convert(const uchar* row, const RowFetcher& fetcher, const Operand& operand,
                           int count, T* planes, ptrdiff_t stride) const
{
    const int channels = fetcher.channels();
    kernels_.load(row, fetcher.depth(), count * channels, operand.offset, operand.scale,
                  channels == 1 ? planes : interleaved_);
    if (channels == 1)
        return;
    if (operand.channels.size() == channels)
        return kernels_.deinterleave(interleaved_, channels, count, planes, stride);
    for (ptrdiff_t i = 0; i < count; ++i)
        planes[i] = interleaved_[i * channels + operand.channels.start];
}

template class RowReader<float>;
template class RowReader<double>;

} // namespace cv::ximgproc::fbf
