// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "exif.hpp"
#include "format.hpp"
#include "long_jump.hpp"

#include <png.h>

namespace {

using namespace std::string_literals;

const char* const kXmpKey = "XML:com.adobe.xmp";

// libpng hands these over as they are.
const Bytes kRawChunks =
    "acTL\0cHRM\0cICP\0cLLI\0eXIf\0gAMA\0mDCV\0oFFs\0pCAL\0sCAL\0sPLT\0sRGB\0sTER\0tIME\0"s;

struct Text
{
    int compression;
    std::string key, text, language, translatedKey;
};

struct PngExtras
{
    std::vector<std::pair<std::string, Bytes>> chunks;
    std::vector<Text> texts;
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
            static_cast<Png*>(png_get_io_ptr(state))->bytes.append(from, from + size);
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
        png_set_user_limits(png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
        png_set_chunk_malloc_max(png, 1 << 28);
        png_set_benign_errors(png, 1);
        png_set_option(png, PNG_SKIP_sRGB_CHECK_PROFILE, PNG_OPTION_ON);
        png_set_keep_unknown_chunks(png, PNG_HANDLE_CHUNK_ALWAYS, nullptr, 0);
        png_set_keep_unknown_chunks(png, PNG_HANDLE_CHUNK_ALWAYS, bytesOf(kRawChunks),
                                    static_cast<int>(kRawChunks.size() / 5));
    }

    static void fail(png_structp state, const char* message)
    {
        static_cast<Png*>(png_get_error_ptr(state))->jump_.fail(message);
    }

