// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_SAMPLES_COMMAND_RESIZING_HPP
#define OPENCV_FASTBILATERAL_SAMPLES_COMMAND_RESIZING_HPP

// Keeps overviews, masks and metadata in step with a page that has grown.

#include "../files/descriptions.hpp"
#include "../files/exif.hpp"

#include <opencv2/imgproc.hpp>

// So that the map covers the same ground with more pixels.
inline void rescaleGeoTags(Tags& tags, cv::Point2d ratio, std::set<std::string>& leftOut)
{
    const auto numbersOf = [&](unsigned code, int type = Tag::Double) {
        const auto at = tags.lower_bound(code);
        return tags.count(code) > 0 && at->second.type == type ? &at->second.numbers : nullptr;
    };
    // Key 1025 says whether coordinates are those of a pixel's corner (1) or its centre (2).
    double centre = 0;
    if (const auto* keys = numbersOf(34735, Tag::Short))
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
            setTag(page.metadata.exifTags, code, {Tag::Long, {}, {1.0L * length}});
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
