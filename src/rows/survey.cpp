// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "rows/survey.hpp"

#include "rows/depth.hpp"
#include "rows/missing.hpp"
#include "rows/row_kernels.hpp"

#include <cstring>

namespace cv::ximgproc::fbf {

namespace {

// Enough for a task to be worth waking a thread.
constexpr int kTaskBytes = 1 << 21;
// Few enough to stay in the cache.
constexpr int kPieceValues = 1 << 14;

struct Ranges
{
    ValueRange source;
    ValueRange guide;
};

bool isFull(const ValueRange& range, const Image& image)
{
    return image.parent.depth() == CV_8U && range.high - range.low == 255;
}

// The quick way, for a tile of a working depth. Gives up at a value that is not finite.
bool boundAll(const Image& image, const Rect& area, ValueRange& range)
{
    const Mat tile = image.parent(area + image.roi.tl());
    if (tile.depth() != workingDepth(tile.depth()))
        return false;
    const auto bound = rowKernels<float>().bound;
    const int rows = tile.isContinuous() ? 1 : tile.rows;
    const int rowValues = static_cast<int>(tile.total() / rows * tile.channels());
    for (int y = 0; y < rows; ++y)
        for (int first = 0; first < rowValues && !isFull(range, image); first += kPieceValues)
            if (!bound(tile.ptr(y) + first * tile.elemSize1(), tile.depth(),
                       std::min(kPieceValues, rowValues - first), range.low, range.high))
                return false;
    return true;
}

// Bounds the pixels of one image that are not missing. Rows are gathered, with a known value in
// place of each missing one, until they make a piece that is worth bounding.
class KnownBounds
{
public:
    KnownBounds(const Image& image, int maxCount, Scratch& scratch)
        : image_(image), fetcher_(image.parent.type(), maxCount, scratch),
          valueFlags_(scratch.take<uchar>((maxCount + kFlagPadding) * fetcher_.channels())),
          piece_(scratch.take<uchar>(2 * kPieceValues * sizeof(double)))
    {
    }

    const uchar* fetch(Point start, int count) const
    {
        return fetcher_.fetch(image_, start, count);
    }

    // `known` is one of the row's pixels that are not missing.
    void add(const uchar* row, int count, const uchar* flags, ptrdiff_t known)
    {
        const int channels = fetcher_.channels();
        CV_DbgAssert(gathered_ + count * channels <= 2 * kPieceValues);
        if (channels > 1)
            kernels_.spread(flags, channels, count, valueFlags_);
        withDepth(fetcher_.depth(), [&](auto type) {
            kernels_.replace(row, fetcher_.depth(), count * channels,
                             channels > 1 ? valueFlags_ : flags,
                             reinterpret_cast<const decltype(type)*>(row)[known * channels],
                             piece_ + gathered_ * sizeof(type));
        });
        gathered_ += count * channels;
        if (gathered_ >= kPieceValues)
            finish();
    }

    bool isFull() const { return fbf::isFull(range_, image_); }

