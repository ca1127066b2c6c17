// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "chunks.hpp"
#include "exif.hpp"
#include "format.hpp"
#include "long_jump.hpp"

#include <png.h>

namespace {

const char* const kXmpKey = "XML:com.adobe.xmp";

// libpng reads and writes these. It never sees the others, so none of its limits drops one.
const std::set<std::string_view> kOfPixels = {"IHDR", "PLTE", "IDAT", "IEND"};
const std::set<std::string_view> kInterpreted = {"bKGD", "iCCP", "pHYs", "sBIT", "tRNS"};
// These stay true of the smoothed pixels, though their names do not mark them as safe to copy.
const std::set<std::string_view> kStillTrue = {"cHRM", "cICP", "cLLI", "gAMA", "mDCV", "pCAL",
                                               "sCAL", "sPLT", "sRGB", "sTER", "tIME"};

struct PngExtras
{
    Bytes chunksBeforePixels, chunksAfterPixels, trailer;
    std::multiset<std::string> names;            // of the chunks that the output should have too
    std::optional<png_color_16> key, background; // the key is the one transparent colour
    std::optional<png_color_8> significantBits;
    std::string profileName = "ICC profile";
    int interlace = PNG_INTERLACE_NONE;
};

// The state of libpng, for reading `bytes` or for writing them.
class Png
{
public:
    explicit Png(Bytes toRead) : bytes(std::move(toRead)), reading_(true)
    {
        png = png_create_read_struct(PNG_LIBPNG_VER_STRING, this, fail, warn);
        png_set_read_fn(png, this, [](png_structp state, png_bytep to, size_t size) {
            Png& self = *static_cast<Png*>(png_get_io_ptr(state));
            if (self.bytes.copy(reinterpret_cast<char*>(to), size, self.position_) < size)
                png_error(state, "it ends early");
            self.position_ += size;
        });
        prepare();
    }

    Png() : reading_(false)
    {
        png = png_create_write_struct(PNG_LIBPNG_VER_STRING, this, fail, warn);
        const auto append = [](png_structp state, png_bytep from, size_t size) {
            record(state, [&](Png& self) { self.bytes.append(from, from + size); });
        };
        png_set_write_fn(png, this, append, [](png_structp) {});
        prepare();
    }

    Png(const Png&) = delete;
    Png& operator=(const Png&) = delete;

    ~Png()
    {
        if (reading_)
            png_destroy_read_struct(&png, &info, nullptr);
        else
            png_destroy_write_struct(&png, &info);
    }

    template <typename Calls>
    void call(Calls calls)
    {
        if (!jump_.survives(calls))
            throw reading_ ? damaged(jump_.message) : std::runtime_error(jump_.message);
    }

    // A page has its colours as BGR, and its values in the CPU's byte order.
    void useOrderOfPage() const
    {
        png_set_bgr(png);
        const uint16_t one = 1;
        if (*reinterpret_cast<const uchar*>(&one) == 1)
            png_set_swap(png);
    }

