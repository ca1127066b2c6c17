// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "descriptions.hpp"
#include "tiff.hpp"

namespace {

// From CIE XYZ to the primaries of sRGB, both in reverse order as a page has them.
const cv::Matx33d kZyxToBgr(1.057311, -0.204043, 0.055648, 0.041556, 1.875991, -0.969256, -0.498535,
                            -1.53715, 3.240479);

// Files that look like TIFF, but keep pixels or meaning where only their makers' programs look.
void refuseDialects(const Tags& tags)
{
    for (const auto& [code, dialect] :
         {std::pair(33629, "a MetaMorph stack"), std::pair(34412, "a Zeiss LSM file"),
          std::pair(50706, "a raw photograph"), std::pair(33422, "a raw photograph"),
          std::pair(65420, "a Hamamatsu slide")})
        if (tags.count(code) > 0)
            throw std::runtime_error(std::string("it is ") + dialect +
                                     ", which cannot be read whole; export it as plain TIFF");
}

SampleType sampleTypeOf(const TiffFile& file)
{
    const int format = file.field<uint16_t>(TIFFTAG_SAMPLEFORMAT, SAMPLEFORMAT_UINT);
    if (format > SAMPLEFORMAT_VOID)
        throw std::runtime_error("it has complex values, which the filter does not take");
    const SampleType type = {format == SAMPLEFORMAT_IEEEFP ? SampleType::Float
                             : format == SAMPLEFORMAT_INT  ? SampleType::Signed
                                                           : SampleType::Unsigned,
                             file.field<uint16_t>(TIFFTAG_BITSPERSAMPLE, 1)};
    const int least = type.kind == SampleType::Float ? 16 : 8;
    const bool isWhole = type.bits >= least && std::set{8, 16, 32, 64}.count(type.bits) > 0;
    if (!isWhole && !(type.kind == SampleType::Unsigned && type.bits >= 1 && type.bits < 16))
        throw std::runtime_error("its values are " + type.name() + ", which is not supported");
    return type;
}

Colour colourOf(int photometric)
{
    switch (photometric)
    {
    case PHOTOMETRIC_MINISWHITE:
        return Colour::WhiteIsZero;
    case PHOTOMETRIC_MINISBLACK:
    case PHOTOMETRIC_PALETTE:
    case PHOTOMETRIC_MASK:
    case PHOTOMETRIC_LOGL:
        return Colour::Gray;
    case PHOTOMETRIC_RGB:
    case PHOTOMETRIC_YCBCR:
    case PHOTOMETRIC_LOGLUV:
        return Colour::Bgr;
    case PHOTOMETRIC_SEPARATED:
        return Colour::Inks;
    case PHOTOMETRIC_CIELAB:
    case PHOTOMETRIC_ICCLAB:
        return Colour::Lab;
    default:
        throw std::runtime_error(
            cv::format("its photometric interpretation, %d, is not supported", photometric));
    }
}

TiffLayout layoutOf(const TiffFile& file, int channels)
{
    TiffLayout layout;
    layout.bigEndian = TIFFIsBigEndian(file) != 0;
    layout.subfileType = file.field(TIFFTAG_SUBFILETYPE, 0U);
    layout.photometric = file.field<uint16_t>(
        TIFFTAG_PHOTOMETRIC, channels >= 3 ? PHOTOMETRIC_RGB : PHOTOMETRIC_MINISBLACK);
    layout.compression = file.field<uint16_t>(TIFFTAG_COMPRESSION, COMPRESSION_NONE);
    if (TIFFIsCODECConfigured(layout.compression) == 0)
        throw unsupported(
            cv::format("libtiff does not read its compression, %d", layout.compression));
    // Without a codec that takes it, the predictor is a tag like any other.
    if (const TIFFField* field = TIFFFindField(file, TIFFTAG_PREDICTOR, TIFF_ANY);
        field != nullptr && TIFFFieldPassCount(field) == 0)
        layout.predictor = file.field<uint16_t>(TIFFTAG_PREDICTOR, PREDICTOR_NONE);
    layout.planar = file.field<uint16_t>(TIFFTAG_PLANARCONFIG, 0) == PLANARCONFIG_SEPARATE;
    if (TIFFIsTiled(file) != 0)
        layout.tile =
            cv::Size(file.field(TIFFTAG_TILEWIDTH, 0U), file.field(TIFFTAG_TILELENGTH, 0U));
    uint16_t count = 0;
    if (const uint16_t* kinds = nullptr;
        TIFFGetField(file, TIFFTAG_EXTRASAMPLES, &count, &kinds) != 0)
        layout.extraSamples.assign(kinds, kinds + count);
    // OpenCV writes RGBA without saying what the fourth sample is.
    if (layout.photometric == PHOTOMETRIC_RGB && channels == 4 &&
        (count == 0 || TiffFile::warnedOf("ExtraSamples doesn't match")))
        layout.extraSamples = {EXTRASAMPLE_UNASSALPHA};
    return layout;
}

void readBlocks(const TiffFile& file, Page& page)
{
    uint32_t index = 0;
    for (const TiffBlock& block : blocksOf(file, page))
    {
        const int channels = static_cast<int>(block.channels.size());
        const int count = block.size.width * channels;
        cv::Mat bytes, values;
        // GDAL leaves out a block that has no data.
        int failed = 0;
        if (TIFFGetStrileByteCountWithErr(file, index, &failed) == 0 && failed == 0 &&
            TIFFGetStrileOffset(file, index) == 0)
            values = cv::Mat(block.size.height, count, page.pixels.depth(),
                             page.metadata.noData.value_or(0) * page.stored.scale());
        else
        {
            // Some codecs leave a part of the block unwritten, and report success.
            bytes = cv::Mat::zeros(block.size.height,
                                   static_cast<int>((int64_t{count} * page.stored.bits + 7) / 8),
                                   CV_8U);
            const auto size = static_cast<tmsize_t>(bytes.total());
            const auto read = TIFFIsTiled(file) != 0 ? TIFFReadEncodedTile : TIFFReadEncodedStrip;
            file.check(TIFFGetStrileOffset(file, index) != 0 &&
                       read(file, index, bytes.data, size) == size);
            values = unpackSamples(bytes, count, page.stored);
        }
        std::vector<int> pairs;
        for (int i = 0; i < channels; ++i)
            pairs.insert(pairs.end(), {i, block.channels[i]});
        const cv::Mat from = values.reshape(channels)(cv::Rect({}, block.area.size()));
        cv::Mat to = page.pixels(block.area);
        cv::mixChannels(&from, 1, &to, 1, pairs.data(), channels);
        ++index;
    }
}

// libtiff undoes the subsampling, and converts to RGB.
void readYCbCr(const TiffFile& file, Page& page)
{
    if (page.pixels.type() != CV_8UC3)
        throw unsupported("YCbCr of other than three bytes");
    cv::Mat_<int> packed(page.pixels.size());
    file.check(TIFFReadRGBAImageOriented(file, packed.cols, packed.rows, packed.ptr<uint32_t>(),
                                         page.metadata.orientation, 1) != 0);
    std::transform(packed.begin(), packed.end(), page.pixels.begin<cv::Vec3b>(), [](uint32_t rgb) {
        return cv::Vec3b(TIFFGetB(rgb), TIFFGetG(rgb), TIFFGetR(rgb));
    });
}

void readPixels(const TiffFile& file, Page& page, TiffLayout& layout, Document& document)
{
    TiffFile::forgetMessages();
    if (layout.photometric == PHOTOMETRIC_YCBCR)
        readYCbCr(file, page);
    else
        readBlocks(file, page);
    file.check(!TiffFile::hasErred());
    for (const char* words : {"remature", "Corrupt JPEG data: bad", "Corrupt JPEG data: found",
                              "Line length mismatch", "Improper JPEG strip"})
        if (TiffFile::warnedOf(words))
            throw damaged("its compressed pixels end early or make no sense");

    if (layout.photometric == PHOTOMETRIC_LOGLUV)
        cv::transform(page.pixels.clone(), page.pixels, kZyxToBgr);
    if (layout.photometric == PHOTOMETRIC_CIELAB)
        page.pixels = withChromaSignFlipped(page.pixels);
    // ImageJ's palette only colours the display of a measurement. Only its first page is described.
    if (layout.photometric == PHOTOMETRIC_PALETTE &&
        !isImageJ(stackDescription(document.pages.empty() ? page : document.pages[0])))
    {
        expandPalette(file, page);
        document.leftOut.insert("the palette");
        dropDescriptionOfShape(page, document.leftOut);
    }
    if (page.colour == Colour::Bgr)
        layout.photometric = PHOTOMETRIC_RGB;
    if (layout.photometric == PHOTOMETRIC_LOGL)
        layout.photometric = PHOTOMETRIC_MINISBLACK;
}

class TiffReader
{
public:
    TiffReader(std::string path, PixelLimit limit) : path_(std::move(path)), limit_(limit) {}

