// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_SAMPLES_COMMAND_OVERVIEWS_HPP
#define OPENCV_FASTBILATERAL_SAMPLES_COMMAND_OVERVIEWS_HPP

// Makes the smaller copies of a page show its new pixels.

#include "layer.hpp"

// Calls use(index, share) for those of `many` pixels in a line that one of `few` covers.
template <typename Use>
void forEachCovered(int64_t one, int64_t few, int64_t many, Use use)
{
    for (int64_t index = one * many / few; index * few < (one + 1) * many; ++index)
        use(static_cast<int>(index),
            static_cast<double>(std::min((one + 1) * many, (index + 1) * few) -
                                std::max(one * many, index * few)));
}

// The weighted sums, column by column, of the rows that one row of an overview covers.
class ColumnSums
{
public:
    explicit ColumnSums(const Layer& original)
        : original_(original), channels_(original.page.pixels.channels()),
          sums_(static_cast<size_t>(original.page.pixels.cols) * channels_)
    {
    }

    void add(int y, double share)
    {
        const Page& page = original_.page;
        const cv::Mat row = page.pixels.row(y), missing = original_.marks.valuesMissing(row);
        row.convertTo(values_, CV_64F);
        const double* values = values_.ptr<double>();
        const uchar* hidden = original_.hidden.empty() ? nullptr : original_.hidden.ptr(y);
        const int alpha = page.premultiplied ? -1 : page.alpha;
        for (int x = 0, first = 0; x < row.cols; ++x, first += channels_)
        {
            if (hidden != nullptr && hidden[x] != 0)
                continue;
            // Alpha weighs the colours. A transparent one counts only where there is no other.
            const double opacity = alpha < 0 ? 1 : std::max(1e-100, values[first + alpha]);
            for (int i = first; i < first + channels_; ++i)
                if (missing.data == nullptr || missing.data[i] == 0)
                    sums_[i] +=
                        cv::Point2d(values[i], 1) * (i == first + alpha ? share : share * opacity);
        }
    }

    // Of so many pixels, with NaN where there were no data. Starts anew.
    cv::Mat takeMeans(int width)
    {
        cv::Mat means(1, width, CV_64FC(channels_));
        std::vector<cv::Point2d> pixel(channels_);
        for (int x = 0; x < width; ++x)
        {
            forEachCovered(x, width, original_.page.pixels.cols, [&](int from, double share) {
                for (int c = 0; c < channels_; ++c)
                    pixel[c] += sums_[from * channels_ + c] * share;
            });
            for (int c = 0; c < channels_; ++c)
            {
                const cv::Point2d sum = std::exchange(pixel[c], {});
                means.ptr<double>()[x * channels_ + c] = sum.y > 0 ? sum.x / sum.y : NAN;
            }
        }
        std::fill(sums_.begin(), sums_.end(), cv::Point2d());
        return means;
    }

private:
    const Layer& original_;
    int channels_;
    std::vector<cv::Point2d> sums_; // of the values in x, and of their weights in y
    cv::Mat values_;
};

// Each value becomes the mean of those that it covers and that are data.
inline void rebuildOverview(const Layer& original, Page& overview)
{
    // A copy of the document may share the old pixels.
    const cv::Size size = overview.pixels.size();
    overview.pixels.release();
    overview.pixels.create(size, original.page.pixels.type());
    ColumnSums sums(original);
    for (int y = 0; y < size.height; ++y)
    {
        forEachCovered(y, size.height, original.page.pixels.rows,
                       [&](int from, double share) { sums.add(from, share); });
        storedWithHoles(sums.takeMeans(size.width), original.marks.mark(), overview.stored)
            .copyTo(overview.pixels.row(y));
    }
}

inline void rebuildOverviews(Document& document, std::optional<double> missing)
{
    for (Page& page : document.pages)
    {
        if (page.role != Role::Overview)
            continue;
        const Page& original = document.pages[std::max(page.original, 0)];
        const double height = 1.0 * page.pixels.cols * original.pixels.rows / original.pixels.cols;
        // A slide's label, or a thumbnail of another type, is no mean of the image.
        if (page.original >= 0 && page.pixels.type() == original.pixels.type() &&
            page.colour == original.colour &&
            std::abs(page.pixels.rows - height) < 2 + 0.02 * height)
            rebuildOverview(Layer(document, page.original, missing), page);
        else
            document.unsmoothed.insert("the thumbnails");
    }
}

#endif
