// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_SAMPLES_FILES_DOCUMENT_HPP
#define OPENCV_FASTBILATERAL_SAMPLES_FILES_DOCUMENT_HPP

// Everything that an image file holds, in memory: its pages, and what it says about each.

#include "tags.hpp"

#include <opencv2/core.hpp>

#include <any>
#include <cmath>
#include <map>
#include <optional>
#include <set>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

// How a file stores one value.
struct SampleType
{
    enum Kind
    {
        Unsigned,
        Signed,
        Float
    };
    Kind kind = Unsigned;
    int bits = 8;
    int white = 0; // where a file names a level other than the largest

    // The depth in memory, which holds every value and which every version of OpenCV computes with.
    int depth() const
    {
        if (kind == Float)
            return bits <= 32 ? CV_32F : CV_64F;
        if (bits > 16)
            return CV_64F;
        return kind == Signed ? CV_16S : bits > 8 ? CV_16U : CV_8U;
    }

    // Values of fewer than 8 bits are multiplied by this in memory, so that white is 255.
    double scale() const { return bits < 8 ? 255.0 / ((1 << bits) - 1) : 1; }

    // White, or opaque, in memory.
    double full() const
    {
        if (white > 0)
            return white;
        return kind == Float ? 1 : (std::ldexp(1, bits - (kind == Signed ? 1 : 0)) - 1) * scale();
    }

    std::string name() const
    {
        return (kind == Float ? "float" : kind == Signed ? "int" : "uint") + std::to_string(bits);
    }

    // The nearest values that the file can store, at depth().
    cv::Mat nearest(const cv::Mat& values) const
    {
        cv::Mat result = values;
        if (bits < 8 || (kind == Float && bits == 16))
            values.convertTo(result, kind == Float ? CV_16F : CV_8U, 1 / scale());
        else if (kind != Float && bits > 16)
        {
            values.convertTo(result, CV_64F);
            for (double& value : cv::Mat_<double>(result.reshape(1)))
                value = std::nearbyint(value);
        }
        if (result.depth() != depth() || bits < 8)
            result.convertTo(result, depth(), scale());
        return result;
    }
};

// What the first channels of a page mean. Any that follow are alpha or further bands.
enum class Colour
{
    Gray,
    WhiteIsZero,
    Bgr,
    Inks, // as a rule CMYK; zero is no ink
    Lab   // a and b are offset by half the range, so that they can be averaged
};

enum class Role
{
    Image,
    Overview, // a smaller copy of an image
    Mask,     // zero where the image before it is transparent
    Labels    // numbers that name things, and so have no mean
};

struct Resolution
{
    // Numbered as in TIFF.
    enum Unit
    {
        AspectOnly = 1,
        Inch = 2,
        Centimetre = 3
    };
    cv::Point2d pixels;
    int unit = Inch;
};

struct Metadata
{
    int orientation = 1; // as in EXIF
    std::optional<Resolution> resolution;
    std::optional<double> noData;
    Bytes icc, xmp;
    Bytes exif;                                         // one block, as JPEG, PNG and WebP have it
    Tags tags, exifTags, gpsTags, interoperabilityTags; // directories, as TIFF has them
};

struct Page
{
    cv::Mat pixels;
    SampleType stored;
    Colour colour = Colour::Gray;
    int alpha = -1; // its channel, if any
    bool premultiplied = false;
    Role role = Role::Image;
    int original = -1; // the page of which this is an overview, where that is certain
    Metadata metadata;
    std::any native; // what the reader leaves for the writer of the same format

    int colourChannels() const
    {
        if (colour == Colour::Inks)
            return 4;
        return colour == Colour::Bgr || colour == Colour::Lab ? 3 : 1;
    }
};