    Document read()
    {
        const TiffFile file(path_, "rm");
        readChain(file, [&] {
            uint16_t count = 0;
            const uint64_t* first = nullptr;
            TIFFGetField(file, TIFFTAG_SUBIFD, &count, &first);
            readPage(file, false);
            for (const uint64_t offset : std::vector(first, first + count))
                readSubdirectories(offset);
        });
        checkAllPagesAreListed(document_);
        return std::move(document_);
    }

private:
    // Reads the present directory and those that follow it, each only once.
    template <typename ReadOne>
    void readChain(const TiffFile& file, ReadOne readOne)
    {
        while (visited_.insert(TIFFCurrentDirOffset(file)).second)
        {
            readOne();
            if (TIFFLastDirectory(file) != 0)
                break;
            TiffFile::forgetMessages();
            file.check(TIFFReadDirectory(file) != 0);
        }
    }

    // Each excursion opens the file anew, as libtiff loses its place otherwise.
    void readSubdirectories(uint64_t offset)
    {
        const TiffFile file(path_, "rm");
        TiffFile::forgetMessages();
        file.check(TIFFSetSubDirectory(file, offset) != 0);
        readChain(file, [&] {
            uint16_t count = 0;
            if (const uint64_t* first = nullptr;
                TIFFGetField(file, TIFFTAG_SUBIFD, &count, &first) != 0)
                throw std::runtime_error("it has SubIFDs within SubIFDs, which is not supported");
            readPage(file, true);
        });
    }

