// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "rows/writer.hpp"

#include "rows/depth.hpp"

namespace cv::ximgproc::fbf {

namespace {

// Whether a change, or a result with its error, could overflow in the image's own units.
bool nearOverflow(const Operand& source, int depth)
{
    const double largest =
        depth == CV_64F ? std::numeric_limits<double>::max() : std::numeric_limits<float>::max();
    return std::max(-source.low, source.high) / source.scale > largest / 4;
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
    : pixels_(pixels), dst_(dst), kernels_(rowKernels<T>()),
      interleaved_(scratch.take<T>(static_cast<size_t>(maxCount) * pixels.source.channels.size()))
{
}

template <typename T>
void RowWriter<T>::write(Point start, int count, const T* changes, ptrdiff_t stride) const
{
    const Operand& source = pixels_.source;
    const Image& image = pixels_.frames[pixels_.centre].source;
    const uchar* from = image.parent.ptr(image.roi.y + start.y, image.roi.x + start.x);
    uchar* to = dst_.ptr(start.y, start.x);
    const int channels = dst_.channels();
    if (start.y + 1 < dst_.rows)
    {
        prefetch(to + dst_.step[0], count * dst_.elemSize());
        prefetch(from + image.parent.step[0], count * dst_.elemSize());
    }

    if (source.channels.size() == channels && !nearOverflow(source, dst_.depth()))
    {
        if (channels > 1)
            kernels_.interleave(changes, stride, channels, count, interleaved_);
        return kernels_.store(from, dst_.depth(), count * channels,
                              channels > 1 ? interleaved_ : changes,
                              static_cast<T>(1 / source.scale), to);
    }
    withDepth(dst_.depth(), [&](auto depth) {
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

template class RowWriter<float>;
template class RowWriter<double>;

} // namespace cv::ximgproc::fbf
