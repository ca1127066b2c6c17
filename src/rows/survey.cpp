// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "rows/survey.hpp"

#include "rows/row_kernels.hpp"

namespace cv::ximgproc::fbf {

namespace {

// Values converted at a time, which stay in the first-level cache.
constexpr int kPieceValues = 4096;
// Enough for a task to be worth waking a thread.
constexpr int kTaskValues = 1 << 19;

template <typename T>
ValueRange surveyTile(const Mat& tile, Scratch& scratch)
{
    const RowKernels<T> kernels = rowKernels<T>();
    T* values = scratch.take<T>(kPieceValues);
    T low = std::numeric_limits<T>::infinity();
    T high = -low;
    bool finite = true;
    const int rowValues = tile.cols * tile.channels();
    for (int y = 0; y < tile.rows; ++y)
    {
        for (int first = 0; first < rowValues; first += kPieceValues)
        {
            const int count = std::min(kPieceValues, rowValues - first);
            kernels.load(tile.ptr(y) + first * tile.elemSize1(), tile.depth(), count, 1, values);
            finite = kernels.bound(values, count, low, high) && finite;
        }
    }
    return {low, high, !finite};
}

ValueRange survey(const Mat& image, Workers& workers)
{
    const int taskPixels = kTaskValues / image.channels();
    const int width = std::min(image.cols, taskPixels);
    const Tiling tiles{Rect(Point(), image.size()), Size(width, taskPixels / width)};
    std::vector<ValueRange> ranges(tiles.count());
    workers.run(tiles.count(), [&](int index, Scratch& scratch) {
        const Mat tile = image(tiles[index]);
        ranges[index] = image.depth() == CV_64F ? surveyTile<double>(tile, scratch)
                                                : surveyTile<float>(tile, scratch);
    });
    ValueRange all;
    for (const ValueRange& range : ranges)
        all.include(range);
    return all;
}

} // namespace

SurveyedImage::SurveyedImage(const Mat& pixels, int borderType, int radius, Workers& workers)
    : image(pixels, borderType), own(survey(pixels, workers)), reachable(own)
{
    const Rect area = image.reachable(radius);
    if (area != image.roi)
        reachable = survey(image.parent(area), workers);
    if (image.border == BORDER_CONSTANT)
        reachable.include({0, 0, false});
}

} // namespace cv::ximgproc::fbf
