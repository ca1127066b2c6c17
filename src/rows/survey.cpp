// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "rows/survey.hpp"

#include "rows/row_kernels.hpp"

namespace cv::ximgproc::fbf {

namespace {

// Enough for a task to be worth waking a thread.
constexpr int kTaskBytes = 1 << 21;
// A piece with a value that is not finite is read again, slowly.
constexpr size_t kPieceValues = 1 << 14;

ValueRange surveyTile(const Mat& tile)
{
    const auto bound = rowKernels<float>().bound;
    ValueRange range;
    const int rows = tile.isContinuous() ? 1 : tile.rows;
    const size_t rowValues = tile.total() / rows * tile.channels();
    for (int y = 0; y < rows; ++y)
    {
        for (size_t first = 0; first < rowValues; first += kPieceValues)
        {
            const int count = static_cast<int>(std::min(kPieceValues, rowValues - first));
            if (!bound(tile.ptr(y) + first * tile.elemSize1(), tile.depth(), count, range.low,
                       range.high))
                range.hasNonFinite = true;
            if (tile.depth() == CV_8U && range.high - range.low == 255)
                return range;
        }
    }
    return range;
}

ValueRange survey(const Mat& image, Workers& workers)
{
    const int taskPixels = kTaskBytes / static_cast<int>(image.elemSize());
    const int width = std::min(image.cols, taskPixels);
    const Tiling tiles{Rect(Point(), image.size()), Size(width, taskPixels / width)};
    std::vector<ValueRange> ranges(tiles.count());
    workers.run(tiles.count(),
                [&](int index, Scratch&) { ranges[index] = surveyTile(image(tiles[index])); });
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
