// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "engines/taps/pointwise.hpp"

#include "engines/taps/axis_fold.hpp"

namespace cv::ximgproc::fbf {

template <typename T>
PointwiseFilter<T>::PointwiseFilter(const Job& job, const Footprint& footprint, Scratch& scratch,
                                    Precision precision)
    : job_(job), footprint_(footprint), radius_(footprint.margin),
      stride_(rowStride(2 * radius_ + 1 + kRowAlignment)),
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
        const double offset = i - radius_;
        const double decay = job.decayAt(job.pixels.centre, offset * offset);
        gaussianDecays_[i] =
            static_cast<T>(offset <= radius_ ? std::min<double>(decay, kNoWeight) : kNoWeight);
    }
}

template <typename T>
typename PointwiseFilter<T>::Axis PointwiseFilter<T>::layAxis(int centre, bool vertical,
                                                              T* buffer) const
{
    const AxisFold fold(job_.pixels.frames[job_.pixels.centre], vertical);
    if (job_.hasDisc() || fold.count() > 2 * radius_ + 1)
        return {centre - radius_, 2 * radius_ + 1, gaussianDecays_};

    // Only what the window reaches is laid, because only that has been surveyed.
    std::fill_n(foldedWeights_, stride_, 0);
    Range reached(static_cast<int>(fold.count()), 0);
    for (int i = 0; i <= 2 * radius_; ++i)
    {
        const int index = fold.indexOf(centre - radius_ + i);
        foldedWeights_[index] += std::exp2(-gaussianDecays_[i]);
        reached = Range(std::min(reached.start, index), std::max(reached.end, index + 1));
    }
    for (int i = 0; i < roundUp(reached.size(), kRowAlignment); ++i)
    {
        const double weight = foldedWeights_[reached.start + i];
        buffer[i] = static_cast<T>(weight > 0 ? -std::log2(weight) : kNoWeight);
    }
    return {fold.first() + reached.start, reached.size(), buffer};
}

template <typename T>
void PointwiseFilter<T>::changeAt(Point pixel, T* changes, ptrdiff_t stride)
{
    const Pixels& pixels = job_.pixels;
    const int channels = pixels.source.channels.size();
    const Axis columns = layAxis(pixel.x, false, foldedDecays_);
    const Axis rows = layAxis(pixel.y, true, foldedDecays_ + stride_);
    const bool isUnfolded = columns.decays == gaussianDecays_ && rows.decays == gaussianDecays_;
    reader_.read(pixels.centre, pixel, 1, centre_, 1);
    std::fill_n(sums_, 1 + channels, 0);

    for (int frame = 0; frame < pixels.frameCount(); ++frame)
    {
        const T frameDecay = static_cast<T>(job_.decayAt(frame, 0));
        for (int i = 0; i < rows.count; ++i)
        {
            const int y = rows.first + i;
            Range taken(0, columns.count);
            if (isUnfolded)
            {
                const int half = footprint_.halfChord(y - pixel.y);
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
