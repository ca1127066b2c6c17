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
        isImageJ(stackDescription(document.pages[0])))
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
    const std::string path = output.draftPath();
    const TiffFile file(path,
                        std::string(layouts[0].bigEndian ? "wb" : "wl") + (bigTiff ? "8" : ""));

    // libtiff writes the pixels, and a directory with their layout. Each gets a twin with all tags.
    std::fstream stream(path, std::ios::in | std::ios::out | std::ios::binary);
    if (!stream)
        throw systemError();
    TiffStructure structure(stream);
    uint64_t libtiffLink = structure.firstLink();
    const auto writePage = [&](size_t index) {
        const Page& page = document.pages[index];
        setLayout(file, page, layouts[index]);
        setCompression(file, page, layouts[index], document);
        writeBlocks(file, page, layouts[index]);
        file.check(TIFFWriteDirectory(file) != 0);
        TiffDirectory layout = structure.read(structure.follow(libtiffLink));
        file.check(layout.isWhole);
        libtiffLink = layout.link;
        layout.tags.merge(writeMetadata(structure, page.metadata));
        return layout.tags;
    };
    std::vector<TiffDirectory> chain;
    for (size_t i = 0; i < layouts.size();)
    {
        Tags tags = writePage(i++);
        std::vector<uint64_t> subdirectories;
        while (i < layouts.size() && layouts[i].isSubdirectory)
            subdirectories.push_back(structure.append(writePage(i++)).offset);
        if (!subdirectories.empty())
            setTag(tags, TIFFTAG_SUBIFD, structure.pointerTo(subdirectories));
        chain.push_back(structure.append(tags));
    }
    // Only now, as libtiff follows its own links from the header for as long as it writes.
    for (size_t i = 0; i < chain.size(); ++i)
        structure.setLink(i == 0 ? structure.firstLink() : chain[i - 1].link, chain[i].offset);
}
