// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_SUBSAMPLED_BLOCK_RANGES_HPP
#define OPENCV_FASTBILATERAL_ENGINES_SUBSAMPLED_BLOCK_RANGES_HPP

#include "rows/column_bounds.hpp"
#include "rows/reader.hpp"

namespace cv::ximgproc::fbf {

// For each block, the largest difference between two known values of one channel of the source, within
// `reach` of it. It bounds how far any sample can move a pixel there, whether or not a pilot finds it.
template <typename T>
std::vector<double> blockRanges(const Pixels& pixels, const Tiling& blocks, int reach,
                                Scratch& scratch)
{
    const Scratch::Scope scope(scratch);
    const Rect area = grown(blocks.area, reach);
    const RowReader<T> reader(pixels, area.width, scratch);
    const ptrdiff_t stride = rowStride(area.width);
    T* row = scratch.take<T>(stride * pixels.planes());
    const int channels = pixels.source.channels.size();

    // Each band of rows is bounded once, and then serves the blocks that reach it.
    std::vector<ValueRange> bounds(static_cast<size_t>(blocks.count()) * channels);
    for (int top = area.y; top < area.br().y; top += blocks.tile.height)
    {
        const Rect band = area & Rect(area.x, top, area.width, blocks.tile.height);
        std::vector<ColumnBounds<T>> columns(channels, ColumnBounds<T>(area.width));
        for (int i = 0; i < band.height * pixels.frameCount(); ++i)
        {
            reader.read(i / band.height, band.tl() + Point(0, i % band.height), band.width, row,
                        stride);
            for (int c = 0; c < channels; ++c)
                columns[c].include(row, row + (pixels.firstSourcePlane() + c) * stride);
        }
        for (int i = 0; i < blocks.columns() * channels; ++i)
        {
            const int column = i / channels;
            const Rect reached = grown(blocks[column], reach) - area.tl();
            const ValueRange values = columns[i % channels].over(Range(reached.x, reached.br().x));
            for (int block = column; block < blocks.count(); block += blocks.columns())
                if (!(grown(blocks[block], reach) & band).empty())
                    bounds[block * channels + i % channels].include(values);
        }
    }

    std::vector<double> ranges(blocks.count());
    for (size_t i = 0; i < bounds.size(); ++i)
        ranges[i / channels] = std::max(ranges[i / channels], bounds[i].span());
    return ranges;
}

} // namespace cv::ximgproc::fbf

#endif
