// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "engines/subsampled/samplers.hpp"

namespace cv::ximgproc::fbf {

HeldLayout::HeldLayout(const Pixels& pixels, Size tile, double radius)
    : reach(cvFloor(radius)), margin(std::max(roundUp(reach, kPhases), kRunSpan / 2), reach),
      phaseStride((roundUp(tile.width, kStretch) + 2 * margin.x) / kPhases),
      planeStride(phaseStride * kPhases),
      rowStride(fbf::rowStride(static_cast<int>(planeStride) * pixels.planes())),
      frameStride(rowStride * (tile.height + 2 * margin.y)), centreFrame(pixels.centre)
{
}

int HeldLayout::offset(int phase, int frame, Point step) const
{
    const int column = margin.x + phase + step.x;
    return static_cast<int>((frame - centreFrame) * frameStride + step.y * rowStride +
                            (column % kPhases - phase) * phaseStride +
                            (column / kPhases - margin.x / kPhases));
}

template <typename T>
HeldSampler<T>::HeldSampler(const Pixels& pixels, const Weigher<T>& weigher,
                            const HeldLayout& layout, const Rect& tile, Scratch& scratch)
    : weigher_(weigher), layout_(layout), corner_(tile.tl() - layout.margin),
      channels_(pixels.source.channels.size()),
      phases_(scratch.take<T>(size_t{kStretch} * (channels_ + 1))), centre_(pixels.planes()),
      sums_(channels_ + 1)
{
    const int width = roundUp(tile.width, kStretch) + 2 * layout.margin.x;
    const RowReader<T> reader(pixels, width, scratch);
    T* row = scratch.takeZeros<T>(layout.rowStride);
    T* values = scratch.take<T>(layout.frameStride * pixels.frameCount());
    centreFrame_ = values + pixels.centre * layout.frameStride;
    for (int frame = 0; frame < pixels.frameCount(); ++frame)
    {
        for (int y = 0; y < tile.height + 2 * layout.margin.y; ++y)
        {
            reader.read(frame, Point(tile.x - layout.reach, corner_.y + y),
                        tile.width + 2 * layout.reach, row + layout.margin.x - layout.reach,
                        layout.planeStride);
            T* held = values + frame * layout.frameStride + y * layout.rowStride;
            for (int plane = 0; plane < pixels.planes(); ++plane)
                kernels_.deinterleave(row + plane * layout.planeStride, kPhases, width / kPhases,
                                      held + plane * layout.planeStride, layout.phaseStride);
        }
    }
}

template <typename T>
const T* HeldSampler<T>::heldAt(Point pixel) const
{
    const Point held = pixel - corner_;
    return centreFrame_ + held.y * layout_.rowStride + held.x % kPhases * layout_.phaseStride +
           held.x / kPhases;
}

template <typename T>
void HeldSampler<T>::sample(Point start, const Pattern<T>* const* patterns, T* results)
{
    const T* centres = heldAt(start);
    for (ptrdiff_t phase = 0; phase < kPhases; ++phase)
        weigher_.average(centres + phase * layout_.phaseStride, layout_.planeStride, kRowAlignment,
                         patterns[phase]->taps, phases_ + phase * kRowAlignment, kStretch);
    for (ptrdiff_t plane = 0; plane <= channels_; ++plane)
        kernels_.interleave(phases_ + plane * kStretch, kRowAlignment, kPhases, kRowAlignment,
                            results + plane * kStretch);
}

template <typename T>
void HeldSampler<T>::resample(Point pixel, const RunPattern<T>& pattern, T* changes)
{
    static_assert(kRunSamples == kNeighbourRun);
    const T* held = heldAt(pixel);
    for (size_t plane = 0; plane < centre_.size(); ++plane)
        centre_[plane] = held[plane * layout_.planeStride];
    std::fill(sums_.begin(), sums_.end(), 0);
    weigher_.addNeighbours(centre_.data(),
                           {held, layout_.planeStride,
                            pattern.offsets[(pixel.x - corner_.x) % kPhases].data(),
                            static_cast<int>(pattern.decays.size()), pattern.decays.data(), 0},
                           sums_.data());
    for (ptrdiff_t c = 0; c < channels_; ++c)
        changes[c * kStretch] = static_cast<T>(sums_[1 + c] / sums_[0]);
}

template <typename T>
GatheringSampler<T>::GatheringSampler(const Pixels& pixels, const Weigher<T>& weigher,
                                      Scratch& scratch)
    : pixels_(pixels), weigher_(weigher), reader_(pixels, kRowAlignment, scratch)
{
}

template <typename T>
void GatheringSampler<T>::sample(Point start, const Pattern<T>* const* patterns, T* results)
{
    const int block = pixels_.planes() * kRowAlignment;
    for (int part = 0; part < kPhases; ++part, start.x += kRowAlignment, results += kRowAlignment)
    {
        const int count = std::min(kRowAlignment, pixels_.size().width - start.x);
        if (count <= 0)
            return;
        const std::vector<Sample>& samples = patterns[part]->samples;
        values_.resize(std::max(values_.size(), (samples.size() + 1) * block));
        reader_.read(pixels_.centre, start, count, values_.data(), kRowAlignment);
        taps_.clear();
        int offset = 0;
        for (const Sample& sample : samples)
        {
            offset += block;
            reader_.read(sample.frame, start + sample.offset, count, &values_[offset],
                         kRowAlignment);
            taps_.push_back(weigher_.tap(offset, sample.decay));
        }
        weigher_.average(values_.data(), kRowAlignment, kRowAlignment, taps_, results, kStretch);
    }
}

template class HeldSampler<float>;
template class HeldSampler<double>;
template class GatheringSampler<float>;
template class GatheringSampler<double>;

} // namespace cv::ximgproc::fbf
