// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_SAMPLES_FILES_TIFF_HPP
#define OPENCV_FASTBILATERAL_SAMPLES_FILES_TIFF_HPP

// What the reader and the writer of TIFF share.

#include "format.hpp"
#include "tiff_structure.hpp"

#include <tiffio.h>

constexpr unsigned kNoDataTag = 42113;

// An open file, and what libtiff has said about it.
class TiffFile
{
public:
    TiffFile(const std::string& path, const std::string& mode);
    TiffFile(const TiffFile&) = delete;
    TiffFile& operator=(const TiffFile&) = delete;
    ~TiffFile() { TIFFClose(tiff_); }

    operator TIFF*() const { return tiff_; }

    // Throws libtiff's first error.
    void check(bool succeeded) const;
    static void forgetMessages();
    static bool hasErred();
    static bool warnedOf(const char* words);

    template <typename Value>
    Value field(uint32_t code, Value otherwise) const
    {
        TIFFGetField(tiff_, code, &otherwise);
        return otherwise;
    }

    template <typename... Values>
    void set(uint32_t code, Values... values) const
    {
        check(TIFFSetField(tiff_, code, values...) != 0);
    }

private:
    bool writing_;
    TIFF* tiff_ = nullptr;
};

// How a page is laid out in its file. The defaults serve a page from another format.
struct TiffLayout
{
    bool bigTiff = false, bigEndian = false;
    bool isSubdirectory = false;
    uint32_t subfileType = 0;
    uint16_t photometric = PHOTOMETRIC_MINISBLACK;
    uint16_t compression = COMPRESSION_ADOBE_DEFLATE, predictor = PREDICTOR_NONE;
    bool planar = false;
    cv::Size tile; // empty for strips
    std::vector<uint16_t> extraSamples;
};

// A strip or a tile.
struct TiffBlock
{
    cv::Rect area;             // within the page
    cv::Size size;             // as stored: a tile may overhang the page
    std::vector<int> channels; // the page's channel for each of its samples
};

// In the order of their numbers.
std::vector<TiffBlock> blocksOf(const TiffFile& file, const Page& page);

// Between rows of bytes as the file stores them, and rows of values at the type's depth.
// The unpacked values may be a view of the bytes.
cv::Mat unpackSamples(const cv::Mat& bytes, int count, SampleType type);
cv::Mat packSamples(const cv::Mat& values, SampleType type);

// Between CIELAB's signed a and b and the offset ones of a page.
cv::Mat withChromaSignFlipped(const cv::Mat& lab);

// Smoothing makes colours that a palette lacks. An index that means no data becomes transparent.
void expandPalette(const TiffFile& file, Page& page);

// What the present directory says, but for how its pixels are laid out and coded.
Metadata readMetadata(const TiffFile& file, TiffStructure& structure, Document& document);

// The tags of a page's directory beside those of its layout. Writes the directories they point to.
Tags writeMetadata(TiffStructure& structure, const Metadata& metadata);

Document readTiff(const std::string& path, PixelLimit limit);
void writeTiff(Document& document, const OutputFile& output);

#endif
