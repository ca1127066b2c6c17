// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_SAMPLES_IMAGE_FILES_HPP
#define OPENCV_FASTBILATERAL_SAMPLES_IMAGE_FILES_HPP

// How the small samples read and write one picture, without losing anything in silence.

#include "files/files.hpp"

// Upright, as gray or BGR. `flags` are those of cv::imread; by default, depth and alpha are kept.
inline cv::Mat readImage(const std::string& path, int flags = cv::IMREAD_UNCHANGED)
{
    Document document = readDocument(path);
    Page& page = document.pages.at(0);
    if (document.count(Role::Image) != 1 || document.count(Role::Mask) > 0 || hasBands(page) ||
        page.colour == Colour::Inks || page.colour == Colour::Lab)
        throw fileError("read", path,
                        "it is not one gray or RGB picture; try the fastbilateral command");
    makePlain(page, false);
    turnUpright(page);
    cv::Mat pixels = page.pixels;
    if (flags == cv::IMREAD_UNCHANGED)
        return pixels;

    std::string ignored = page.alpha >= 0 ? ", alpha" : "";
    ignored += page.metadata.noData ? ", no-data value" : "";
    ignored += page.metadata.icc.empty() ? "" : ", ICC profile";
    const bool isColour = page.colour == Colour::Bgr;
    if (!isColour)
        pixels = withChannels(pixels, (flags & cv::IMREAD_COLOR) != 0 ? std::vector{0, 0, 0}
                                                                      : std::vector{0});
    else
        pixels = withChannels(pixels, {0, 1, 2});
    if (isColour && (flags & (cv::IMREAD_COLOR | cv::IMREAD_ANYCOLOR)) == 0)
        cv::transform(pixels.clone(), pixels, cv::Matx13d(0.114, 0.587, 0.299));
    if ((flags & cv::IMREAD_ANYDEPTH) == 0 && pixels.depth() != CV_8U)
    {
        if (page.stored.name() != "uint16")
            throw fileError("read", path,
                            "its values are " + page.stored.name() + ", not of 8 or 16 bits");
        pixels.convertTo(pixels, CV_8U, 1 / 257.0);
        ignored += ", lower 8 bits";
    }
    if (!ignored.empty())
        std::cerr << "warning: this sample ignores the" << ignored.substr(1) << " of '" << path
                  << "'\n";
    return pixels;
}

inline void writeImage(const std::string& path, const cv::Mat& image)
{
    const OutputFile output(path);
    Document document;
    document.pages = {plainPage(image)};
    draftDocument(document, output);
    output.commit();
}

#endif
