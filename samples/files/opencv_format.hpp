// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_SAMPLES_FILES_OPENCV_FORMAT_HPP
#define OPENCV_FASTBILATERAL_SAMPLES_FILES_OPENCV_FORMAT_HPP

// Every other format, through OpenCV. It says nothing of what it drops or converts, so this reads only
// the variants that it is known to get right, and reads back all that it writes.

#include "bmp.hpp"
#include "codec_messages.hpp"
#include "format.hpp"
#include "netpbm.hpp"

#include <opencv2/imgcodecs.hpp>

inline std::runtime_error needsLibraries(const std::string& what)
{
    return std::runtime_error(what + ", which only a build with libtiff and the other image "
                                     "libraries keeps; see doc/command.md");
}

// Only a build without the image libraries brings most of these here.
inline void refuseWhatOpenCvMisreads(const Bytes& bytes)
{
    const Bytes pngHeader = isPng(bytes) ? bytes.substr(0, bytes.find("IDAT")) : "";
    if (isTiff(bytes))
        throw needsLibraries("it is a TIFF, and may have pages, bands and tags");
    if (isExr(bytes))
        throw needsLibraries("it is an OpenEXR file, and may have parts and layers");
    if (isJpeg2000(bytes))
        throw needsLibraries("it is JPEG 2000, and may have any number of bits");
    if (startsWith(bytes, "GIF8"))
        throw std::runtime_error("it is a GIF, whose palette and frames cannot be kept; save it as "
                                 "a PNG or a WebP");
    if (contains(pngHeader, "acTL") ||
        (isWebp(bytes) && contains(bytes, "ANIM") && contains(bytes, "ANMF")))
        throw std::runtime_error("it is animated, and this build cannot keep its frames");
    if (isJpeg(bytes) &&
        (contains(bytes, Bytes("MPF\0II", 6)) || contains(bytes, Bytes("MPF\0MM", 6))))
        throw needsLibraries("it has further frames or previews");
    const size_t colourType = 25, adobeTransform = 11;
    if (contains(pngHeader, "tRNS") && pngHeader.size() > colourType && pngHeader[colourType] == 0)
        throw needsLibraries("it has a transparent level");
    if ((isPng(bytes) && contains(bytes, "eXIf")) || (isWebp(bytes) && contains(bytes, "EXIF")))
        throw needsLibraries("it has EXIF, and may be turned");
    // Adobe's segment names the transform: 1 is YCbCr, 2 is CMYK, and 0 may be.
    if (const size_t at = bytes.find(Bytes("\xFF\xEE\0\x0E", 4) + "Adobe");
        isJpeg(bytes) && at != Bytes::npos && bytes.substr(at + 4 + adobeTransform, 1) != "\1")
        throw needsLibraries("it may be CMYK");
}

inline bool isBmp(const Bytes& start)
{
    return startsWith(start, "BM");
}

inline bool isSunRaster(const Bytes& start)
{
    return startsWith(start, "\x59\xA6\x6A\x95");
}

// The tests hold each variant that passes to another reader.
inline void refuseUncheckedVariants(const Bytes& bytes)
{
    const NetpbmHeader netpbm(bytes);
    if (bytes.empty())
        throw damaged("it is empty");
    if (!(isPng(bytes) || isJpeg(bytes) || isWebp(bytes) || isBmp(bytes) || isSunRaster(bytes) ||
          netpbm.kind != 0 || startsWith(bytes, "#?RADIANCE") || startsWith(bytes, "#?RGBE")))
        throw unsupported(bytes.find("ftyp") == 4 ? "HEIF, AVIF or a video"
                                                  : "not an image in a format that is read");
    if (netpbm.isFloat() && std::abs(std::strtod(netpbm.white.c_str(), nullptr)) != 1)
        throw unsupported("a PFM with a scale other than 1");
    const std::set<std::string> tuples = {"", "GRAYSCALE", "GRAYSCALE_ALPHA", "RGB", "RGB_ALPHA"};
    if (netpbm.kind == '7' && (netpbm.whiteLevel() == 1 || tuples.count(netpbm.tupleType) == 0))
        throw unsupported("a PAM of single bits, or of other channels than gray, RGB and alpha");
    // Its depth, its type and the length of its palette.
    const auto field = [&](size_t at) { return numberAt(bytes, at, 4, Endian::Big); };
    if (isSunRaster(bytes) &&
        (field(20) > 1 || !(field(12) == 24 || (field(12) == 8 && field(28) > 0))))
        throw unsupported("a Sun raster of other than plain colour or a plain palette");
}

