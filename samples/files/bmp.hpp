// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_SAMPLES_FILES_BMP_HPP
#define OPENCV_FASTBILATERAL_SAMPLES_FILES_BMP_HPP

// What OpenCV needs help with in a BMP: it misreads most pixels of 16 and 32 bits, and its alpha
// is not marked as such.

#include "document.hpp"

#include <array>

class Bmp
{
public:
    explicit Bmp(std::string_view bytes) : bytes_(bytes)
    {
        const bool isPlain = compression() == 0 && std::set{1, 4, 8, 16, 24, 32}.count(bits()) > 0;
        const bool hasRuns =
            (compression() == 1 && bits() == 8) || (compression() == 2 && bits() == 4);
        if (std::set<uint64_t>{12, 40, 52, 56, 108, 124}.count(headerSize()) == 0 ||
            !(isPlain || hasRuns || (compression() == kBitFields && hasFields())))
            throw unsupported(
                cv::format("a BMP of %d bits, with a header of %d bytes and compression %d", bits(),
                           static_cast<int>(headerSize()), compression()));
        // OpenCV takes the palette of OS/2 to be whole.
        if (isOs2() && hasPalette() && pixelsAt() < 26 + (3U << bits()))
            throw unsupported("an OS/2 BMP with a short palette");
        const uint64_t colours = !hasPalette() ? 0 : field(46, 4) > 0 ? field(46, 4) : 1U << bits();
        if (!isOs2() && pixelsAt() < 14 + headerSize() + 4 * colours)
            throw damaged("its pixels start within its header");
    }

    bool isOs2() const { return headerSize() == 12; }
    bool hasPalette() const { return bits() <= 8; }
    bool hasFields() const { return bits() == 16 || bits() == 32; }

    // For a file that has fields.
    cv::Mat pixels(PixelLimit limit, std::set<std::string>& leftOut) const
    {
        const int64_t width = static_cast<int32_t>(field(18, 4)),
                      height = static_cast<int32_t>(field(22, 4));
        limit.claim(static_cast<double>(width), static_cast<double>(std::abs(height)));
        const uint64_t step = bits() / 8, rowSize = (width * step + 3) / 4 * 4;
        if (isOs2() || width <= 0 || height == 0 ||
            pixelsAt() + rowSize * std::abs(height) > bytes_.size())
            throw damaged("it ends early, or its size makes no sense");
        const std::array<uint32_t, 4> masks = fieldMasks();
        const int channels = masks[3] != 0 ? 4 : 3;
        cv::Mat pixels(static_cast<int>(std::abs(height)), static_cast<int>(width),
                       CV_8UC(channels));
        uint32_t setInAny = 0, setInAll = UINT32_MAX;
        for (int y = 0; y < pixels.rows; ++y)
        {
            uchar* to = pixels.ptr(height > 0 ? pixels.rows - 1 - y : y);
            for (int x = 0; x < pixels.cols; ++x)
            {
                const auto word =
                    static_cast<uint32_t>(field(pixelsAt() + y * rowSize + x * step, step));
                for (int c = 0; c < channels; ++c)
                    *to++ = cv::saturate_cast<uchar>(255.0 * (word & masks[c]) / masks[c]);
                setInAny |= word;
                setInAll &= word;
            }
        }
        // Some programs keep alpha there, and most ignore it.
        if (((setInAny ^ setInAll) & ~(masks[0] | masks[1] | masks[2] | masks[3])) != 0)
            leftOut.insert("the spare bits of each pixel, which may be alpha");
        return pixels;
    }

    // With the header that can name an alpha channel.
    static Bytes withAlpha(const cv::Mat& bgra)
    {
        const uint64_t start = 14 + 108, length = 4 * bgra.total();
        if (start + length > UINT32_MAX)
            throw std::runtime_error("its format holds 4 GB at most; use .tif");
        const uint64_t planesAndBits = 32 << 16 | 1, srgb = 0x73524742;
        Bytes bytes = "BM";
        for (const uint64_t word : std::initializer_list<uint64_t>{
                 start + length, 0, start, start - 14, static_cast<uint64_t>(bgra.cols),
                 static_cast<uint64_t>(bgra.rows), planesAndBits, kBitFields, length, 0, 0, 0, 0,
                 0xFF0000, 0xFF00, 0xFF, 0xFF000000, srgb})
            bytes += bytesOfNumber(word, 4, Endian::Little);
        bytes.resize(start);
        for (int y = bgra.rows - 1; y >= 0; --y)
            bytes.append(bgra.ptr<char>(y), 4 * static_cast<size_t>(bgra.cols));
        return bytes;
    }

    // A resolution, or colours other than sRGB.
    bool hasMetadata() const
    {
        const std::string_view space =
            headerSize() >= 108 && bytes_.size() >= 74 ? bytes_.substr(70, 4) : "BGRs";
        const bool isCalibrated = field(70, 4) == 0 && bytes_.find_first_not_of('\0', 74) < 122;
        return !isOs2() && (field(38, 8) != 0 || space == "DEBM" || space == "KNIL" ||
                            (headerSize() >= 108 && isCalibrated));
    }

private:
    static constexpr int kBitFields = 3;

    uint64_t field(size_t at, size_t size) const
    {
        return numberAt(bytes_, at, size, Endian::Little);
    }
    uint64_t pixelsAt() const { return field(10, 4); }
    uint64_t headerSize() const { return field(14, 4); }
    int bits() const { return static_cast<int>(field(isOs2() ? 24 : 28, 2)); }
    int compression() const { return isOs2() ? 0 : static_cast<int>(field(30, 4)); }

    // Of blue, green, red and alpha.
    std::array<uint32_t, 4> fieldMasks() const
    {
        if (compression() != kBitFields)
            return bits() == 16 ? std::array<uint32_t, 4>{0x1F, 0x3E0, 0x7C00, 0}
                                : std::array<uint32_t, 4>{0xFF, 0xFF00, 0xFF0000, 0};
        const auto maskAt = [&](size_t at) { return static_cast<uint32_t>(field(at, 4)); };
        const std::array masks = {maskAt(62), maskAt(58), maskAt(54),
                                  headerSize() >= 56 ? maskAt(66) : 0};
        for (int c = 0; c < (masks[3] != 0 ? 4 : 3); ++c)
            if (const uint32_t lowest = masks[c] & (~masks[c] + 1);
                lowest == 0 || masks[c] / lowest > 255)
                throw unsupported("a BMP with a channel of no bits, or of more than 8");
        return masks;
    }

    std::string_view bytes_;
};

#endif
