// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_SAMPLES_FILES_CONVERSION_HPP
#define OPENCV_FASTBILATERAL_SAMPLES_FILES_CONVERSION_HPP

// Makes a document fit a format other than its own, or says why it cannot.

#include "exif.hpp"
#include "format.hpp"

// What EXIF's eight orientations ask of the stored pixels.
inline cv::Mat turned(const cv::Mat& pixels, int orientation)
{
    if (orientation < 2 || orientation > 8)
        return pixels;
    std::vector<cv::Mat> planes;
    cv::split(pixels, planes);
    const int flips[] = {0, 1, -1, 0};
    for (cv::Mat& plane : planes)
    {
        if (orientation >= 5)
            plane = cv::Mat(plane.t());
        if (orientation != 5)
            cv::flip(plane, plane, flips[(orientation - 1) % 4]);
    }
    cv::Mat result;
    cv::merge(planes, result);
    return result;
}

inline cv::Mat turnedBack(const cv::Mat& upright, int orientation)
{
    return turned(upright, orientation == 6 ? 8 : orientation == 8 ? 6 : orientation);
}

inline void turnUpright(Page& page)
{
    Metadata& metadata = page.metadata;
    page.pixels = turned(page.pixels, metadata.orientation);
    if (metadata.orientation >= 5 && metadata.resolution)
        std::swap(metadata.resolution->pixels.x, metadata.resolution->pixels.y);
    for (const std::string key :
         {"tiff:Orientation=\"", "tiff:Orientation='", "<tiff:Orientation>"})
        if (const size_t at = metadata.xmp.find(key); at != Bytes::npos)
            metadata.xmp.replace(at + key.size(), 1, "1");
    metadata.orientation = 1;
}

// Multiplies (1) or divides (-1) the other channels by alpha, except where that is zero. Gives floats.
inline cv::Mat timesAlpha(const cv::Mat& pixels, const Page& page, int power)
{
    cv::Mat floats;
    pixels.convertTo(floats, pixels.depth() == CV_64F ? CV_64F : CV_32F);
    std::vector<cv::Mat> planes;
    cv::split(floats, planes);
    cv::Mat coverage = planes[page.alpha] / page.stored.full();
    coverage.setTo(1, coverage == 0);
    for (int c = 0; c < floats.channels(); ++c)
        if (c != page.alpha)
            planes[c] = power > 0 ? planes[c].mul(coverage) : planes[c] / coverage;
    cv::merge(planes, floats);
    return floats;
}

inline bool hasBands(const Page& page)
{
    const int colours = page.colourChannels();
    return page.pixels.channels() != colours + (page.alpha == colours ? 1 : 0);
}

// Throws if any pixel would be lost.
inline void checkHolds(const FileFormat& format, const Document& document)
{
    const auto refuse = [](const std::string& what) {
        throw std::runtime_error("its format would lose " + what + "; use .tif");
    };
    if (&format == document.format)
        return;
    if (!document.nativePixels.empty())
        throw std::runtime_error("its format would lose " + *document.nativePixels.begin());
    if (format.has(FileFormat::Anything))
        return;
    if (const size_t pages = document.count(Role::Image); pages > 1)
        refuse(cv::format("all but one of %zu pages or frames", pages));
    if (document.count(Role::Mask) > 0)
        refuse("the transparency mask");
    const Page& page = document.pages.at(0);
    if (!format.depths.empty() && format.depths.count(page.stored.depth()) == 0)
        refuse("the depth of " + page.stored.name());
    if (page.alpha >= 0 && !format.has(FileFormat::Alpha))
        refuse("the alpha");
    if (hasBands(page))
        refuse(cv::format("some of %d bands", page.pixels.channels()));
    if (page.colour == Colour::Lab ||
        (page.colour == Colour::Inks && !format.has(FileFormat::Cmyk)))
        refuse(page.colour == Colour::Lab ? "the Lab colours" : "the CMYK inks");
}

// Gives the page whole bytes and black at zero, and alpha of the kind that is asked for.
inline void makePlain(Page& page, bool premultiplied)
{
    if (page.colour == Colour::WhiteIsZero)
    {
        page.pixels = page.pixels.clone();
        const double ends = page.stored.kind == SampleType::Signed ? -1 : page.stored.full();
        cv::insertChannel(ends - channelOf(page.pixels, 0), page.pixels, 0);
        page.colour = Colour::Gray;
    }
    if (page.alpha >= 0 && page.premultiplied != premultiplied)
        page.pixels = page.stored.nearest(timesAlpha(page.pixels, page, premultiplied ? 1 : -1));
    page.premultiplied = premultiplied;
    stretchToWholeBytes(page);
}

inline void convertMetadata(Page& page, const FileFormat& format, std::set<std::string>& leftOut)
{
    Metadata& metadata = page.metadata;
    const bool isTurned = metadata.orientation != 1;
    const bool isTiffFormat = format.has(FileFormat::Anything);
#ifdef FBF_HAVE_CODECS
    if (!metadata.resolution && format.has(FileFormat::Density))
        metadata.resolution = exifResolution(metadata.exif);
#endif
    // Many programs ignore the tag in other formats.
    if (isTurned)
        turnUpright(page);
#ifdef FBF_HAVE_CODECS
    if (isTurned)
        updateExif(page, leftOut);
    if (isTiffFormat)
        unpackExif(metadata, leftOut);
    else if (format.has(FileFormat::ExifAndXmp))
        packExif(metadata);
#endif
    const auto note = [&](bool isLost, const char* what) {
        if (isLost)
            leftOut.insert(what);
    };
    const auto& resolution = metadata.resolution;
    const bool isSquare = resolution && resolution->unit == Resolution::AspectOnly &&
                          resolution->pixels.x == resolution->pixels.y;
    note(resolution && !isSquare && !format.has(FileFormat::Density), "the resolution");
    note(!metadata.icc.empty() && !format.has(FileFormat::Profile), "the ICC profile");
    note(!metadata.xmp.empty() && !format.has(FileFormat::ExifAndXmp), "the XMP");
    note(!metadata.exif.empty() && !format.has(FileFormat::ExifAndXmp), "the EXIF");
    if (isTiffFormat)
        return;
    note(!metadata.exifTags.empty() || !metadata.gpsTags.empty() ||
             !metadata.interoperabilityTags.empty(),
         "the EXIF");
    for (const auto& [code, tag] : metadata.tags)
        leftOut.insert(nameOfTag(code));
}

// For a document that checkHolds has passed.
inline void convert(Document& document, const FileFormat& format)
{
    if (&format == document.format)
        return;
    document.leftOut.merge(document.nativeOnly);
    if (document.count(Role::Overview) > 0)
    {
        document.leftOut.insert("the overviews");
        document.pages.resize(1);
    }
    for (Page& page : document.pages)
    {
        page.native.reset();
        if (!format.has(FileFormat::Anything))
            makePlain(page, format.has(FileFormat::Premultiplied));
        else if (page.stored.white > 0 || (page.stored.bits < 8 && page.alpha >= 0))
            stretchToWholeBytes(page);
        convertMetadata(page, format, document.leftOut);
    }
}

#endif
