// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "engines/grid/value_fold.hpp"

#include "rows/reader.hpp"

namespace cv::ximgproc::fbf {

template <typename T>
ValueFold ValueFold::of(const Job& job, const Rect& area, double gap, Scratch& scratch)
{
    constexpr int kBins = 4096;
    const Pixels& pixels = job.pixels;
    ValueFold fold;
    fold.bins_.resize(kBins + 1);
    fold.low_ = pixels.guide.low;
    fold.binsPerUnit_ = kBins / std::max(pixels.guide.span(), gap);

    const Scratch::Scope scope(scratch);
    const RowReader<T> reader(pixels, area.width, scratch);
    T* row = scratch.take<T>(static_cast<size_t>(area.width) * pixels.planes());
    for (int frame = 0; frame < pixels.frameCount(); ++frame)
    {
        for (int y = area.y; y < area.br().y; ++y)
        {
            reader.read(frame, Point(area.x, y), area.width, row, area.width);
            for (int x = 0; x < area.width; ++x)
            {
                const double value = row[x];
                if (value == kMissing<T>)
                    continue;
                // Stores are rare once a bin has seen a few values, and branches keep them so.
                Bin& bin = fold.bins_[fold.binOf(value)];
                if (value < bin.low)
                    bin.low = value;
                if (value > bin.high)
                    bin.high = value;
            }
        }
    }
    fold.closeGaps(gap);
    return fold;
}

void ValueFold::closeGaps(double gap)
{
    const Bin* last = nullptr;
    for (Bin& bin : bins_)
    {
        if (bin.low > bin.high)
            continue;
        bin.foldedLow = last != nullptr ? span_ + std::min(gap, bin.low - last->high) : 0;
        span_ = bin.foldedLow + (bin.high - bin.low);
        last = &bin;
    }
}

template <typename T>
void ValueFold::apply(T* values, int count) const
{
    for (int i = 0; i < count; ++i)
    {
        if (values[i] == kMissing<T>)
            continue;

        const Bin& bin = bins_[binOf(values[i])];
        values[i] = static_cast<T>(bin.foldedLow + (values[i] - bin.low));
    }
}

template ValueFold ValueFold::of<float>(const Job&, const Rect&, double, Scratch&);
template ValueFold ValueFold::of<double>(const Job&, const Rect&, double, Scratch&);
template void ValueFold::apply(float*, int) const;
template void ValueFold::apply(double*, int) const;

} // namespace cv::ximgproc::fbf
