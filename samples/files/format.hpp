// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_SAMPLES_FILES_FORMAT_HPP
#define OPENCV_FASTBILATERAL_SAMPLES_FILES_FORMAT_HPP

#include "document.hpp"
#include "output_file.hpp"

// One kind of file. Its functions throw the cause of a failure, without the file's name.
struct FileFormat
{
    enum Holds
    {
        Alpha = 1,
        Cmyk = 2,
        Profile = 4,
        ExifAndXmp = 8,
        Density = 16,
        Premultiplied = 32,
        Anything = 64 | 63 // pages, bands, masks and colour spaces too
    };

    std::vector<std::string> extensions;
    int holds;
    std::set<int> depths; // empty for all
    bool (*recognises)(const Bytes& start);
    Document (*read)(const std::string& path, PixelLimit limit);
    // Adds to the document's leftOut what turns out not to fit.
    void (*write)(Document& document, const OutputFile& output);

    bool has(Holds what) const { return (holds & what) == what; }
};

inline Bytes readBytes(const std::string& path, std::uintmax_t most = UINTMAX_MAX)
{
    std::ifstream file(path, std::ios::binary);
    if (!file)
        throw systemError();
    if (!std::filesystem::is_regular_file(pathOf(path)))
        throw std::runtime_error("it is not a regular file");
    Bytes bytes(std::min(most, std::filesystem::file_size(pathOf(path))), '\0');
    if (!file.read(bytes.data(), static_cast<std::streamsize>(bytes.size())))
        throw systemError();
    return bytes;
}

inline std::string extensionOf(const std::string& path)
{
    return cv::toLowerCase(nameOf(pathOf(path).extension()));
}

inline std::runtime_error severalFrames()
{
    return std::runtime_error("it has several frames, which cannot be kept; save each alone");
}

inline bool isTiff(const Bytes& start)
{
    using namespace std::string_literals;
    return std::set<Bytes>{"II*\0"s, "MM\0*"s, "II+\0"s, "MM\0+"s}.count(start.substr(0, 4)) > 0;
}

inline bool isPng(const Bytes& start)
{
    return startsWith(start, "\x89PNG");
}

inline bool isJpeg(const Bytes& start)
{
    return startsWith(start, "\xFF\xD8");
}

inline bool isWebp(const Bytes& start)
{
    return startsWith(start, "RIFF") && start.find("WEBP") == 8;
}

inline bool isExr(const Bytes& start)
{
    return startsWith(start, "v/1\x01");
}

inline bool isCodestream(const Bytes& start)
{
    return startsWith(start, "\xFF\x4F\xFF\x51");
}

// A JP2 file, or its bare codestream.
inline bool isJpeg2000(const Bytes& start)
{
    return isCodestream(start) || startsWith(start, Bytes("\0\0\0\x0CjP  ", 8));
}

#ifdef FBF_HAVE_CODECS
extern const FileFormat kTiff, kPng, kJpeg, kJpeg2000, kWebp, kExr;
#endif

#endif
