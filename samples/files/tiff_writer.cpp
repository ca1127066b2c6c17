// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "descriptions.hpp"
#include "tiff.hpp"

namespace {

TiffLayout layoutFor(const Page& page)
{
    TiffLayout layout;
    if (const auto* own = std::any_cast<TiffLayout>(&page.native))
        layout = *own;
    else
    {
        layout.photometric = page.colour == Colour::Bgr    ? PHOTOMETRIC_RGB
                             : page.colour == Colour::Inks ? PHOTOMETRIC_SEPARATED
                                                           : PHOTOMETRIC_MINISBLACK;
        if (page.stored.kind != SampleType::Float && page.stored.bits % 8 == 0)
            layout.predictor = PREDICTOR_HORIZONTAL;
    }
    if (layout.extraSamples.empty() && page.colour != Colour::Inks)
        for (int channel = page.colourChannels(); channel < page.pixels.channels(); ++channel)
            layout.extraSamples.push_back(channel != page.alpha ? EXTRASAMPLE_UNSPECIFIED
                                          : page.premultiplied  ? EXTRASAMPLE_ASSOCALPHA
                                                                : EXTRASAMPLE_UNASSALPHA);
    return layout;
}

void setCompression(const TiffFile& file, const Page& page, const TiffLayout& layout,
                    Document& document)
{
    const std::set<int> predicted = {COMPRESSION_LZW, COMPRESSION_DEFLATE,
                                     COMPRESSION_ADOBE_DEFLATE, COMPRESSION_LZMA, COMPRESSION_ZSTD};
    const std::set<int> bilevel = {COMPRESSION_CCITTRLE, COMPRESSION_CCITTFAX3,
                                   COMPRESSION_CCITTFAX4};
    int compression = layout.compression;
    if (predicted.count(compression) == 0 && compression != COMPRESSION_NONE &&
        compression != COMPRESSION_PACKBITS &&
        (bilevel.count(compression) == 0 || page.stored.bits > 1))
    {
        document.leftOut.insert("the compression, as Deflate is sure to lose nothing");
        compression = COMPRESSION_ADOBE_DEFLATE;
    }
    // ImageJ takes the pages of an uncompressed stack to be adjacent, and libtiff's are not.
    if (compression == COMPRESSION_NONE && document.pages.size() > 1 &&
        isImageJ(document.pages[0].description()))
        compression = COMPRESSION_ADOBE_DEFLATE;
    file.set(TIFFTAG_COMPRESSION, compression);

    // libtiff 4.5 garbles floats that it has to both swap and predict.
    const bool garbles =
        layout.predictor == PREDICTOR_FLOATINGPOINT && TIFFIsByteSwapped(file) != 0;
    if (predicted.count(compression) > 0 && layout.predictor != PREDICTOR_NONE && !garbles)
        file.set(TIFFTAG_PREDICTOR, layout.predictor);
}

void setLayout(const TiffFile& file, const Page& page, const TiffLayout& layout)
{
    if (layout.subfileType != 0)
        file.set(TIFFTAG_SUBFILETYPE, layout.subfileType);
    file.set(TIFFTAG_IMAGEWIDTH, page.pixels.cols);
    file.set(TIFFTAG_IMAGELENGTH, page.pixels.rows);
    file.set(TIFFTAG_SAMPLESPERPIXEL, page.pixels.channels());
    file.set(TIFFTAG_BITSPERSAMPLE, page.stored.bits);
    if (page.stored.kind != SampleType::Unsigned)
        file.set(TIFFTAG_SAMPLEFORMAT,
                 page.stored.kind == SampleType::Float ? SAMPLEFORMAT_IEEEFP : SAMPLEFORMAT_INT);
    file.set(TIFFTAG_PHOTOMETRIC, layout.photometric);
    file.set(TIFFTAG_PLANARCONFIG, layout.planar ? PLANARCONFIG_SEPARATE : PLANARCONFIG_CONTIG);
    if (!layout.extraSamples.empty())
        file.set(TIFFTAG_EXTRASAMPLES, static_cast<int>(layout.extraSamples.size()),
                 layout.extraSamples.data());
    if (layout.tile.empty())
    {
        const tmsize_t stripBytes = 1 << 18;
        const tmsize_t rows = stripBytes / std::max<tmsize_t>(TIFFScanlineSize(file), 1);
        file.set(TIFFTAG_ROWSPERSTRIP, std::clamp(static_cast<int>(rows), 1, page.pixels.rows));
    }
    else
    {
        file.set(TIFFTAG_TILEWIDTH, static_cast<int>(cv::alignSize(layout.tile.width, 16)));
        file.set(TIFFTAG_TILELENGTH, static_cast<int>(cv::alignSize(layout.tile.height, 16)));
    }
}

void setMetadata(const TiffFile& file, const Metadata& metadata, std::set<std::string>& leftOut)
{
    Tags tags = metadata.tags;
    if (!metadata.icc.empty())
        tags[TIFFTAG_ICCPROFILE] = {TIFF_UNDEFINED, metadata.icc, {}};
    if (!metadata.xmp.empty())
        tags[TIFFTAG_XMLPACKET] = {TIFF_BYTE, metadata.xmp, {}};
    writeTags(file, tags, leftOut);
    if (metadata.orientation != 1)
        file.set(TIFFTAG_ORIENTATION, metadata.orientation);
    if (metadata.resolution)
    {
        file.set(TIFFTAG_XRESOLUTION, metadata.resolution->pixels.x);
        file.set(TIFFTAG_YRESOLUTION, metadata.resolution->pixels.y);
        file.set(TIFFTAG_RESOLUTIONUNIT, metadata.resolution->unit);
    }
}

// Returns where the directory is, or 0 if there are no tags.
uint64_t writeDirectory(const TiffFile& file, const Tags& tags, int (*create)(TIFF*),
                        std::set<std::string>& leftOut)
{
    uint64_t offset = 0;
    if (tags.empty())
        return offset;
    TIFFFreeDirectory(file);
    file.check(create(file) == 0);
    writeTags(file, tags, leftOut);
    file.check(TIFFWriteCustomDirectory(file, &offset) != 0);
    TIFFFreeDirectory(file);
    TIFFCreateDirectory(file);
    return offset;
}

void writeBlocks(const TiffFile& file, const Page& page, const TiffLayout& layout)
{
    uint32_t index = 0;
    const cv::Mat pixels =
        layout.photometric == PHOTOMETRIC_CIELAB ? withChromaSignFlipped(page.pixels) : page.pixels;
    for (const TiffBlock& block : blocksOf(file, page))
    {
        cv::Mat values = cv::Mat::zeros(block.size.height,
                                        block.size.width * static_cast<int>(block.channels.size()),
                                        pixels.depth());
        const cv::Mat inside = withChannels(pixels(block.area), block.channels).reshape(1);
        inside.copyTo(values(cv::Rect({}, inside.size())));
        cv::Mat bytes = packSamples(values, page.stored);
        const auto write = layout.tile.empty() ? TIFFWriteEncodedStrip : TIFFWriteEncodedTile;
        file.check(write(file, index++, bytes.data, static_cast<tmsize_t>(bytes.total())) >= 0);
    }
}

} // namespace