    png_structp png = nullptr;
    png_infop info = nullptr;
    Bytes bytes;
    std::vector<std::string> warnings;

private:
    void prepare()
    {
        info = png_create_info_struct(png);
        if (info == nullptr)
            throw std::bad_alloc();
        png_set_user_limits(png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
        png_set_chunk_malloc_max(png, 1 << 28);
        png_set_benign_errors(png, 1);
        png_set_option(png, PNG_SKIP_sRGB_CHECK_PROFILE, PNG_OPTION_ON);
    }

    // libpng is C, so no exception may leave a callback.
    template <typename Store>
    static void record(png_structp state, Store store)
    {
        bool isStored = true;
        try
        {
            store(*static_cast<Png*>(png_get_error_ptr(state)));
        }
        catch (const std::exception&)
        {
            isStored = false;
        }
        if (!isStored)
            png_error(state, "there is not enough memory");
    }

    static void fail(png_structp state, const char* message)
    {
        static_cast<Png*>(png_get_error_ptr(state))->jump_.fail(message);
    }

    static void warn(png_structp state, const char* message)
    {
        record(state, [&](Png& self) { self.warnings.emplace_back(message); });
    }

    bool reading_;
    size_t position_ = 0;
    LongJump jump_;
};

std::vector<png_bytep> rowsOf(cv::Mat& pixels)
{
    std::vector<png_bytep> rows(pixels.rows);
    for (int y = 0; y < pixels.rows; ++y)
        rows[y] = pixels.ptr(y);
    return rows;
}

// Sets aside the chunks that are copied as they are. Returns a file of those that libpng reads.
Bytes sortChunks(const Bytes& bytes, Document& document, Metadata& metadata, PngExtras& extras)
{
    const Chunks chunks = pngChunks(bytes);
    Bytes forLibpng = bytes.substr(0, 8);
    forLibpng.reserve(bytes.size());
    bool isPastPixels = false, hasXmp = false;
    for (const auto& [name, data, whole] : chunks.list)
    {
        if (name == "acTL" || name == "fdAT")
            throw std::runtime_error(
                "it is an animated PNG, whose frames cannot be kept; save them "
                "as a TIFF or a WebP");
        isPastPixels = isPastPixels || name == "IDAT";
        const bool isText = name == "tEXt" || name == "zTXt" || name == "iTXt";
        const bool isXmp = isText && !hasXmp && data.substr(0, data.find('\0')) == kXmpKey;
        hasXmp = hasXmp || isXmp;
        // A small first letter says that a reader may do without a chunk, and a last one that it may copy it.
        const auto isSmall = [](char letter) { return letter >= 'a' && letter <= 'z'; };
        if (name == "PLTE")
            document.leftOut.insert("the palette");
        if (kInterpreted.count(name) > 0)
            extras.names.emplace(name);
        if (kOfPixels.count(name) + kInterpreted.count(name) > 0 || isXmp || !isSmall(name[0]))
            forLibpng += whole;
        else if (name == "eXIf" && metadata.exif.empty())
            adoptExif(Bytes(data), metadata);
        else if (isSmall(name[3]) || kStillTrue.count(name) > 0)
        {
            (isPastPixels ? extras.chunksAfterPixels : extras.chunksBeforePixels) += whole;
            document.nativeOnly.insert(isText ? "the text chunks" : nameOfChunk(name));
        }
        else if (name != "iDOT") // an index of the compressed rows
            document.leftOut.insert(nameOfChunk(name));
    }
    extras.trailer = chunks.rest;
    noteTrailer(extras.trailer, document.nativeOnly);
    return forLibpng;
}

// Of the chunks that libpng interprets. Reading the pixels would change some of them.
void readHeader(const Png& file, Document& document, Metadata& metadata, PngExtras& extras)
{
    char* name = nullptr;
    png_bytep profile = nullptr;
    png_uint_32 size = 0, x = 0, y = 0;
    int kind = 0;
    if (png_get_iCCP(file.png, file.info, &name, &kind, &profile, &size) != 0)
    {
        metadata.icc = bytesAt(profile, size);
        extras.profileName = name;
    }
    if (png_get_pHYs(file.png, file.info, &x, &y, &kind) != 0)
        metadata.resolution = kind == PNG_RESOLUTION_METER
                                  ? Resolution{{x / 100.0, y / 100.0}, Resolution::Centimetre}
                                  : Resolution{cv::Point2d(x, y), Resolution::AspectOnly};
    const bool hasPalette = png_get_color_type(file.png, file.info) == PNG_COLOR_TYPE_PALETTE;
    if (hasPalette)
        extras.names.erase("tRNS"); // it becomes alpha
    if (png_color_16p key = nullptr;
        !hasPalette && png_get_tRNS(file.png, file.info, nullptr, &kind, &key) != 0)
    {
        // Readers ignore the bits of a key that the pixels lack, but libpng would not write them.
        const int white = (1 << png_get_bit_depth(file.png, file.info)) - 1;
        extras.key = *key;
        for (auto level :
             {&png_color_16::gray, &png_color_16::red, &png_color_16::green, &png_color_16::blue})
            *extras.key.*level &= white;
    }
    if (png_color_16p background = nullptr; png_get_bKGD(file.png, file.info, &background) != 0)
    {
        extras.background = *background;
        document.nativeOnly.insert("the bKGD chunk");
    }
    if (png_color_8p bits = nullptr; png_get_sBIT(file.png, file.info, &bits) != 0)
    {
        extras.significantBits = *bits;
        if (hasPalette)
            extras.significantBits->alpha = 8;
        document.nativeOnly.insert("the sBIT chunk");
    }
    extras.interlace = png_get_interlace_type(file.png, file.info);
}

Document readPng(const std::string& path, PixelLimit limit)
{
    Document document;
    Metadata metadata;
    PngExtras extras;
    Png file(sortChunks(readBytes(path), document, metadata, extras));
    file.call([&] { png_read_info(file.png, file.info); });
    const cv::Size size(png_get_image_width(file.png, file.info),
                        png_get_image_height(file.png, file.info));
    limit.claim(size.width, size.height);
    const int bits = png_get_bit_depth(file.png, file.info);
    const bool isGray = png_get_color_type(file.png, file.info) == PNG_COLOR_TYPE_GRAY;
    readHeader(file, document, metadata, extras);

    file.call([&] {
        png_set_expand(file.png);
        file.useOrderOfPage();
        png_set_interlace_handling(file.png);
        png_read_update_info(file.png, file.info);
    });
    cv::Mat pixels(size,
                   CV_MAKETYPE(bits == 16 ? CV_16U : CV_8U, png_get_channels(file.png, file.info)));
    std::vector<png_bytep> rows = rowsOf(pixels);
    file.call([&] {
        png_read_image(file.png, rows.data());
        png_read_end(file.png, file.info);
    });
    if (png_textp xmp = nullptr; png_get_text(file.png, file.info, &xmp, nullptr) > 0)
        metadata.xmp = xmp->text;
    for (const std::string& warning : file.warnings)
        if (startsWith(warning, "IDAT: incorrect"))
            throw damaged(warning);
        else if (warning.find(": ") == 4 && !startsWith(warning, "IDAT") &&
                 (metadata.icc.empty() || !startsWith(warning, "iCCP")))
        {
            document.leftOut.insert("a malformed " + warning.substr(0, 4) + " chunk");
            extras.names.erase(warning.substr(0, 4));
        }

    Page& page = document.pages.emplace_back(plainPage(pixels));
    page.stored.bits = isGray ? bits : page.stored.bits;
    page.metadata = std::move(metadata);
    page.native = extras;
    return document;
}

// Puts the key where alpha is zero. An opaque pixel that was smoothed into it moves one level off.
cv::Mat keyed(const cv::Mat& levels, const png_color_16& key)
{
    const bool isGray = levels.channels() == 2;
    const cv::Scalar colour =
        isGray ? cv::Scalar(key.gray) : cv::Scalar(key.blue, key.green, key.red);
    cv::Mat result = withChannels(levels, isGray ? std::vector{0} : std::vector{0, 1, 2});
    cv::Mat equalsKey;
    cv::inRange(result, colour, colour, equalsKey);
    result.setTo(colour + cv::Scalar(colour[0] > 0 ? -1 : 1), equalsKey);
    return result.setTo(colour, channelOf(levels, levels.channels() - 1) == 0);
}

// PNG allows only a profile of the picture's own colours. Newer releases of libpng do not check.
bool suitsPng(const Bytes& profile, bool isColour)
{
    const size_t header = 132, version = 8, space = 16, signature = 36;
    return profile.size() >= header && numberAt(profile, 0, 4, Endian::Big) == profile.size() &&
           (profile[version] < 4 || profile.size() % 4 == 0) &&
           profile.substr(space, 4) == (isColour ? "RGB " : "GRAY") &&
           profile.substr(signature, 4) == "acsp";
}

void writeMetadata(Png& file, const Page& page, PngExtras& extras)
{
    const Metadata& metadata = page.metadata;
    std::string key = kXmpKey, xmp = metadata.xmp;
    const png_text text = {
        PNG_ITXT_COMPRESSION_NONE, key.data(), xmp.data(), 0, 0, nullptr, nullptr};
    const bool hasProfile = suitsPng(metadata.icc, page.colour == Colour::Bgr);
    file.call([&] {
        if (!xmp.empty())
            png_set_text(file.png, file.info, &text, 1);
        if (hasProfile)
            png_set_iCCP(file.png, file.info, extras.profileName.c_str(), PNG_COMPRESSION_TYPE_BASE,
                         bytesOf(metadata.icc), metadata.icc.size());
        if (const auto& resolution = metadata.resolution)
        {
            const bool isAspect = resolution->unit == Resolution::AspectOnly;
            const double perMetre = resolution->unit == Resolution::Inch ? 1 / 0.0254 : 100;
            const cv::Point pixels = resolution->pixels * (isAspect ? 1 : perMetre);
            png_set_pHYs(file.png, file.info, pixels.x, pixels.y,
                         isAspect ? PNG_RESOLUTION_UNKNOWN : PNG_RESOLUTION_METER);
        }
        if (extras.key)
            png_set_tRNS(file.png, file.info, nullptr, 1, &*extras.key);
        if (extras.background)
            png_set_bKGD(file.png, file.info, &*extras.background);
        if (extras.significantBits)
            png_set_sBIT(file.png, file.info, &*extras.significantBits);
    });
}

void writePng(Document& document, const OutputFile& output)
{
    const Page& page = document.pages.at(0);
    PngExtras extras =
        page.native.has_value() ? std::any_cast<PngExtras>(page.native) : PngExtras();
    cv::Mat levels =
        page.stored.bits < 8 ? cv::Mat(page.pixels / page.stored.scale()) : page.pixels;
    if (extras.key)
    {
        // Upsampling makes edges that are half transparent, which a key cannot say.
        const cv::Mat alpha = channelOf(page.pixels, page.alpha);
        if (page.stored.bits >= 8 &&
            cv::countNonZero((alpha > 0) & (alpha < page.stored.full())) > 0)
            extras.key.reset(), extras.significantBits.reset(), extras.names.erase("tRNS");
        else
            levels = keyed(levels, *extras.key);
    }
    const int colourType = (levels.channels() >= 3 ? PNG_COLOR_MASK_COLOR : 0) |
                           (levels.channels() % 2 == 0 ? PNG_COLOR_MASK_ALPHA : 0);

    Png file;
    file.call([&] {
        png_set_IHDR(file.png, file.info, levels.cols, levels.rows, page.stored.bits, colourType,
                     extras.interlace, PNG_COMPRESSION_TYPE_BASE, PNG_FILTER_TYPE_BASE);
    });
    writeMetadata(file, page, extras);
    if (!page.metadata.icc.empty() && png_get_valid(file.png, file.info, PNG_INFO_iCCP) == 0)
        document.leftOut.insert("the ICC profile");
    std::vector<png_bytep> rows = rowsOf(levels);
    file.call([&] {
        // At zlib's default level, writing takes many times as long as filtering.
        png_set_compression_level(file.png, 2);
        png_write_info(file.png, file.info);
        if (const Bytes& exif = page.metadata.exif; !exif.empty())
            png_write_chunk(file.png, bytesOf("eXIf"), bytesOf(exif), exif.size());
    });
    file.bytes += extras.chunksBeforePixels;
    file.call([&] {
        png_set_packing(file.png);
        file.useOrderOfPage();
        png_write_image(file.png, rows.data());
    });
    file.bytes += extras.chunksAfterPixels;
    file.call([&] { png_write_end(file.png, nullptr); });
    noteLostChunks(extras.names, pngChunks(file.bytes), document.leftOut);
    output.draft(file.bytes += extras.trailer);
}

} // namespace

const FileFormat kPng = {{".png"},
                         FileFormat::Alpha | FileFormat::Profile | FileFormat::ExifAndXmp |
                             FileFormat::Density,
                         {CV_8U, CV_16U},
                         isPng,
                         readPng,
                         writePng};