    static void warn(png_structp state, const char* message)
    {
        static_cast<Png*>(png_get_error_ptr(state))->warnings.emplace_back(message);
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

void readChunks(const Png& file, Document& document, Metadata& metadata, PngExtras& extras)
{
    png_unknown_chunkp chunks = nullptr;
    const int count = png_get_unknown_chunks(file.png, file.info, &chunks);
    for (const png_unknown_chunk& chunk : std::vector(chunks, chunks + count))
    {
        const std::string name = bytesAt(chunk.name, 4);
        const bool isSafeToCopy = std::islower(chunk.name[3]) != 0 || contains(kRawChunks, name);
        if (name == "acTL" || name == "fdAT")
            throw std::runtime_error(
                "it is an animated PNG, whose frames cannot be kept; save them "
                "as a TIFF or a WebP");
        if (name == "eXIf")
            adoptExif(bytesAt(chunk.data, chunk.size), metadata);
        else if (isSafeToCopy)
        {
            extras.chunks.emplace_back(name, bytesAt(chunk.data, chunk.size));
            document.nativeOnly.insert("the " + name + " chunk");
        }
        else if (name != "iDOT") // an index of the compressed rows
            document.leftOut.insert("the " + name + " chunk");
    }

    png_textp texts = nullptr;
    const int textCount = png_get_text(file.png, file.info, &texts, nullptr);
    const auto orEmpty = [](const char* text) { return text != nullptr ? text : ""; };
    for (const png_text& text : std::vector(texts, texts + textCount))
        if (std::strcmp(text.key, kXmpKey) == 0)
            metadata.xmp = text.text;
        else
        {
            extras.texts.push_back({text.compression, text.key, orEmpty(text.text),
                                    orEmpty(text.lang), orEmpty(text.lang_key)});
            document.nativeOnly.insert("the text chunks");
        }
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
        document.leftOut.insert("the palette");
    if (png_color_16p key = nullptr;
        !hasPalette && png_get_tRNS(file.png, file.info, nullptr, &kind, &key) != 0)
        extras.key = *key;
    if (png_color_16p background = nullptr; png_get_bKGD(file.png, file.info, &background) != 0)
    {
        extras.background = *background;
        document.nativeOnly.insert("the bKGD chunk");
    }
    if (png_color_8p bits = nullptr; !hasPalette && png_get_sBIT(file.png, file.info, &bits) != 0)
    {
        extras.significantBits = *bits;
        document.nativeOnly.insert("the sBIT chunk");
    }
    extras.interlace = png_get_interlace_type(file.png, file.info);
}

Document readPng(const std::string& path, PixelLimit limit)
{
    Png file(readBytes(path));
    file.call([&] { png_read_info(file.png, file.info); });
    const cv::Size size(png_get_image_width(file.png, file.info),
                        png_get_image_height(file.png, file.info));
    limit.claim(size.width, size.height);
    const int bits = png_get_bit_depth(file.png, file.info);
    const bool isGray = png_get_color_type(file.png, file.info) == PNG_COLOR_TYPE_GRAY;
    Document document;
    Metadata metadata;
    PngExtras extras;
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
    readChunks(file, document, metadata, extras);
    for (const std::string& warning : file.warnings)
        if (startsWith(warning, "IDAT: incorrect"))
            throw damaged(warning);
        else if (warning.find(": ") == 4 && !startsWith(warning, "IDAT") &&
                 (metadata.icc.empty() || !startsWith(warning, "iCCP")))
            document.leftOut.insert("a malformed " + warning.substr(0, 4) + " chunk");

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

void writeMetadata(Png& file, const Metadata& metadata, PngExtras& extras)
{
    if (!metadata.exif.empty())
        extras.chunks.emplace_back("eXIf", metadata.exif);
    std::vector<png_unknown_chunk> chunks;
    for (auto& [name, data] : extras.chunks)
    {
        chunks.push_back(
            {{}, reinterpret_cast<png_bytep>(data.data()), data.size(), PNG_HAVE_IHDR});
        name.copy(reinterpret_cast<char*>(chunks.back().name), sizeof chunks.back().name - 1);
    }
    if (!metadata.xmp.empty())
        extras.texts.push_back({PNG_ITXT_COMPRESSION_NONE, kXmpKey, metadata.xmp, "", ""});
    std::vector<png_text> texts;
    texts.reserve(extras.texts.size());
    for (Text& text : extras.texts)
        texts.push_back({text.compression, text.key.data(), text.text.data(), 0, 0,
                         text.language.data(), text.translatedKey.data()});

    file.call([&] {
        png_set_unknown_chunks(file.png, file.info, chunks.data(), static_cast<int>(chunks.size()));
        png_set_text(file.png, file.info, texts.data(), static_cast<int>(texts.size()));
        if (!metadata.icc.empty())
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
    cv::Mat levels;
    page.pixels.convertTo(levels, -1, 1 / page.stored.scale());
    if (extras.key)
    {
        // Upsampling makes edges that are half transparent, which a key cannot say.
        const cv::Mat alpha = channelOf(page.pixels, page.alpha);
        if (page.stored.bits >= 8 &&
            cv::countNonZero((alpha > 0) & (alpha < page.stored.full())) > 0)
            extras.key.reset(), extras.significantBits.reset();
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
    writeMetadata(file, page.metadata, extras);
    if (!page.metadata.icc.empty() && png_get_valid(file.png, file.info, PNG_INFO_iCCP) == 0)
        document.leftOut.insert("the ICC profile");
    std::vector<png_bytep> rows = rowsOf(levels);
    file.call([&] {
        // At zlib's default level, writing takes many times as long as filtering.
        png_set_compression_level(file.png, 2);
        png_write_info(file.png, file.info);
        png_set_packing(file.png);
        file.useOrderOfPage();
        png_write_image(file.png, rows.data());
        png_write_end(file.png, nullptr);
    });
    output.draft(file.bytes);
}

} // namespace

const FileFormat kPng = {{".png"},
                         FileFormat::Alpha | FileFormat::Profile | FileFormat::ExifAndXmp |
                             FileFormat::Density,
                         {CV_8U, CV_16U},
                         isPng,
                         readPng,
                         writePng};