void writeTiff(Document& document, const OutputFile& output)
{
    std::vector<TiffLayout> layouts;
    double bytes = 0;
    for (const Page& page : document.pages)
    {
        layouts.push_back(layoutFor(page));
        bytes += page.stored.bits / 8.0 * page.pixels.total() * page.pixels.channels();
    }
    // LZW can make noise half as large again, and plain TIFF ends at 4 GB.
    const bool bigTiff = layouts[0].bigTiff || 1.5 * bytes > 4e9;
    const TiffFile file(output.draftPath(),
                        std::string(layouts[0].bigEndian ? "wb" : "wl") + (bigTiff ? "8" : ""));
    for (size_t i = 0; i < layouts.size(); ++i)
    {
        const Page& page = document.pages[i];
        const uint64_t exif =
            writeDirectory(file, page.metadata.exifTags, TIFFCreateEXIFDirectory, document.leftOut);
        const uint64_t gps =
            writeDirectory(file, page.metadata.gpsTags, TIFFCreateGPSDirectory, document.leftOut);
        setLayout(file, page, layouts[i]);
        setCompression(file, page, layouts[i], document);
        setMetadata(file, page.metadata, document.leftOut);
        if (exif != 0)
            file.set(TIFFTAG_EXIFIFD, exif);
        if (gps != 0)
            file.set(TIFFTAG_GPSIFD, gps);

        // libtiff makes the next so many directories into SubIFDs, and fills in their places.
        std::vector<uint64_t> places;
        for (size_t next = i + 1; next < layouts.size() && layouts[next].isSubdirectory; ++next)
            places.push_back(0);
        if (!places.empty() && !layouts[i].isSubdirectory)
            file.set(TIFFTAG_SUBIFD, static_cast<int>(places.size()), places.data());
        writeBlocks(file, page, layouts[i]);
        file.check(TIFFWriteDirectory(file) != 0);
    }
}
