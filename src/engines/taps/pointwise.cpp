// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "engines/taps/pointwise.hpp"

namespace cv::ximgproc::fbf {

template <typename T>
PointwiseFilter<T>::PointwiseFilter(const Job& job, int radius, Scratch& scratch,
                                    Precision precision)
    : job_(job), radius_(radius), stride_(rowStride(2 * radius + 1 + kRowAlignment)),
      reader_(job.pixels, static_cast<int>(stride_), scratch), weigher_(job, precision),
      row_(scratch.take<T>(stride_ * job.pixels.planes())),
      runOffsets_(scratch.take<int>(stride_ / kNeighbourRun)),
      centre_(scratch.take<T>(job.pixels.planes())), gaussianDecays_(scratch.take<T>(stride_)),
      foldedDecays_(scratch.take<T>(2 * stride_)), foldedWeights_(scratch.take<double>(stride_)),
      sums_(scratch.take<double>(1 + job.pixels.source.channels.size()))
{
    for (int run = 0; run < stride_ / kNeighbourRun; ++run)
        runOffsets_[run] = run * kNeighbourRun;
    for (int i = 0; i < stride_; ++i)
    {
        const double offset = i - radius;
        const double decay = job.decayAt(job.pixels.centre, offset * offset);
        gaussianDecays_[i] =
            static_cast<T>(offset <= radius ? std::min<double>(decay, kNoWeight) : kNoWeight);
    }
}

template <typename T>
typename PointwiseFilter<T>::Axis PointwiseFilter<T>::layAxis(int centre, bool vertical,
                                                              T* buffer) const
{
    const Frame& frame = job_.pixels.frames[job_.pixels.centre];
    const Image& image = frame.source;
    const int length = vertical ? image.parent.rows : image.parent.cols;
    const bool foldsAlike =
        frame.guide.roi == image.roi && frame.guide.parent.size == image.parent.size;
    if (job_.discRadius > 0 || !foldsAlike || 2 * radius_ <= length)
        return {centre - radius_, 2 * radius_ + 1, gaussianDecays_};

    // Entry 0 stands just outside the parent, for all of a constant border.
    std::fill_n(foldedWeights_, stride_, 0);
    for (int i = 0; i <= 2 * radius_; ++i)
    {
        const int position = centre - radius_ + i;
        const int folded = vertical ? image.parentRow(position) : image.parentColumn(position);
        foldedWeights_[1 + folded] += std::exp2(-gaussianDecays_[i]);
    }
    for (int i = 0; i < roundUp(length + 1, kRowAlignment); ++i)
        buffer[i] =
            static_cast<T>(foldedWeights_[i] > 0 ? -std::log2(foldedWeights_[i]) : kNoWeight);
    return {-1 - (vertical ? image.roi.y : image.roi.x), length + 1, buffer};
}

template <typename T>
void PointwiseFilter<T>::changeAt(Point pixel, T* changes, ptrdiff_t stride)
{
    const Pixels& pixels = job_.pixels;
    const int channels = pixels.source.channels.size();
    const Axis columns = layAxis(pixel.x, false, foldedDecays_);
    const Axis rows = layAxis(pixel.y, true, foldedDecays_ + stride_);
    const bool isDisc = columns.decays == gaussianDecays_ && rows.decays == gaussianDecays_;
    const double discRadius = job_.discRadius > 0 ? job_.discRadius : radius_;
    reader_.read(pixels.centre, pixel, 1, centre_, 1);
    std::fill_n(sums_, 1 + channels, 0);

    for (int frame = 0; frame < pixels.frameCount(); ++frame)
    {
        const T frameDecay = static_cast<T>(job_.decayAt(frame, 0));
        for (int i = 0; i < rows.count; ++i)
        {
            const int y = rows.first + i;
            Range taken(0, columns.count);
            if (isDisc)
            {
                const int half = std::min(radius_, halfChord(discRadius, y - pixel.y));
                taken = Range(radius_ - half, radius_ + half + 1);
            }
            reader_.read(frame, Point(columns.first + taken.start, y), taken.size(), row_, stride_);
            // The rest of the last vector must weigh nothing, even beside a missing centre.
            for (int plane = 0; plane < pixels.planes(); ++plane)
                std::fill_n(row_ + plane * stride_ + taken.size(), kRowAlignment, -kMissing<T>);
            weigher_.addNeighbours(centre_,
                                   {row_, stride_, runOffsets_, taken.size(),
                                    columns.decays + taken.start, rows.decays[i] + frameDecay},
                                   sums_);
        }
    }
    for (int c = 0; c < channels; ++c)
        changes[c * stride] = static_cast<T>(sums_[1 + c] / sums_[0]);
}

template class PointwiseFilter<float>;
template class PointwiseFilter<double>;

} // namespace cv::ximgproc::fbf