// Gray or BGR, each with or without alpha.
inline Page plainPage(const cv::Mat& pixels)
{
    Page page;
    page.pixels = pixels;
    const int depth = pixels.depth();
    page.stored.bits = static_cast<int>(8 * pixels.elemSize1());
    page.stored.kind = depth == CV_8U || depth == CV_16U ? SampleType::Unsigned
                       : depth == CV_16F || depth == CV_32F || depth == CV_64F ? SampleType::Float
                                                                               : SampleType::Signed;
    if (depth != page.stored.depth())
        pixels.convertTo(page.pixels, page.stored.depth());
    page.colour = pixels.channels() >= 3 ? Colour::Bgr : Colour::Gray;
    page.alpha = pixels.channels() % 2 == 0 ? pixels.channels() - 1 : -1;
    return page;
}

// Makes white the largest value of whole bytes, which is all that most formats can say.
inline void stretchToWholeBytes(Page& page)
{
    const SampleType whole = {page.stored.kind,
                              static_cast<int>(cv::alignSize(page.stored.bits, 8))};
    if (page.stored.white > 0 || (page.stored.bits > 8 && page.stored.bits < 16))
        page.pixels = cv::Mat(page.pixels * (whole.full() / page.stored.full()));
    page.stored = whole;
}

inline cv::Mat channelOf(const cv::Mat& image, int index)
{
    cv::Mat channel;
    cv::extractChannel(image, channel, index);
    return channel;
}

// A new image whose channels are those that `order` names.
inline cv::Mat withChannels(const cv::Mat& image, const std::vector<int>& order)
{
    std::vector<int> pairs;
    for (size_t i = 0; i < order.size(); ++i)
        pairs.insert(pairs.end(), {order[i], static_cast<int>(i)});
    cv::Mat result(image.size(), CV_MAKETYPE(image.depth(), static_cast<int>(order.size())));
    cv::mixChannels(&image, 1, &result, 1, pairs.data(), order.size());
    return result;
}

struct FileFormat;

struct Document
{
    const FileFormat* format = nullptr;
    std::vector<Page> pages;
    bool pagesAreLayers = false; // of one picture, such as its passes in a renderer
    // Each entry is a noun, such as "the ICC profile".
    std::set<std::string> leftOut;      // will not be in the output
    std::set<std::string> nativeOnly;   // is left out unless the output has the same format
    std::set<std::string> nativePixels; // forbids an output of another format or size
    std::set<std::string> unsmoothed;   // is copied as it is

    size_t count(Role role) const
    {
        size_t found = 0;
        for (const Page& page : pages)
            found += page.role == role ? 1 : 0;
        return found;
    }
};

// Counts the pixels that a file's headers claim, before any room is made for them.
class PixelLimit
{
public:
    static constexpr long long kDefault = 1 << 30;

    explicit PixelLimit(long long limit = kDefault) : limit_(limit) {}

    void claim(double width, double height, int channels = 1)
    {
        if (channels > CV_CN_MAX)
            throw std::runtime_error(
                cv::format("it has %d bands, and the limit is %d", channels, CV_CN_MAX));
        claimed_ += width * height * std::max(1.0, channels / 4.0);
        if (claimed_ > static_cast<double>(limit_) ||
            std::max(width, height) * channels > INT_MAX / 8)
            throw std::runtime_error(
                cv::format("it is too large: with %.0fx%.0f it passes the limit of %lld pixels",
                           width, height, limit_));
    }

private:
    long long limit_;
    double claimed_ = 0;
};

inline std::runtime_error damaged(const std::string& detail)
{
    return std::runtime_error("it is damaged (" + detail + ")");
}

inline std::runtime_error unsupported(const std::string& detail)
{
    return std::runtime_error("it is of an unsupported kind (" + detail + ")");
}

// Only a library's words tell a file that it cannot read from one that nothing can.
inline std::runtime_error unreadable(const std::string& message)
{
    for (const char* words : {"unsupported", "not supported", "not implemented", "not configured",
                              "unknown compression", "can not handle", "cannot handle"})
        if (contains(cv::toLowerCase(message), words))
            return unsupported(message);
    return damaged(message);
}

inline std::runtime_error fileError(const char* action, const std::string& path,
                                    const std::string& cause)
{
    return std::runtime_error(std::string("cannot ") + action + " '" + path + "': " + cause);
}

#endif
