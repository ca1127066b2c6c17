// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "engines/terms/strip_tile.hpp"

#include <map>

namespace cv::ximgproc::fbf {

StoredAxis::StoredAxis(const Frame& frame, bool vertical, Range tile, int margin)
    : at(tile.size() + 2 * margin)
{
    std::map<std::pair<int, int>, int> firstSeen;
    Range stored = tile;
    const auto place = [&](int i) {
        const std::pair<int, int> pixels =
            vertical ? std::pair(frame.guide.parentRow(i), frame.source.parentRow(i))
                     : std::pair(frame.guide.parentColumn(i), frame.source.parentColumn(i));
        const int original = firstSeen.emplace(pixels, i).first->second;
        at[i - tile.start + margin] = original;
        stored = Range(std::min(stored.start, original), std::max(stored.end, original + 1));
    };
    for (int i = tile.start; i < tile.end; ++i)
        place(i);
    for (int distance = 1; distance <= margin; ++distance)
    {
        place(tile.start - distance);
        place(tile.end - 1 + distance);
    }
    first = stored.start;
    count = stored.size();
    for (int& position : at)
        position -= first;
}

Tiling stripTiling(const Pixels& pixels)
{
    // Larger tiles spend less on their margins, and smaller ones keep their planes in the cache.
    constexpr int kSide = 1152;
    const int side = cvRound(kSide / std::sqrt(std::max(1.0, pixels.planes() / 5.0)));
    const Size size = pixels.size();
    return {Rect(Point(), size),
            Size(evenPart(size.width, side, kBundle), evenPart(size.height, side))};
}

template <typename T>
StripTile<T>::StripTile(const Pixels& pixels, const Rect& tile, int margin, int planes,
                        Workers& workers, Scratch& memory)
    : pixels_(pixels), tile_(tile), margin_(margin),
      columns_(pixels.frames[pixels.centre], false, Range(tile.x, tile.br().x), margin),
      rows_(pixels.frames[pixels.centre], true, Range(tile.y, tile.br().y), margin),
      centres_(memory.take<T>(columnStrips() * columnStripSize())),
      kept_(memory.take<T>(kBundle * kBundle * rowStrips() * columnStrips() * planes))
{
    workers.run((tile.height - 1) / kBundle + 1,
                [&](int strip, Scratch& scratch) { readCentres(strip * kBundle, scratch); });
}

template <typename T>
void StripTile<T>::readCentres(int firstRow, Scratch& scratch) const
{
    const ptrdiff_t stride = rowStride(tile_.width);
    const RowReader<T> reader(pixels_, tile_.width, scratch);
    T* row = scratch.take<T>(stride * pixels_.planes());
    std::fill_n(row, stride, kMissing<T>);
    for (int y = firstRow; y < std::min<int>(firstRow + kBundle, tile_.height); ++y)
    {
        reader.read(pixels_.centre, tile_.tl() + Point(0, y), tile_.width, row, stride);
        for (int strip = 0; strip < columnStrips(); ++strip)
            std::copy_n(row + strip * kBundle, kBundle,
                        centres_ + strip * columnStripSize() + y * kBundle);
    }
}

template <typename T>
void StripTile<T>::read(int frame, int rowStrip, T* guide, int plane, T* values,
                        Scratch& scratch) const
{
    const Scratch::Scope scope(scratch);
    const RowReader<T> reader(pixels_, columns_.count, scratch);
    const ptrdiff_t stride = rowStride(columns_.count);
    const ptrdiff_t planeSize = stride * kBundle;
    T* rows = scratch.take<T>(planeSize * pixels_.planes());
    for (int i = 0; i < kBundle; ++i)
    {
        const int y = rows_.first + std::min<int>(rowStrip * kBundle + i, rows_.count - 1);
        reader.read(frame, Point(columns_.first, y), columns_.count, rows + i * stride, planeSize);
        for (const int used : {0, plane})
        {
            T* row = rows + used * planeSize + i * stride;
            std::fill(row + columns_.count, row + stride, row[0]);
        }
    }
    for (ptrdiff_t x = 0; x < columns_.count; x += kBundle)
    {
        kernels_.transpose(rows + x, stride, guide + x * kBundle);
        if (values != nullptr)
            kernels_.transpose(rows + plane * planeSize + x, stride, values + x * kBundle);
    }
}

template <typename T>
Lines<T> StripTile<T>::across(const T* rowStrip) const
{
    return {rowStrip, columns_.at.data() + margin_, tile_.width, margin_};
}

template <typename T>
T* StripTile<T>::kept(int plane, int columnStrip) const
{
    CV_DbgAssert(plane >= 0 && columnStrip >= 0 && columnStrip < columnStrips());
    return kept_ + kBundle * kBundle * rowStrips() * (plane * columnStrips() + columnStrip);
}

template <typename T>
void StripTile<T>::keep(int plane, int rowStrip, T* result) const
{
    constexpr ptrdiff_t kSquare = kBundle * kBundle;
    // The last strip is filled up with copies of a real column, which is harmless to filter.
    for (ptrdiff_t x = tile_.width; x % kBundle != 0; ++x)
        std::copy_n(result, kBundle, result + x * kBundle);
    for (int strip = 0; strip < columnStrips(); ++strip)
        kernels_.transpose(result + strip * kSquare, kBundle,
                           kept(plane, strip) + rowStrip * kSquare);
}

template <typename T>
Lines<T> StripTile<T>::down(int plane, int columnStrip) const
{
    return {kept(plane, columnStrip), rows_.at.data() + margin_, tile_.height, margin_};
}

template class StripTile<float>;
template class StripTile<double>;

} // namespace cv::ximgproc::fbf
