// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_SAMPLES_COMMAND_LAYER_HPP
#define OPENCV_FASTBILATERAL_SAMPLES_COMMAND_LAYER_HPP

#include "../files/conversion.hpp"
#include "holes.hpp"

// A page on its way through the filter: what the filter is to see of it, and what is put back after.
class Layer
{
public:
    Layer(const Document& document, size_t index, std::optional<double> missing)
        : page(document.pages[index]), marks(page, missing), holes(marks.holesIn(page.pixels))
    {
        // GDAL puts a mask after its image, or after that image's overviews.
        for (size_t i = index + 1;
             i < document.pages.size() && document.pages[i].role != Role::Image; ++i)
            if (const Page& next = document.pages[i];
                next.role == Role::Mask && next.pixels.size() == page.pixels.size())
                hidden = channelOf(next.pixels, 0) == 0;
        if (page.alpha < 0)
            return;
        const cv::Mat alpha = channelOf(page.pixels, page.alpha);
        divides_ = page.premultiplied &&
                   cv::countNonZero((alpha != 0) & (alpha != page.stored.full())) > 0;
        if (cv::countNonZero(alpha) < static_cast<double>(alpha.total()))
            transparent = alpha == 0;
    }

    // Premultiplied colour is divided by alpha, or soft edges would darken their neighbours.
    cv::Mat values() const { return divides_ ? timesAlpha(page.pixels, page, -1) : page.pixels; }

    cv::Mat ignored() const { return either(holes, either(hidden, transparent)); }

    // For the calls that take no mask.
    static cv::Mat withNaN(const cv::Mat& values, const cv::Mat& where)
    {
        cv::Mat floats;
        values.convertTo(floats, values.depth() == CV_64F ? CV_64F : CV_32F);
        if (!where.empty())
            floats.reshape(1).setTo(
                NAN, withChannels(where, std::vector(values.channels(), 0)).reshape(1));
        return floats;
    }

    // The page's new pixels, from the filter's result, which it may overwrite.
    cv::Mat finished(const cv::Mat& result) const
    {
        cv::Mat pixels = result.type() == page.pixels.type()
                             ? result
                             : cv::Mat(result.size(), page.pixels.type());
        forEachStripe(pixels, [&](cv::Range rows) {
            finishedStripe(result.rowRange(rows), rows).copyTo(pixels.rowRange(rows));
        });
        return pixels;
    }

    Page page;
    HoleMarks marks;
    // Each is empty where there is none: no data, hidden by a mask page, and of zero alpha.
    cv::Mat holes, hidden, transparent;

private:
    cv::Mat finishedStripe(cv::Mat result, cv::Range rows) const
    {
        const auto stripeOf = [&](const cv::Mat& mask) {
            return mask.empty() ? mask : mask.rowRange(rows);
        };
        const cv::Mat source = page.pixels.rowRange(rows);
        cv::Mat kept = either(stripeOf(hidden), stripeOf(transparent));
        if (const cv::Mat unfilled = valuesNotFinite(result); !unfilled.empty())
            kept = either(kept, acrossChannels(unfilled, cv::REDUCE_MAX));
        if (page.alpha >= 0)
        {
            cv::Mat alpha;
            channelOf(source, page.alpha).convertTo(alpha, result.depth());
            cv::insertChannel(alpha, result, page.alpha);
        }
        result = page.stored.nearest(divides_ ? timesAlpha(result, page, 1) : result);
        // A mean that happens to equal the mark would be a new hole.
        kept = either(kept, marks.holesIn(result));
        if (!kept.empty())
            source.copyTo(result, kept);
        if (!holes.empty() && result.channels() > 1)
        {
            // Where only some bands were missing, filling leaves the others alone.
            const cv::Mat known = withChannels(stripeOf(holes), std::vector(result.channels(), 0)) &
                                  ~marks.valuesMissing(source);
            source.reshape(1).copyTo(result.reshape(1), known.reshape(1));
        }
        return result;
    }

    bool divides_ = false;
};

#endif
