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

// The mean of the values that are data, in each pixel of one row of an overview.
class OverviewRow
{
public:
    OverviewRow(const Layer& original, int width)
        : original_(original), channels_(original.page.pixels.channels()), width_(width),
          sums_(static_cast<size_t>(width) * channels_)
    {
    }

    void add(int y, double rowShare)
    {
        const Page& page = original_.page;
        const cv::Mat row = page.pixels.row(y), missing = original_.marks.valuesMissing(row);
        row.convertTo(values_, CV_64F);
        const uchar* hidden = original_.hidden.empty() ? nullptr : original_.hidden.ptr(y);
        const int alpha = page.premultiplied ? -1 : page.alpha;
        for (int x = 0; x < width_; ++x)
            forEachCovered(x, width_, row.cols, [&](int from, double share) {
                if (hidden != nullptr && hidden[from] != 0)
                    return;
                const double* pixel = values_.ptr<double>() + from * channels_;
                for (int c = 0; c < channels_; ++c)
                    if (missing.data == nullptr || missing.data[from * channels_ + c] == 0)
                        sums_[x * channels_ + c].add(pixel[c], rowShare * share,
                                                     alpha >= 0 && c != alpha ? pixel[alpha] : 1);
            });
    }

    // NaN where there were no data.
    cv::Mat means() const
    {
        cv::Mat result(1, width_, CV_64FC(channels_));
        std::transform(sums_.begin(), sums_.end(), result.ptr<double>(), [](const Sums& sums) {
            return sums.opacity > 0 ? sums.visible / sums.opacity
                   : sums.area > 0  ? sums.all / sums.area
                                    : NAN;
        });
        return result;
    }

private:
    // Alpha weighs a colour, unless all of the area is transparent.
    struct Sums
    {
        double all = 0, area = 0, visible = 0, opacity = 0;

        void add(double value, double share, double alpha)
        {
            all += share * value;
            area += share;
            visible += share * alpha * value;
            opacity += share * alpha;
        }
    };

    const Layer& original_;
    int channels_, width_;
    std::vector<Sums> sums_;
    cv::Mat values_;
};

inline void rebuildOverview(const Layer& original, Page& overview)
{
    // A copy of the document may share the old pixels.
    const cv::Size size = overview.pixels.size();
    overview.pixels.release();
    overview.pixels.create(size, original.page.pixels.type());
    for (int y = 0; y < size.height; ++y)
    {
        OverviewRow row(original, size.width);
        forEachCovered(y, size.height, original.page.pixels.rows,
                       [&](int from, double share) { row.add(from, share); });
        storedWithHoles(row.means(), original.marks.mark(), overview.stored)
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
