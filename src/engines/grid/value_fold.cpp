// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "engines/grid/value_fold.hpp"

#include "rows/reader.hpp"

#include <cstring>

namespace cv::ximgproc::fbf {

namespace {

constexpr int kSlotBits = 10;
constexpr size_t kSlots = size_t{1} << kSlotBits;
// Every second bin adds a gap to the span, and each gap takes two terms or more.
constexpr size_t kMaxBins = kSlots / 2;

} // namespace

ValueFold::ValueFold(double binWidth) : bins_(kSlots), binsPerUnit_(1 / binWidth) {}

inline double ValueFold::keyOf(double value) const
{
    // Adding this rounds to a whole number. A value too large for that is its own bin.
    constexpr double kRounder = 0x1.8p52;
    return value * binsPerUnit_ + kRounder;
}

inline size_t ValueFold::slotOf(double key) const
{
    // Fibonacci hashing: the factor is 2^64 over the golden ratio.
    uint64 bits = 0;
    std::memcpy(&bits, &key, sizeof bits);
    auto slot = static_cast<size_t>(bits * 0x9E3779B97F4A7C15U >> (64 - kSlotBits));
    while (bins_[slot].key != key && !bins_[slot].empty())
        slot = (slot + 1) % kSlots;
    return slot;
}

template <typename T>
std::optional<ValueFold> ValueFold::of(const Job& job, const Rect& area, double gap,
                                       Scratch& scratch)
{
    // No stretch wider than the gap can lie within a bin.
    ValueFold fold(std::max(gap, job.kernel.width / 2));
    size_t binCount = 0;

    const Pixels& pixels = job.pixels;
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
                const double key = fold.keyOf(value);
                Bin& bin = fold.bins_[fold.slotOf(key)];
                // Once a bin has seen a few values, it holds nearly all that follow.
                if (value >= bin.low && value <= bin.high)
                    continue;
                if (bin.empty() && ++binCount > kMaxBins)
                    return std::nullopt;
                bin = {key, std::min(bin.low, value), std::max(bin.high, value), 0};
            }
        }
    }
    fold.closeGaps(gap);
    return fold;
}

void ValueFold::closeGaps(double gap)
{
    std::vector<Bin*> ordered;
    for (Bin& bin : bins_)
        if (!bin.empty())
            ordered.push_back(&bin);
    std::sort(ordered.begin(), ordered.end(),
              [](const Bin* a, const Bin* b) { return a->low < b->low; });
    const Bin* last = nullptr;
    for (Bin* bin : ordered)
    {
        bin->foldedLow = last != nullptr ? span_ + std::min(gap, bin->low - last->high) : 0;
        span_ = bin->foldedLow + (bin->high - bin->low);
        last = bin;
    }
}

template <typename T>
void ValueFold::apply(T* values, int count) const
{
    for (int i = 0; i < count; ++i)
    {
        if (values[i] == kMissing<T>)
            continue;
        const Bin& bin = bins_[slotOf(keyOf(values[i]))];
        CV_DbgAssert(values[i] >= bin.low && values[i] <= bin.high);
        values[i] = static_cast<T>(bin.foldedLow + (values[i] - bin.low));
    }
}

template std::optional<ValueFold> ValueFold::of<float>(const Job&, const Rect&, double, Scratch&);
template std::optional<ValueFold> ValueFold::of<double>(const Job&, const Rect&, double, Scratch&);
template void ValueFold::apply(float*, int) const;
template void ValueFold::apply(double*, int) const;

} // namespace cv::ximgproc::fbf
