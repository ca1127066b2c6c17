// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "engines/grid/tables/value_fold.hpp"

#include "engines/grid/kernels/grid_kernels.hpp"
#include "rows/reader.hpp"

#include <cstring>

namespace cv::ximgproc::fbf {

namespace {

constexpr int kSlotBits = 10;
constexpr size_t kSlots = size_t{1} << kSlotBits;
// Every second bin adds a gap to the span, and each gap takes two terms or more.
constexpr size_t kMaxBins = kSlots / 2;

} // namespace

// No empty interval wider than the gap can lie within a bin.
ValueFold::ValueFold(double gap, double leastBinWidth)
    : bins_(kSlots), gap_(gap), binsPerUnit_(1 / std::max(gap, leastBinWidth))
{
}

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

inline void ValueFold::include(double value)
{
    const double key = keyOf(value);
    Bin& bin = bins_[slotOf(key)];
    // Once a bin has seen a few values, it holds nearly all that follow.
    if (value >= bin.low && value <= bin.high)
        return;
    binCount_ += bin.empty() ? 1 : 0;
    bin = {key, std::min(bin.low, value), std::max(bin.high, value), 0};
}

template <typename T>
void ValueFold::includeChunk(const T* values, T low, T high)
{
    if (low == kMissing<T>)
        return;
    // The values between these then share a bin with one of them, and no gap is closed among them.
    include(low);
    include(high);
    if (double{high} - low > gap_)
        for (int i = 0; i < kFoldChunk; ++i)
            if (values[i] != kMissing<T>)
                include(values[i]);
}

template <typename T>
std::optional<ValueFold> ValueFold::of(const Job& job, const Rect& area, double gap,
                                       Scratch& scratch)
{
    ValueFold fold(gap, job.kernel.width / 2);
    const Pixels& pixels = job.pixels;
    const Scratch::Scope scope(scratch);
    const RowReader<T> reader(pixels, area.width, scratch);
    const GridKernels<T> kernels = gridKernels<T>();
    const int stride = area.width + kFoldChunk;
    T* row = scratch.take<T>(static_cast<size_t>(stride) * pixels.planes());
    for (int frame = 0; frame < pixels.frameCount(); ++frame)
    {
        for (int y = area.y; y < area.br().y; ++y)
        {
            reader.read(frame, Point(area.x, y), area.width, row, stride);
            std::fill_n(row + area.width, kFoldChunk, kMissing<T>);
            for (int x = 0; x < area.width; x += kFoldChunk)
            {
                const auto [low, high] = kernels.extremes(row + x);
                fold.includeChunk(row + x, low, high);
                if (fold.binCount_ > kMaxBins)
                    return std::nullopt;
            }
        }
    }
    fold.closeGaps();
    return fold;
}

void ValueFold::closeGaps()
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
        bin->foldedLow = last != nullptr ? span_ + std::min(gap_, bin->low - last->high) : 0;
        span_ = bin->foldedLow + (bin->high - bin->low);
        last = bin;
    }
}

inline double ValueFold::folded(double value) const
{
    const Bin& bin = bins_[slotOf(keyOf(value))];
    CV_DbgAssert(!bin.empty());
    return bin.foldedLow + (value - bin.low);
}

template <typename T>
void ValueFold::apply(T* values, int count) const
{
    const GridKernels<T> kernels = gridKernels<T>();
    for (T* chunk = values; chunk < values + count; chunk += kFoldChunk)
    {
        const auto [low, high] = kernels.extremes(chunk);
        if (low == kMissing<T>)
            continue;
        if (double{high} - low <= gap_)
        {
            kernels.shift(chunk, low, static_cast<T>(folded(low)));
            continue;
        }
        for (int i = 0; i < kFoldChunk; ++i)
            if (chunk[i] != kMissing<T>)
                chunk[i] = static_cast<T>(folded(chunk[i]));
    }
}

template std::optional<ValueFold> ValueFold::of<float>(const Job&, const Rect&, double, Scratch&);
template std::optional<ValueFold> ValueFold::of<double>(const Job&, const Rect&, double, Scratch&);
template void ValueFold::apply(float*, int) const;
template void ValueFold::apply(double*, int) const;

} // namespace cv::ximgproc::fbf
