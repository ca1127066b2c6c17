// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_SAMPLES_COMMAND_RESIZING_HPP
#define OPENCV_FASTBILATERAL_SAMPLES_COMMAND_RESIZING_HPP

// Keeps overviews, masks and metadata in step with a page that has changed.

#include "../files/descriptions.hpp"
#include "layer.hpp"

#include <opencv2/imgproc.hpp>

// Stores floats, in which NaN is a hole, as the page's pixels.
inline void storeWithHoles(const cv::Mat& floats, double mark, Page& page)
{
    cv::Mat values = floats.reshape(1);
    if (!std::isnan(mark) || page.stored.kind != SampleType::Float)
        values.setTo(std::isnan(mark) ? 0 : mark, valuesNotFinite(values));
    page.pixels = page.stored.nearest(floats);
}

// Each pixel becomes the mean of those that it covers and that are data.
inline void rebuildOverview(const Layer& original, Page& overview)
{
    const auto shrunk = [&](const cv::Mat& plane) {
        cv::Mat result;
        cv::resize(plane, result, overview.pixels.size(), 0, 0, cv::INTER_AREA);
        return result;
    };
    const Page& page = original.page;
    const cv::Mat ignored = either(original.holes, original.hidden);
    const auto planeOf = [&](int channel) {
        cv::Mat plane = Layer::withNaN(channelOf(page.pixels, channel), {});
        return ignored.empty() ? plane : plane.setTo(0, ignored);
    };
    cv::Mat known = planeOf(0).setTo(1);
    if (!ignored.empty())
        known.setTo(0, ignored);
    const cv::Mat share = shrunk(known);
    std::vector<cv::Mat> planes;
    for (int c = 0; c < page.pixels.channels(); ++c)
    {
        planes.push_back(shrunk(planeOf(c)) / share);
        if (page.alpha >= 0 && c != page.alpha && !page.premultiplied)
        {
            const cv::Mat alpha = planeOf(page.alpha), coverage = shrunk(alpha);
            cv::Mat(shrunk(planeOf(c).mul(alpha)) / coverage).copyTo(planes.back(), coverage > 0);
        }
    }
    cv::Mat floats;
    cv::merge(planes, floats);
    storeWithHoles(floats, original.marks.mark(), overview);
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

// So that the map covers the same ground with more pixels.
inline void rescaleGeoTags(Tags& tags, cv::Point2d ratio, std::set<std::string>& leftOut)
{
    const auto numbersOf = [&](unsigned code) {
        return tags.count(code) > 0 ? &tags[code].numbers : nullptr;
    };
    // Key 1025 says whether coordinates are those of a pixel's corner (1) or its centre (2).
    double centre = 0;
    if (const auto* keys = numbersOf(34735))
        for (size_t i = 4; i + 3 < keys->size(); i += 4)
            centre = (*keys)[i] == 1025 && (*keys)[i + 3] == 2 ? 0.5 : centre;
    for (const size_t axis : {0, 1})
    {
        const double factor = axis == 0 ? ratio.x : ratio.y;
        if (auto* scale = numbersOf(33550); scale != nullptr && scale->size() >= 2)
            (*scale)[axis] /= factor;
        if (auto* tiePoints = numbersOf(33922))
            for (size_t i = axis; i < tiePoints->size(); i += 6)
                (*tiePoints)[i] = ((*tiePoints)[i] + centre) * factor - centre;
        if (auto* matrix = numbersOf(34264))
            for (size_t row = 0; row + 3 < matrix->size(); row += 4)
            {
                (*matrix)[row + 3] += (*matrix)[row + axis] * centre * (1 / factor - 1);
                (*matrix)[row + axis] /= factor;
            }
    }
    if (tags.erase(50844) > 0)
        leftOut.insert("the rational polynomial coefficients");
}

// For a page whose pixels have grown by `ratio`.
inline void rescaleMetadata(Page& page, cv::Point2d ratio, std::set<std::string>& leftOut)
{
    if (ratio == cv::Point2d(1, 1))
        return;
    if (auto& resolution = page.metadata.resolution)
        resolution->pixels = {resolution->pixels.x * ratio.x, resolution->pixels.y * ratio.y};
    rescaleGeoTags(page.metadata.tags, ratio, leftOut);
    dropDescriptionOfShape(page, leftOut);
    for (const auto& [code, length] :
         {std::pair(40962U, page.pixels.cols), std::pair(40963U, page.pixels.rows)})
        if (page.metadata.exifTags.count(code) > 0)
            page.metadata.exifTags[code].numbers = {1.0L * length};
#ifdef FBF_HAVE_CODECS
    updateExif(page, leftOut);
#endif
}

// Grows the overviews and masks that follow an image, by the image's ratio.
inline void rescaleFollowers(Document& document, size_t image, cv::Point2d ratio)
{
    for (size_t i = image + 1; i < document.pages.size() && document.pages[i].role != Role::Image;
         ++i)
    {
        Page& page = document.pages[i];
        cv::resize(page.pixels, page.pixels, {}, ratio.x, ratio.y, cv::INTER_NEAREST);
        rescaleMetadata(page, ratio, document.leftOut);
    }
}

#endif
