// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "rows/missing.hpp"

#include "rows/depth.hpp"

#include <cstring>

namespace cv::ximgproc::fbf {

MissingReader::MissingReader(const Pixels& pixels, int maxCount, Scratch& scratch)
    : pixels_(pixels), maxCount_(maxCount),
      sourceIsFloat_(isFloatDepth(pixels.frames[0].source.parent.depth())),
      guideIsFloat_(pixels.joint && isFloatDepth(pixels.frames[0].guide.parent.depth())),
      source_(pixels.frames[0].source.parent.type(), maxCount, scratch),
      guide_(pixels.frames[0].guide.parent.type(), maxCount, scratch),
      flags_(scratch.takeZeros<uchar>(maxCount + kFlagPadding)),
      valueFlags_(scratch.takeZeros<uchar>(static_cast<size_t>(maxCount + kFlagPadding) *
                                           std::max(source_.channels(), guide_.channels())))
{
}

const uchar* MissingReader::read(int frame, Point start, int count) const
{
    const Frame& images = pixels_.frames[frame];
    const bool readsSource = sourceIsFloat_ || !std::isnan(pixels_.missingValue);
    return find(frame, start, count,
                readsSource ? source_.fetch(images.source, start, count) : nullptr,
                guideIsFloat_ ? guide_.fetch(images.guide, start, count) : nullptr);
}

const uchar* MissingReader::find(int frame, Point start, int count, const uchar* source,
                                 const uchar* guide) const
{
    CV_Assert(count <= maxCount_);
    const Frame& images = pixels_.frames[frame];
    // A depth map has only this one rule, whose flags are then the result.
    if (source_.channels() == 1 && images.mask.parent.data == nullptr && !guideIsFloat_ &&
        sourceIsFloat_ == std::isnan(pixels_.missingValue))
    {
        if (sourceIsFloat_)
            kernels_.flagNotFinite(source, source_.depth(), count, flags_);
        else
            kernels_.flagEqual(source, source_.depth(), count, pixels_.missingValue, flags_);
        return flags_;
    }
    std::memset(flags_, 0, count);
    flagMasked(images, start, count);
    if (!std::isnan(pixels_.missingValue))
    {
        kernels_.flagEqual(source, source_.depth(), count * source_.channels(),
                           pixels_.missingValue, valueFlags_);
        kernels_.addPixels(valueFlags_, source_.channels(), true, count, flags_);
    }
    if (sourceIsFloat_)
        addNotFinite(source, source_, count);
    if (guideIsFloat_)
        addNotFinite(guide, guide_, count);
    return flags_;
}

// The mask belongs to the source's pixels, so it is read wherever the source's border leads. What it
// does not cover, of the source's parent or of a constant border, is not masked.
void MissingReader::flagMasked(const Frame& frame, Point start, int count) const
{
    const Mat& mask = frame.mask.parent;
    if (mask.data == nullptr)
        return;
    const Image& source = frame.source;
    // The part of the source's parent that the mask covers.
    const Point corner = source.roi.tl() - frame.mask.roi.tl();
    const Rect covered = Rect(corner, Size(mask.cols, mask.rows)) &
                         Rect(0, 0, source.parent.cols, source.parent.rows);
    const int y = source.parentRow(start.y);
    if (y < covered.y || y >= covered.br().y)
        return;
    const uchar* row = mask.ptr(y - corner.y);

    const int left = source.roi.x + start.x;
    const int first = std::clamp(covered.x - left, 0, count);
    const int end = std::clamp(covered.br().x - left, first, count);
    if (end > first)
    {
        const uchar* values = row + (left + first - corner.x);
        if (y + 1 < covered.br().y)
            prefetch(values + mask.step[0], end - first);
        kernels_.flagEqual(values, CV_8U, end - first, 0, flags_ + first);
    }
    for (const Range side : {Range(0, first), Range(end, count)})
    {
        for (int i = side.start; i < side.end; ++i)
        {
            const int x = source.parentColumn(start.x + i);
            flags_[i] = x >= covered.x && x < covered.br().x && row[x - corner.x] == 0 ? 255 : 0;
        }
    }
}

void MissingReader::addNotFinite(const uchar* row, const RowFetcher& fetcher, int count) const
{
    kernels_.flagNotFinite(row, fetcher.depth(), count * fetcher.channels(), valueFlags_);
    kernels_.addPixels(valueFlags_, fetcher.channels(), false, count, flags_);
}

} // namespace cv::ximgproc::fbf