    void readPage(const TiffFile& file, bool isSubdirectory)
    {
        if (TiffFile::warnedOf("IO error"))
            throw damaged("a tag lies past its end");
        const int channels = file.field<uint16_t>(TIFFTAG_SAMPLESPERPIXEL, 1);
        const uint32_t width = file.field(TIFFTAG_IMAGEWIDTH, 0U);
        const uint32_t height = file.field(TIFFTAG_IMAGELENGTH, 0U);
        limit_.claim(width, height, channels);
        PixelLimit().claim(file.field(TIFFTAG_TILEWIDTH, 0U), file.field(TIFFTAG_TILELENGTH, 0U),
                           channels);
        if (TiffFile::warnedOf("count for \"Strip") || TiffFile::warnedOf("count for \"Tile") ||
            (TIFFIsTiled(file) != 0 ? TIFFNumberOfTiles(file) : TIFFNumberOfStrips(file)) >
                std::filesystem::file_size(pathOf(path_)))
            throw damaged("it does not list all of its strips or tiles");
        if (file.field(TIFFTAG_IMAGEDEPTH, 1U) > 1)
            throw std::runtime_error("it has slices within one page; save them as pages");

        Page page;
        page.metadata = readMetadata(file, structure_, document_);
        refuseDialects(page.metadata.tags);
        TiffLayout layout = layoutOf(file, channels);
        layout.bigTiff = contains(header_, "+");
        layout.isSubdirectory = isSubdirectory;
        if (layout.photometric == PHOTOMETRIC_LOGLUV || layout.photometric == PHOTOMETRIC_LOGL)
            file.set(TIFFTAG_SGILOGDATAFMT, SGILOGDATAFMT_FLOAT);
        page.stored = sampleTypeOf(file);
        page.colour = colourOf(layout.photometric);
        const int extras = static_cast<int>(layout.extraSamples.size());
        file.check(width > 0 && height > 0 &&
                   (page.colour == Colour::Inks || channels >= page.colourChannels()));
        if (page.colour == Colour::Lab &&
            !std::set<std::string>{"uint8", "uint16"}.count(page.stored.name()))
            throw std::runtime_error("it has Lab in " + page.stored.name() +
                                     ", which is not supported");
        for (int i = extras - 1; i >= 0; --i)
            if (layout.extraSamples[i] != EXTRASAMPLE_UNSPECIFIED)
            {
                page.alpha = channels - extras + i;
                page.premultiplied = layout.extraSamples[i] == EXTRASAMPLE_ASSOCALPHA;
            }

        page.pixels.create(cv::Size(width, height), CV_MAKETYPE(page.stored.depth(), channels));
        readPixels(file, page, layout, document_);
        assignRole(page, layout);
        page.native = layout;
        document_.pages.push_back(std::move(page));
    }

    void assignRole(Page& page, const TiffLayout& layout)
    {
        const bool isReduced =
            ((layout.subfileType & FILETYPE_REDUCEDIMAGE) != 0 || layout.isSubdirectory) &&
            lastImage_ >= 0 && page.pixels.total() < document_.pages[lastImage_].pixels.total();
        if (lastImage_ >= 0 &&
            ((layout.subfileType & FILETYPE_MASK) != 0 || layout.photometric == PHOTOMETRIC_MASK))
            page.role = Role::Mask;
        else if (isReduced)
        {
            page.role = Role::Overview;
            // After several images in a row, nothing says which of them an overview shows.
            page.original = layout.isSubdirectory || !lastImageFollowsAnother_ ? lastImage_ : -1;
        }
        else
        {
            const int index = static_cast<int>(document_.pages.size());
            lastImageFollowsAnother_ = index > 0 && lastImage_ == index - 1;
            lastImage_ = index;
        }
    }

    std::string path_;
    Bytes header_ = readBytes(path_, 4);
    std::fstream stream_{path_, std::ios::in | std::ios::binary};
    TiffStructure structure_{stream_};
    PixelLimit limit_;
    Document document_;
    std::set<uint64_t> visited_;
    int lastImage_ = -1;
    bool lastImageFollowsAnother_ = false;
};

} // namespace

Document readTiff(const std::string& path, PixelLimit limit)
{
    return TiffReader(path, limit).read();
}
