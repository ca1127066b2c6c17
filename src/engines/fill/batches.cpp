// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "engines/fill/batches.hpp"

#include "rows/reader.hpp"

#include <cstring>

namespace cv::ximgproc::fbf {

namespace {

// Returns how many are flagged.
int flagHoles(const Pixels& pixels, const Rect& tile, uchar* flags, Scratch& scratch)
{
    const MissingReader missing(pixels, tile.width, scratch);
    for (int y = 0; y < tile.height; ++y)
        std::memcpy(flags + y * tile.width,
                    missing.read(pixels.centre, tile.tl() + Point(0, y), tile.width), tile.width);
    return static_cast<int>(std::count(flags, flags + tile.area(), uchar{255}));
}

// Lists the flagged pixels of some rows, column by column. Returns how many there are.
int listByColumns(const uchar* flags, int width, Range rows, Point* holes)
{
    int count = 0;
    for (int x = 0; x < width; ++x)
    {
        for (int y = rows.start; y < rows.end; ++y)
        {
            holes[count] = Point(x, y);
            count += flags[y * width + x] & 1;
        }
    }
    return count;
}

// `guide` holds the tile's planes, one after the other. Spare lanes repeat the last hole.
template <typename T>
Batch<T> makeBatch(const Pixels& pixels, const Point* holes, int count, const T* guide, Size tile,
                   T* planes)
{
    const int channels = pixels.source.channels.size();
    Batch<T> batch{planes, count, {}};
    Range rows(holes[0].y, holes[0].y);
    int places[kBatchSize];
    for (int lane = 0; lane < kBatchSize; ++lane)
    {
        const Point hole = holes[std::min(lane, count - 1)];
        rows = Range(std::min(rows.start, hole.y), std::max(rows.end, hole.y));
        batch.plane(kHoleX)[lane] = static_cast<T>(hole.x);
        batch.plane(kHoleY)[lane] = static_cast<T>(hole.y);
        places[lane] = hole.y * tile.width + hole.x;
    }
    std::fill_n(batch.plane(kBaseDecay), kBatchSize, T(0));
    for (int c = 0; c < pixels.guide.channels.size(); ++c, guide += tile.area())
        for (int lane = 0; lane < kBatchSize; ++lane)
            batch.plane(kValueSums + channels + c)[lane] = guide[places[lane]];
    batch.box = Rect(holes[0].x, rows.start, holes[count - 1].x - holes[0].x + 1, rows.size() + 1);
    batch.clearSums(channels);
    return batch;
}

} // namespace

template <typename T>
std::vector<Batch<T>> gatherHoles(const Pixels& pixels, const Pixels& guides, const Rect& tile,
                                  bool everyPixel, double radius, Scratch& scratch)
{
    const int area = tile.area();
    uchar* flags = scratch.take<uchar>(area);
    std::memset(flags, 255, area);
    const int total = everyPixel ? area : flagHoles(pixels, tile, flags, scratch);
    if (total == 0)
        return {};
    const RowReader<T> reader(guides, tile.width, scratch);
    T* guide = scratch.take<T>(static_cast<size_t>(area) * guides.planes());
    for (int y = 0; y < tile.height; ++y)
        reader.read(0, tile.tl() + Point(0, y), tile.width, guide + y * tile.width, area);
    for (int i = 0; guides.hasMissing && i < area; ++i)
        flags[i] = guide[i] == kMissing<T> ? 0 : flags[i];

    // In bands of this height, the holes that follow each other make a box that is about square.
    const int height = cvRound(std::sqrt(static_cast<double>(kBatchSize) * area / total));
    const int band = std::clamp(height, 4, std::max(4, cvCeil(2 * radius)));
    // Holes further apart than this share too little of their windows.
    const int widest = std::max(4, cvCeil(2 * radius));
    const int batchValues = kBatchSize * (kValueSums + pixels.planes());
    const int mostBatches =
        total / kBatchSize + (tile.height / band + 1) * (tile.width / widest + 1);
    T* planes = scratch.take<T>(static_cast<size_t>(mostBatches) * batchValues);
    Point* holes = scratch.take<Point>(area + 1);

    std::vector<Batch<T>> batches;
    batches.reserve(mostBatches);
    for (int top = 0; top < tile.height; top += band)
    {
        const Range rows(top, std::min(top + band, tile.height));
        const int count = listByColumns(flags, tile.width, rows, holes);
        for (int first = 0; first < count; first += batches.back().count, planes += batchValues)
        {
            int end = std::min(first + kBatchSize, count);
            while (holes[end - 1].x - holes[first].x >= widest)
                --end;
            CV_DbgAssert(static_cast<int>(batches.size()) < mostBatches);
            batches.push_back(
                makeBatch(pixels, holes + first, end - first, guide, tile.size(), planes));
        }
    }
    return batches;
}

template std::vector<Batch<float>> gatherHoles(const Pixels&, const Pixels&, const Rect&, bool,
                                               double, Scratch&);
template std::vector<Batch<double>> gatherHoles(const Pixels&, const Pixels&, const Rect&, bool,
                                                double, Scratch&);

} // namespace cv::ximgproc::fbf
