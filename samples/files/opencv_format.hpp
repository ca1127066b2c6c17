// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_SAMPLES_FILES_OPENCV_FORMAT_HPP
#define OPENCV_FASTBILATERAL_SAMPLES_FILES_OPENCV_FORMAT_HPP

// Every other format, through OpenCV. It says nothing of what it drops or converts, so this looks for
// the marks of what it would drop, and reads back all that it writes.

#include "codec_messages.hpp"
#include "format.hpp"

#include <opencv2/imgcodecs.hpp>

#include <sstream>

inline std::string extensionOf(const std::string& path)
{
    return cv::toLowerCase(std::filesystem::path(path).extension().string());
}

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
    if (startsWith(bytes, "GIF8"))
        throw std::runtime_error("it is a GIF, whose palette and frames cannot be kept; save it as "
                                 "a PNG or a WebP");
    if (contains(pngHeader, "acTL") ||
        (isWebp(bytes) && contains(bytes, "ANIM") && contains(bytes, "ANMF")) ||
        bytes.find("ftypavis") == 4)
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

// The white level of a PGM or a PPM, and the place of its digits. OpenCV takes it to be 255 or 65535.
inline std::pair<int, size_t> netpbmWhite(const Bytes& bytes)
{
    std::istringstream header(bytes.substr(0, 1 << 16));
    std::string word;
    if (!(header >> word) || std::set<std::string>{"P2", "P3", "P5", "P6"}.count(word) == 0)
        return {0, 0};
    for (int numbers = 0; numbers < 3 && header >> word;)
        if (word[0] == '#')
            std::getline(header, word);
        else
            ++numbers;
    return {static_cast<int>(std::strtol(word.c_str(), nullptr, 10)),
            static_cast<size_t>(header.tellg()) - word.size()};
}

inline bool seemsToHaveMetadata(const Bytes& bytes)
{
    // The resolution of a BMP; that of a JPEG, or its comment; the comment of a PGM or PPM.
    if ((startsWith(bytes, "BM") && bytes.find_first_not_of('\0', 38) < 46) ||
        (isJpeg(bytes) &&
         ((bytes.find("JFIF") == 6 && bytes[13] != 0) || contains(bytes, "\xFF\xFE"))) ||
        contains(bytes.substr(0, netpbmWhite(bytes).second), "#"))
        return true;
    // Among all the pixels of a large file, any short mark would turn up by chance.
    const size_t reach = std::min<size_t>(bytes.size(), 1 << 16);
    const Bytes ends = bytes.substr(0, reach) + bytes.substr(bytes.size() - reach);
    const auto marks = {"Exif",      "ICC_PROFILE", "acsp", "iCCP", "xmpmeta", "pHYs",
                        "tEXt",      "iTXt",        "zTXt", "gAMA", "cHRM",    "sRGB",
                        "EXPOSURE=", "PRIMARIES=",  "DICM", "resc", "resd",    "uuid"};
    return std::any_of(marks.begin(), marks.end(),
                       [&](const char* mark) { return contains(ends, mark); });
}

inline Bytes encodedByOpenCv(const std::string& extension, const cv::Mat& pixels)
{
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
        throw std::runtime_error("it is damaged, or not an image of a kind that is supported");
    return pixels;
}

inline Document readWithOpenCv(const std::string& path, PixelLimit limit)
{
    const Bytes start = readBytes(path, 64);
    if (!cv::haveImageReader(path))
    {
        refuseWhatOpenCvMisreads(start);
        throw std::runtime_error(
            start.find("ftyp") == 4
                ? "it is HEIF, AVIF or a video, which this build does not read"
                : "it is damaged, or not an image in a format that is supported");
    }
    const Bytes bytes = readBytes(path);
    refuseWhatOpenCvMisreads(bytes);
    // With these flags OpenCV turns a JPEG upright.
    cv::Mat pixels =
        decodedByOpenCv(path, isJpeg(bytes) ? cv::IMREAD_ANYCOLOR : cv::IMREAD_UNCHANGED);
    limit.claim(pixels.cols, pixels.rows);
    Document document;
    Page& page = document.pages.emplace_back(
        plainPage(startsWith(bytes, "P7") ? inOrderOfPam(pixels) : pixels));

    const auto [white, digits] = netpbmWhite(bytes);
    const bool isText = startsWith(bytes, "P2") || startsWith(bytes, "P3");
    if (white > 0 && !isText &&
        bytes.size() - digits >= 2 * pixels.total() * pixels.elemSize() + 16)
        throw std::runtime_error("it has several frames, which cannot be kept; save each alone");
    // OpenCV scales only text of 8 bits to the full range.
    if (white > 0 && white != page.stored.full() && !(isText && white < 255))
    {
        page.native = white;
        document.nativeOnly.insert("the white level");
    }

    if (seemsToHaveMetadata(bytes))
        document.leftOut.insert("the metadata, which OpenCV does not read");
    return document;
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
    const Page& page = document.pages.at(0);
    const std::string extension = extensionOf(output.name());
    const auto refuse = [&](const char* what) {
        throw std::runtime_error("its format would lose the " +
                                 (what + (" of this " + page.stored.name())) + " image; use .tif");
    };
    cv::Mat pixels = extension == ".pam" ? inOrderOfPam(page.pixels) : page.pixels;
    if (pixels.channels() == 2 && extension != ".pam")
        pixels = withChannels(pixels, {0, 0, 0, 1});
    if (pixels.channels() == 1 && extension == ".ppm")
        pixels = withChannels(pixels, {0, 0, 0});
    Bytes bytes = encodedByOpenCv(extension, pixels);
    if (bytes.empty())
        refuse("size, channels or depth");

    const CodecMessages quiet;
    const cv::Mat back =
        cv::imdecode(std::vector<uchar>(bytes.begin(), bytes.end()), cv::IMREAD_UNCHANGED);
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

    if (const int* white = std::any_cast<int>(&page.native))
    {
        const auto [written, digits] = netpbmWhite(bytes);
        if (written > 0)
            bytes.replace(digits, std::to_string(written).size(), std::to_string(*white));
        else
            document.leftOut.insert("the white level");
    }
    output.draft(bytes);
}

inline const FileFormat kOpenCv = {{},      FileFormat::Alpha, {},
                                   nullptr, readWithOpenCv,    writeWithOpenCv};

#endif