inline bool seemsToHaveMetadata(const Bytes& bytes)
{
    if (isBmp(bytes))
        return Bmp(bytes).hasMetadata();
    if (const NetpbmHeader netpbm(bytes); netpbm.kind != 0)
        return netpbm.hasComment;
    // The resolution of a JPEG, or its comment.
    if (isJpeg(bytes) &&
        ((bytes.find("JFIF") == 6 && bytes[13] != 0) || contains(bytes, "\xFF\xFE")))
        return true;
    // Among all the pixels of a large file, any short mark would turn up by chance.
    const size_t reach = std::min<size_t>(bytes.size(), 1 << 16);
    const Bytes ends = bytes.substr(0, reach) + bytes.substr(bytes.size() - reach);
    const auto marks = {"Exif", "ICC_PROFILE", "acsp",      "iCCP",      "xmpmeta",
                        "pHYs", "tEXt",        "iTXt",      "zTXt",      "gAMA",
                        "cHRM", "sRGB",        "EXPOSURE=", "PRIMARIES="};
    return std::any_of(marks.begin(), marks.end(),
                       [&](const char* mark) { return contains(ends, mark); });
}

inline Bytes encodedByOpenCv(const std::string& extension, const cv::Mat& pixels)
{
    if ((extension == ".bmp" || extension == ".dib") && pixels.type() == CV_8UC4)
        return Bmp::withAlpha(pixels);
    std::vector<int> options;
    if (startsWith(extension, ".tif"))
        options = {cv::IMWRITE_TIFF_COMPRESSION, pixels.depth() == CV_32F ? 1 : 5};
    if (extension == ".jp2")
        options = {cv::IMWRITE_JPEG2000_COMPRESSION_X1000, 1000};
    if (extension == ".pam")
        options = {cv::IMWRITE_PAM_TUPLETYPE,
                   cv::IMWRITE_PAM_FORMAT_BLACKANDWHITE + pixels.channels()};
    const CodecMessages quiet;
    std::vector<uchar> bytes;
    try
    {
        if (cv::imencode(extension, pixels, bytes, options))
            return bytesAt(bytes.data(), bytes.size());
    }
    catch (const cv::Exception&)
    {
        bytes.clear();
    }
    return {};
}

// OpenCV encodes no image of two channels, but a PGM of twice the width has the same values.
inline Bytes pamOfGrayAndAlpha(const cv::Mat& pixels)
{
    const Bytes pgm = encodedByOpenCv(".pgm", pixels.reshape(1));
    const NetpbmHeader header(pgm);
    if (header.kind == 0)
        return {};
    return cv::format(
               "P7\nWIDTH %d\nHEIGHT %d\nDEPTH 2\nMAXVAL %d\nTUPLTYPE GRAYSCALE_ALPHA\nENDHDR",
               pixels.cols, pixels.rows, header.whiteLevel()) +
           pgm.substr(header.size);
}

// Some versions of OpenCV take a PAM's red for blue, both in reading and in writing.
inline cv::Mat inOrderOfPam(const cv::Mat& pixels)
{
    if (pixels.channels() < 3 ||
        encodedByOpenCv(".pam", cv::Mat(1, 1, CV_8UC3, {1, 2, 3})).back() == 1)
        return pixels;
    return withChannels(pixels,
                        pixels.channels() == 3 ? std::vector{2, 1, 0} : std::vector{2, 1, 0, 3});
}

inline cv::Mat decodedByOpenCv(const std::string& path, int flags)
{
    const CodecMessages messages;
    cv::Mat pixels;
    try
    {
        pixels = cv::imread(path, flags);
    }
    catch (const cv::Exception& error)
    {
        if (contains(error.err, "CV_IO_MAX_IMAGE"))
            throw std::runtime_error("it is too large: it passes OpenCV's limit of 2^30 pixels, or "
                                     "2^20 a side");
        throw std::runtime_error(error.err);
    }
    // Stray bytes between a JPEG's parts are common, and lose nothing.
    if (pixels.empty() || messages.mention("remature end") || messages.mention("JPEG data: bad") ||
        messages.mention("JPEG data: found marker"))
        throw std::runtime_error("it is damaged, or of a kind that OpenCV does not read");
    return pixels;
}

inline cv::Mat pixelsOfBmp(const std::string& path, const Bmp& bmp, PixelLimit limit,
                           std::set<std::string>& leftOut)
{
    if (bmp.hasFields())
        return bmp.pixels(limit, leftOut);
    // Unless it is asked for colour, OpenCV makes gray of a file from OS/2.
    cv::Mat pixels = decodedByOpenCv(path, bmp.isOs2() ? cv::IMREAD_COLOR : cv::IMREAD_UNCHANGED);
    if (bmp.hasPalette() && pixels.channels() > 1)
        leftOut.insert("the palette");
    return pixels;
}

inline void applyNetpbmHeader(const Bytes& bytes, Page& page, Document& document)
{
    const NetpbmHeader header(bytes);
    const int white = header.whiteLevel();
    if (header.kind == '7')
        page.pixels = inOrderOfPam(page.pixels);
    const size_t length = header.kind == '4'
                              ? page.pixels.rows * ((page.pixels.cols + size_t{7}) / 8)
                              : page.pixels.total() * page.pixels.elemSize();
    if (!header.isText() && bytes.size() - header.size >= 2 * length + 8)
        throw severalFrames();
    if (white == 0 || white == page.stored.full())
        return;
    // OpenCV stretches text of 8 bits to the full range, and rounds it down.
    if (header.isText() && white < 255)
        page.pixels.convertTo(page.pixels, -1, white / 255.0, 0.499);
    page.stored.white = white;
    document.nativeOnly.insert("the white level, which is stretched to the full range");
}

