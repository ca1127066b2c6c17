// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "engines/taps/row_repair.hpp"

namespace cv::ximgproc::fbf {

namespace {

// Past this, the rows of a window leave the cache, and sums in float grow too long.
constexpr int kMaxHeldRows = 129;
// A pixel alone costs a quarter to a half of a vector of them.
constexpr int kMostAlone = 2;

} // namespace

template <typename T>
RowRepair<T>::RowRepair(const Job& job, const Footprint& footprint, Precision precision,
                        const Rect& tile, Mat& dst, Scratch& scratch)
    : job_(job), margin_(footprint.margin), tile_(tile),
      stride_(rowStride(tile.width + 2 * margin_ + kRowAlignment)), weigher_(job, precision),
      reader_(job.pixels, tile.width + 2 * margin_, scratch),
      writer_(job.pixels, dst, kRowAlignment, scratch),
      changes_(scratch.take<T>(kRowAlignment * (job.pixels.source.channels.size() + 1))),
      centre_(scratch.take<T>(job.pixels.planes())),
      sums_(scratch.take<double>(job.pixels.source.channels.size() + 1))
{
    const int frames = job.pixels.frameCount();
    if (frames * (2 * margin_ + 1) > kMaxHeldRows)
    {
        pointwise_.emplace(job, footprint, scratch, precision);
        return;
    }
    ring_ = scratch.take<T>(stride_ * job.pixels.planes() * frames * (2 * margin_ + 1));
    for (int dy = -margin_; dy <= margin_; ++dy)
    {
        const int half = halfChords_.emplace_back(footprint.halfChord(dy));
        for (int frame = 0; frame < frames; ++frame)
        {
            for (int dx = -half; dx <= half; ++dx)
            {
                const double decay = job.decayAt(frame, dx * dx + dy * dy);
                decays_.push_back(static_cast<T>(decay));
                if (dx != 0 || dy != 0 || frame != job.pixels.centre)
                    taps_.push_back(weigher_.tap(0, decay));
            }
            decays_.resize(roundUp(static_cast<int>(decays_.size()), kNeighbourRun), kNoWeight);
        }
    }
    decays_.resize(roundUp(static_cast<int>(decays_.size()), kRowAlignment), kNoWeight);
    offsets_.resize(decays_.size() / kNeighbourRun);
}

template <typename T>
void RowRepair<T>::holdWindow(int y)
{
    const int planes = job_.pixels.planes();
    const int width = tile_.width + 2 * margin_;
    const int frames = job_.pixels.frameCount();
    const auto heldRow = [&](int row, int frame) {
        return ring_ +
               ((row - tile_.y + margin_) % (2 * margin_ + 1) * frames + frame) * planes * stride_;
    };
    for (nextRow_ = std::max(nextRow_, y - margin_); nextRow_ <= y + margin_; ++nextRow_)
    {
        for (int frame = 0; frame < frames; ++frame)
        {
            T* row = heldRow(nextRow_, frame);
            reader_.read(frame, Point(tile_.x - margin_, nextRow_), width, row, stride_);
            for (int plane = 0; plane < planes; ++plane)
                std::fill_n(row + plane * stride_ + width, kRowAlignment, T(0));
        }
    }

    const T* centreRow = heldRow(y, job_.pixels.centre);
    centres_ = centreRow + margin_;
    auto tap = taps_.begin();
    auto offset = offsets_.begin();
    for (int dy = -margin_; dy <= margin_; ++dy)
    {
        const int half = halfChords_[dy + margin_];
        for (int frame = 0; frame < frames; ++frame)
        {
            const int row = static_cast<int>(heldRow(y + dy, frame) - centreRow);
            for (int dx = -half; dx <= half; ++dx)
                if (dx != 0 || row != 0)
                    (tap++)->offset = row + dx;
            for (int dx = -half; dx <= half; dx += kNeighbourRun)
                *offset++ = row + dx;
        }
    }
}

template <typename T>
void RowRepair<T>::sumAlone(const T* centre)
{
    const int channels = job_.pixels.source.channels.size();
    for (int plane = 0; plane < job_.pixels.planes(); ++plane)
        centre_[plane] = centre[plane * stride_];
    std::fill_n(sums_, channels + 1, 0);
    weigher_.addNeighbours(
        centre_,
        {centre, stride_, offsets_.data(), static_cast<int>(decays_.size()), decays_.data(), 0},
        sums_);
    for (int c = 0; c < channels; ++c)
        changes_[c * kRowAlignment] = static_cast<T>(sums_[1 + c] / sums_[0]);
}

template <typename T>
void RowRepair<T>::repair(int y, const int* columns, int count)
{
    if (!pointwise_)
        holdWindow(y);
    for (int i = 0; i < count;)
    {
        const int x = columns[i];
        CV_DbgAssert(x >= 0 && x < tile_.width);
        const int crowd = static_cast<int>(
            std::lower_bound(columns + i, columns + count, x + kRowAlignment) - (columns + i));
        const bool alone = pointwise_ || crowd <= kMostAlone;
        if (pointwise_)
            pointwise_->changeAt(Point(tile_.x + x, y), changes_, kRowAlignment);
        else if (alone)
            sumAlone(centres_ + x);
        else
            weigher_.average(centres_ + x, stride_, kRowAlignment, taps_, changes_, kRowAlignment);
        writer_.write(Point(tile_.x + x, y), alone ? 1 : std::min(kRowAlignment, tile_.width - x),
                      changes_, kRowAlignment);
        i += alone ? 1 : crowd;
    }
}

template class RowRepair<float>;
template class RowRepair<double>;

} // namespace cv::ximgproc::fbf
