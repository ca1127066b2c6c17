// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

// OpenCV cannot serve here: it does not say how many bits a value has, and writes no small picture.

#include "chunks.hpp"
#include "format.hpp"

#include <openjpeg.h>

#include <memory>

namespace {

using namespace std::string_literals;

template <typename Object>
using Owner = std::unique_ptr<Object, void (*)(Object*)>;

// From Y, Cb and Cr to the order of a page.
const cv::Matx33d kYccToBgr(1, 1.772, 0, 1, -0.344136, -0.714136, 1, 0, 1.402);

class Codec
{
public:
    explicit Codec(opj_codec_t* codec) : codec_(codec, opj_destroy_codec)
    {
        const auto noteFirst = [](const char* message, void* self) {
            if (auto& error = static_cast<Codec*>(self)->error_; error[0] == '\0')
                std::snprintf(error, sizeof error, "%s", message);
        };
        opj_set_error_handler(codec, noteFirst, this);
    }

    operator opj_codec_t*() const { return codec_.get(); }
    std::string error() const { return {error_, std::strcspn(error_, "\n")}; }

private:
    Owner<opj_codec_t> codec_;
    char error_[256] = {};
};

// The channel of a page that holds a component.
int channelFor(int component, const Page& page)
{
    return page.colour == Colour::Bgr && component < 3 ? 2 - component : component;
}

// Names all but what describes the pixels. Returns the codestream.
std::string_view noteBoxes(std::string_view file, std::set<std::string>& leftOut)
{
    const std::set<std::string_view> ofPixels = {"jP  ", "ftyp", "rreq", "jp2h", "ihdr",
                                                 "bpcc", "colr", "cmap", "cdef", "free"};
    const Chunks outer = jp2Boxes(file);
    std::vector<Chunk> boxes = outer.list;
    for (const Chunk& box : outer.list)
        if (box.name == "jp2h")
            for (const Chunk& inner : jp2Boxes(box.data).list)
                boxes.push_back(inner);
    std::string_view codestream;
    for (const Chunk& box : boxes)
        if (box.name == "jp2c" && !std::exchange(codestream, box.data).empty())
            throw severalFrames();
        else if (box.name != "jp2c" && ofPixels.count(box.name) == 0)
            leftOut.insert(box.name == "pclr"   ? "the palette"
                           : box.name == "res " ? "the resolution"
                                                : nameOfChunk(box.name, "box"));
    noteTrailer(outer.rest, leftOut);
    return codestream;
}

void noteComments(std::string_view codestream, std::set<std::string>& leftOut)
{
    const uint64_t comment = 0xFF64, firstTile = 0xFF90;
    for (size_t at = 2;
         at < codestream.size() && numberAt(codestream, at, 2, Endian::Big) != firstTile;
         at += 2 + numberAt(codestream, at + 2, 2, Endian::Big))
        if (numberAt(codestream, at, 2, Endian::Big) == comment &&
            !startsWith(bytesAfter(codestream, at + 6), "Created by OpenJPEG"))
            leftOut.insert("the comment");
}

Colour colourOf(const opj_image_t& image, const Bytes& profile, bool isBare)
{
    const std::string_view space = bytesAfter(profile, 16).substr(0, 4);
    if (isBare)
        return image.numcomps == 3 || image.numcomps == 4 ? Colour::Bgr : Colour::Gray;
    if (image.color_space == OPJ_CLRSPC_GRAY || space == "GRAY")
        return Colour::Gray;
    if (image.numcomps >= 3 && (image.color_space == OPJ_CLRSPC_SRGB ||
                                image.color_space == OPJ_CLRSPC_SYCC || space == "RGB "))
        return Colour::Bgr;
    throw unsupported("JPEG 2000 in CMYK, or other colours than gray and RGB");
}

Page pageOf(const opj_image_t& image, bool isBare)
{
    const int count = static_cast<int>(image.numcomps);
    const opj_image_comp_t& first = image.comps[0];
    Page page;
    page.stored = {first.sgnd != 0 ? SampleType::Signed : SampleType::Unsigned,
                   static_cast<int>(first.prec)};
    if (first.prec < 1 || first.prec > 16 || (first.sgnd != 0 && first.prec % 8 != 0))
        throw unsupported("JPEG 2000 with values of " + page.stored.name());
    page.metadata.icc = bytesAt(image.icc_profile_buf, image.icc_profile_len);
    page.colour = colourOf(image, page.metadata.icc, isBare);

    std::vector<cv::Mat> planes(count);
    for (int c = 0; c < count; ++c)
    {
        const opj_image_comp_t& component = image.comps[c];
        if (component.dx != 1 || component.dy != 1 || component.prec != first.prec ||
            component.sgnd != first.sgnd)
            throw unsupported("JPEG 2000 with subsampled channels, or ones of different depths");
        if (component.data == nullptr)
            throw damaged("a channel is missing");
        if (component.alpha != 0 && component.alpha != UINT16_MAX)
        {
            if (component.alpha != 1 || page.alpha >= 0 || c < page.colourChannels())
                throw unsupported("JPEG 2000 with other than one plain alpha after the colours");
            page.alpha = c;
        }
        planes[channelFor(c, page)] =
            cv::Mat(cv::Size(component.w, component.h), CV_32S, component.data);
    }
    if (image.color_space == OPJ_CLRSPC_SYCC && page.colour == Colour::Bgr)
    {
        const int middle = first.sgnd != 0 ? 0 : 1 << (first.prec - 1);
        cv::Mat colours;
        cv::merge(std::vector<cv::Mat>{planes[2], planes[1] - middle, planes[0] - middle}, colours);
        cv::transform(colours, colours, kYccToBgr);
        cv::split(cv::min(colours, page.stored.full() / page.stored.scale()), planes.data());
    }
    for (cv::Mat& plane : planes)
        plane.convertTo(plane, page.stored.depth(), page.stored.scale());
    cv::merge(planes, page.pixels);
    return page;
}

Document readJpeg2000(const std::string& path, PixelLimit limit)
{
    const Bytes bytes = readBytes(path);
    const bool isBare = isCodestream(bytes);
    Document document;
    const std::string_view codestream = isBare ? bytes : noteBoxes(bytes, document.leftOut);
    if (!startsWith(codestream, "\xFF\x4F\xFF\x51"))
        throw damaged("it ends early, or has no codestream");
    noteComments(codestream, document.leftOut);
    // OpenJPEG makes room for the tiles as soon as it has read the header.
    const auto field = [&](size_t at, size_t size) {
        return static_cast<double>(numberAt(codestream, at, size, Endian::Big));
    };
    limit.claim(field(8, 4) - field(16, 4), field(12, 4) - field(20, 4),
                static_cast<int>(field(40, 2)));
    if (field(16, 4) + field(20, 4) > 0)
        document.leftOut.insert("the offset of the picture");
    if (const double extensions = 0x4000; field(6, 2) >= extensions)
        throw unsupported("HTJ2K, or another extension of JPEG 2000");

    const Codec codec(opj_create_decompress(isBare ? OPJ_CODEC_J2K : OPJ_CODEC_JP2));
    const Owner<opj_stream_t> stream(opj_stream_create_default_file_stream(path.c_str(), OPJ_TRUE),
                                     opj_stream_destroy);
    opj_dparameters_t parameters;
    opj_set_default_decoder_parameters(&parameters);
    opj_image_t* header = nullptr;
    const bool isOpen = stream && opj_setup_decoder(codec, &parameters) != 0 &&
                        opj_read_header(stream.get(), codec, &header) != 0;
    const Owner<opj_image_t> image(header, opj_image_destroy);
    if (!isOpen || opj_decode(codec, stream.get(), header) == 0 ||
        opj_end_decompress(codec, stream.get()) == 0)
        throw unreadable(codec.error());
    Page& page = document.pages.emplace_back(pageOf(*image, isBare));
    // Most readers take one further channel for alpha. A bare codestream has no way to say so.
    if (const int last = page.colourChannels();
        page.pixels.channels() == last + 1 && image->comps[last].alpha == 0)
    {
        page.alpha = last;
        if (!isBare)
            document.unsmoothed.insert("the last channel, which is taken for alpha");
    }
    return document;
}

Owner<opj_image_t> imageOf(const Page& page)
{
    opj_image_cmptparm_t shape = {};
    shape.dx = shape.dy = 1;
    shape.w = page.pixels.cols;
    shape.h = page.pixels.rows;
    shape.prec = page.stored.bits;
    shape.sgnd = page.stored.kind == SampleType::Signed ? 1 : 0;
    std::vector shapes(page.pixels.channels(), shape);
    Owner<opj_image_t> image(opj_image_create(shapes.size(), shapes.data(), OPJ_CLRSPC_UNSPECIFIED),
                             opj_image_destroy);
    if (!image)
        throw std::bad_alloc();
    image->x1 = shape.w;
    image->y1 = shape.h;
    for (int c = 0; c < page.pixels.channels(); ++c)
        channelOf(page.pixels, channelFor(c, page))
            .convertTo(cv::Mat(page.pixels.size(), CV_32S, image->comps[c].data), CV_32S,
                       1 / page.stored.scale());
    return image;
}

Bytes codestreamWithoutLoss(const Page& page)
{
    opj_cparameters_t parameters;
    opj_set_default_encoder_parameters(&parameters);
    parameters.tcp_numlayers = parameters.cp_disto_alloc = 1;
    parameters.tcp_mct = page.colour == Colour::Bgr ? 1 : 0;
    // Each resolution halves the picture, and the last must keep a pixel.
    while (std::min(page.pixels.cols, page.pixels.rows) < 1 << (parameters.numresolution - 1))
        --parameters.numresolution;

    Bytes bytes;
    const Owner<opj_stream_t> stream(opj_stream_default_create(OPJ_FALSE), opj_stream_destroy);
    if (!stream)
        throw std::bad_alloc();
    opj_stream_set_user_data(stream.get(), &bytes, nullptr);
    opj_stream_set_write_function(stream.get(), [](void* data, OPJ_SIZE_T size, void* to) {
        try
        {
            static_cast<Bytes*>(to)->append(static_cast<const char*>(data), size);
            return size;
        }
        catch (const std::exception&) // OpenJPEG is C
        {
            return static_cast<OPJ_SIZE_T>(-1);
        }
    });
    const Owner<opj_image_t> image = imageOf(page);
    const Codec codec(opj_create_compress(OPJ_CODEC_J2K));
    if (opj_setup_encoder(codec, &parameters, image.get()) == 0 ||
        opj_start_compress(codec, image.get(), stream.get()) == 0 ||
        opj_encode(codec, stream.get()) == 0 || opj_end_compress(codec, stream.get()) == 0)
        throw std::runtime_error("OpenJPEG fails (" + codec.error() + ")");
    return bytes;
}

// What comes before the codestream in a JP2 file. Older releases of OpenJPEG write no profile.
Bytes jp2Header(const Page& page)
{
    const auto number = [](uint64_t value, size_t size) {
        return bytesOfNumber(value, size, Endian::Big);
    };
    const auto box = [&](const char* name, const Bytes& data) {
        return number(8 + data.size(), 4) + name + data;
    };
    const int channels = page.pixels.channels(), srgb = 16, gray = 17;
    const int depth = page.stored.bits - 1 + (page.stored.kind == SampleType::Signed ? 0x80 : 0);
    Bytes boxes = box("ihdr", number(page.pixels.rows, 4) + number(page.pixels.cols, 4) +
                                  number(channels, 2) + number(depth, 1) + "\7\0\0"s);
    boxes += box("colr", page.metadata.icc.empty()
                             ? "\1\0\0"s + number(page.colour == Colour::Bgr ? srgb : gray, 4)
                             : "\2\0\0"s + page.metadata.icc);
    // Each channel has a type, and the colour that it belongs to.
    Bytes meanings = number(channels, 2);
    for (int c = 0; c < channels; ++c)
        meanings += number(c, 2) + (c < page.colourChannels() ? number(c + 1, 4)
                                    : c == page.alpha         ? "\0\1\0\0"s
                                                              : "\xFF\xFF\xFF\xFF"s);
    if (channels > page.colourChannels())
        boxes += box("cdef", meanings);
    return box("jP  ", "\r\n\x87\n") + box("ftyp", "jp2 \0\0\0\0jp2 "s) + box("jp2h", boxes);
}

void writeJpeg2000(Document& document, const OutputFile& output)
{
    const Page& page = document.pages.at(0);
    const Bytes codestream = codestreamWithoutLoss(page);
    if (extensionOf(output.name()) == ".jp2")
    {
        // A size of 0 serves a last box of any length.
        const uint64_t size = codestream.size() < INT32_MAX ? 8 + codestream.size() : 0;
        return output.draft(jp2Header(page) + bytesOfNumber(size, 4, Endian::Big) + "jp2c" +
                            codestream);
    }
    if (!page.metadata.icc.empty())
        document.leftOut.insert("the ICC profile");
    if (page.pixels.channels() > page.colourChannels() && page.alpha < 0 &&
        page.pixels.channels() <= 4)
        document.leftOut.insert("the meaning of the bands");
    output.draft(codestream);
}

} // namespace

const FileFormat kJpeg2000 = {{".jp2", ".j2k", ".j2c", ".jpc"},
                              FileFormat::Alpha | FileFormat::Profile,
                              {CV_8U, CV_16U, CV_16S},
                              isJpeg2000,
                              readJpeg2000,
                              writeJpeg2000};