inline Document readWithOpenCv(const std::string& path, PixelLimit limit)
{
    const Bytes start = readBytes(path, 1 << 16);
    refuseWhatOpenCvMisreads(start);
    refuseUncheckedVariants(start);
    const Bytes bytes = readBytes(path);
    refuseWhatOpenCvMisreads(bytes);
    Document document;
    // With these flags OpenCV turns a JPEG upright.
    const cv::Mat pixels =
        isBmp(bytes)
            ? pixelsOfBmp(path, Bmp(bytes), limit, document.leftOut)
            : decodedByOpenCv(path, isJpeg(bytes) ? cv::IMREAD_ANYCOLOR : cv::IMREAD_UNCHANGED);
    limit.claim(pixels.cols, pixels.rows);
    if (pixels.channels() > 4)
        throw unsupported("more than four channels in this format");
    Page& page = document.pages.emplace_back(plainPage(pixels));
    if (NetpbmHeader(start).kind != 0)
        applyNetpbmHeader(bytes, page, document);
    if (isSunRaster(bytes) && numberAt(bytes, 12, 4, Endian::Big) == 8 && pixels.channels() > 1)
        document.leftOut.insert("the palette");
    if (seemsToHaveMetadata(bytes))
        document.leftOut.insert("the metadata, which OpenCV does not read");
    return document;
}

inline cv::Mat readBack(const Bytes& bytes)
{
    const CodecMessages quiet;
    if (std::set<std::string> leftOut; isBmp(bytes) && Bmp(bytes).hasFields())
        return Bmp(bytes).pixels(PixelLimit(LLONG_MAX), leftOut);
    return cv::imdecode(std::vector<uchar>(bytes.begin(), bytes.end()), cv::IMREAD_UNCHANGED);
}

// Whether `back` is what was written. Radiance shares one exponent among a pixel's three values.
inline bool hasSameValues(const cv::Mat& pixels, const cv::Mat& back, const std::string& extension)
{
    if (extension != ".hdr" && extension != ".pic")
        return back.size() == pixels.size() &&
               std::equal(back.datastart, back.dataend, pixels.datastart);
    const cv::Mat_<cv::Vec3f> wanted = pixels, got = back;
    return std::equal(
        wanted.begin(), wanted.end(), got.begin(), [](const cv::Vec3d& a, const cv::Vec3d& b) {
            return a[0] >= 0 && a[1] >= 0 && a[2] >= 0 && std::isfinite(a[0] + a[1] + a[2]) &&
                   cv::norm(a - b, cv::NORM_INF) <= cv::norm(a, cv::NORM_INF) / 64 + 1e-30;
        });
}

inline void writeWithOpenCv(Document& document, const OutputFile& output)
{
    Page& page = document.pages.at(0);
    const std::string extension = extensionOf(output.name());
    if (page.stored.white > 0 &&
        std::set<std::string>{".pgm", ".ppm", ".pnm", ".pam"}.count(extension) == 0)
    {
        stretchToWholeBytes(page);
        document.leftOut.merge(document.nativeOnly);
    }
    const auto refuse = [&](const char* what) {
        throw std::runtime_error("its format would lose the " +
                                 (what + (" of this " + page.stored.name())) + " image; use .tif");
    };
    cv::Mat pixels = extension == ".pam" ? inOrderOfPam(page.pixels) : page.pixels;
    if (pixels.channels() == 2 && extension != ".pam")
        pixels = withChannels(pixels, {0, 0, 0, 1});
    if (pixels.channels() == 1 && extension == ".ppm")
        pixels = withChannels(pixels, {0, 0, 0});
    Bytes bytes =
        pixels.channels() == 2 ? pamOfGrayAndAlpha(pixels) : encodedByOpenCv(extension, pixels);
    if (bytes.empty())
        refuse("size, channels or depth");

    const cv::Mat back = readBack(bytes);
    if (back.empty() || back.depth() != pixels.depth())
        refuse("depth");
    if (pixels.channels() == 1 && back.channels() == 3)
        pixels = withChannels(pixels, {0, 0, 0});
    if (back.channels() != pixels.channels())
        refuse("alpha or colour");
    // Whoever asks for JPEG accepts its loss.
    if (!isJpeg(bytes) &&
        !hasSameValues(pixels.isContinuous() ? pixels : pixels.clone(), back, extension))
        refuse("values");

    if (const NetpbmHeader header(bytes); page.stored.white > 0)
        bytes.replace(header.whiteAt, header.white.size(), std::to_string(page.stored.white));
    output.draft(bytes);
}

inline const FileFormat kOpenCv = {{},      FileFormat::Alpha, {},
                                   nullptr, readWithOpenCv,    writeWithOpenCv};

#endif