    const ValueRange& finish()
    {
        rowKernels<float>().bound(piece_, fetcher_.depth(), gathered_, range_.low, range_.high);
        gathered_ = 0;
        return range_;
    }

private:
    const Image& image_;
    const MissingKernels kernels_ = missingKernels();
    const RowFetcher fetcher_;
    uchar* const valueFlags_;
    uchar* const piece_;
    int gathered_ = 0;
    ValueRange range_;
};

Ranges boundKnown(const Pixels& pixels, const Rect& tile, Scratch& scratch)
{
    const Frame& frame = pixels.frames[0];
    const int channels = std::max(frame.source.parent.channels(), frame.guide.parent.channels());
    const Tiling rows{tile, Size(std::min(tile.width, kPieceValues / channels), 1)};
    const MissingReader missing(pixels, rows.tile.width, scratch);
    KnownBounds source(frame.source, rows.tile.width, scratch);
    KnownBounds guide(frame.guide, rows.tile.width, scratch);
    bool hasMissing = false;
    for (int i = 0; i < rows.count(); ++i)
    {
        if (hasMissing && source.isFull() && (!pixels.joint || guide.isFull()))
            break;
        const Rect row = rows[i];
        const uchar* sourceRow = source.fetch(row.tl(), row.width);
        const uchar* guideRow = pixels.joint ? guide.fetch(row.tl(), row.width) : nullptr;
        const uchar* flags = missing.find(0, row.tl(), row.width, sourceRow, guideRow);
        hasMissing = hasMissing || std::memchr(flags, 255, row.width) != nullptr;
        const auto* known = static_cast<const uchar*>(std::memchr(flags, 0, row.width));
        if (known == nullptr)
            continue;
        source.add(sourceRow, row.width, flags, known - flags);
        if (pixels.joint)
            guide.add(guideRow, row.width, flags, known - flags);
    }
    Ranges ranges{source.finish(), guide.finish()};
    ranges.source.hasMissing = hasMissing;
    return ranges;
}

Ranges surveyTile(const Pixels& pixels, const Rect& tile, Scratch& scratch)
{
    const Frame& frame = pixels.frames[0];
    Ranges ranges;
    if (frame.mask.parent.empty() && std::isnan(pixels.missingValue) &&
        boundAll(frame.source, tile, ranges.source) &&
        (!pixels.joint || boundAll(frame.guide, tile, ranges.guide)))
        return ranges;
    return boundKnown(pixels, tile, scratch);
}

// The area is in the image's coordinates, and within its parent.
Ranges surveyArea(const Pixels& pixels, const Rect& area, Workers& workers)
{
    const Frame& frame = pixels.frames[0];
    const size_t pixelBytes =
        std::max(frame.source.parent.elemSize(), frame.guide.parent.elemSize());
    const int taskPixels = kTaskBytes / static_cast<int>(pixelBytes);
    const int width = std::min(area.width, taskPixels);
    const Tiling tiles{area, Size(width, taskPixels / width)};
    std::vector<Ranges> ofTiles(tiles.count());
    workers.run(
        tiles.count(),
        [&](int i, Scratch& scratch) { ofTiles[i] = surveyTile(pixels, tiles[i], scratch); },
        tiles.count());
    Ranges all;
    for (const Ranges& ranges : ofTiles)
    {
        all.source.include(ranges.source);
        all.guide.include(ranges.guide);
    }
    return all;
}

Ranges surveyReach(const Pixels& pixels, int radius, Workers& workers, const Ranges* own = nullptr)
{
    const Image& image = pixels.frames[0].source;
    const Rect area = image.reachable(radius);
    Ranges ranges = own != nullptr && area == image.roi
                        ? *own
                        : surveyArea(pixels, area - image.roi.tl(), workers);
    if (image.border == BORDER_CONSTANT && pixels.missingValue == 0)
        ranges.source.hasMissing = true;
    else if (image.border == BORDER_CONSTANT)
    {
        ranges.source.include({0, 0});
        ranges.guide.include({0, 0});
    }
    return ranges;
}

} // namespace

Survey survey(const Pixels& pixels, int radius, bool readsGuideAtHoles, Workers& workers)
{
    const Frame& frame = pixels.frames[0];
    const Ranges own = surveyArea(pixels, Rect(Point(), pixels.size()), workers);

    // If the two lie differently in their parents, a border pairs their pixels anew, and a value that
    // is missing at its own place may count at another.
    const bool lieAlike = frame.guide.roi == frame.source.roi &&
                          frame.guide.parent.size() == frame.source.parent.size();
    Pixels paired = pixels;
    paired.joint = pixels.joint && lieAlike;
    const Ranges reach = surveyReach(paired, radius, workers, lieAlike ? &own : nullptr);
    if (!pixels.joint)
        return {own.source, reach.source, reach.source};
    if (lieAlike && !readsGuideAtHoles)
        return {own.source, reach.source, reach.guide};

    Pixels guide;
    guide.frames = {{frame.guide, frame.guide}};
    return {own.source, reach.source, surveyReach(guide, radius, workers).source};
}

} // namespace cv::ximgproc::fbf
