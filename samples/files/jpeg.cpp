// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "chunks.hpp"
#include "exif.hpp"
#include "format.hpp"
#include "long_jump.hpp"

#include <jpeglib.h>

#include <jerror.h>

namespace {

using namespace std::string_literals;

const Bytes kExifStart = "Exif\0\0"s;
const Bytes kXmpStart = "http://ns.adobe.com/xap/1.0/\0"s;
const int kApp1 = JPEG_APP0 + 1, kApp2 = JPEG_APP0 + 2, kApp14 = JPEG_APP0 + 14;
const size_t kLargestSegment = 65533;
const int kQuality = 95;

struct Component
{
    cv::Point sampling;
    std::array<UINT16, DCTSIZE2> steps;
};

struct JpegExtras
{
    std::vector<std::pair<int, Bytes>> segments;
    Bytes trailer;
    J_COLOR_SPACE space = JCS_UNKNOWN;
    std::vector<Component> components;
    bool progressive = false;
};

// The state of libjpeg, in either direction.
template <typename State>
class Jpeg
{
public:
    Jpeg()
    {
        state.err = jpeg_std_error(&errors_);
        state.client_data = &jump_;
        errors_.error_exit = fail;
        errors_.emit_message = [](j_common_ptr common, int level) {
            // libjpeg makes up what is missing, and only warns. These few warnings lose nothing.
            const int code = common->err->msg_code;
            // It puts an end marker where the file stops, and warns again if that cuts anything off.
            if (code == JWRN_JPEG_EOF && ++common->err->num_warnings == 1)
                return;
            if (level < 0 && code != JWRN_EXTRANEOUS_DATA && code != JWRN_JFIF_MAJOR &&
                code != JWRN_ADOBE_XFORM && code != JWRN_NOT_SEQUENTIAL && code != JWRN_BOGUS_ICC)
                fail(common);
        };
    }

    Jpeg(const Jpeg&) = delete;
    Jpeg& operator=(const Jpeg&) = delete;
    ~Jpeg() { jpeg_destroy(reinterpret_cast<j_common_ptr>(&state)); }

    template <typename Calls>
    void call(Calls calls)
    {
        if (jump_.survives(calls))
            return;
        if (std::is_same_v<State, jpeg_compress_struct>)
            throw std::runtime_error(jump_.message);
        throw unreadable(jump_.message);
    }

    bool lacksEndMarker() const { return errors_.num_warnings > 0; }

    State state = {};

private:
    static void fail(j_common_ptr common)
    {
        char message[JMSG_LENGTH_MAX];
        common->err->format_message(common, message);
        static_cast<LongJump*>(common->client_data)->fail(message);
    }

    jpeg_error_mgr errors_ = {};
    LongJump jump_;
};

using Decoder = Jpeg<jpeg_decompress_struct>;

void readHeader(Decoder& file, const Bytes& bytes, size_t start)
{
    file.call([&] {
        jpeg_create_decompress(&file.state);
        jpeg_mem_src(&file.state, bytesOf(bytes) + start, bytes.size() - start);
        jpeg_save_markers(&file.state, JPEG_COM, 0xFFFF);
        for (int app = 0; app < 16; ++app)
            jpeg_save_markers(&file.state, JPEG_APP0 + app, 0xFFFF);
        jpeg_read_header(&file.state, TRUE);
    });
}

// Returns whether the file has an index of further pictures.
bool readSegments(Decoder& file, Document& document, Metadata& metadata, JpegExtras& extras)
{
    JOCTET* profile = nullptr;
    unsigned size = 0;
    file.call([&] { jpeg_read_icc_profile(&file.state, &profile, &size); });
    metadata.icc = bytesAt(profile, size);
    std::free(profile);

    bool hasIndex = false;
    for (jpeg_saved_marker_ptr at = file.state.marker_list; at != nullptr; at = at->next)
    {
        const Bytes data = bytesAt(at->data, at->data_length);
        const auto is = [&](int marker, const Bytes& start) {
            return at->marker == marker && startsWith(data, start);
        };
        if (is(kApp1, kExifStart) && metadata.exif.empty())
            adoptExif(data, metadata);
        else if (is(kApp1, kXmpStart) && metadata.xmp.empty())
            metadata.xmp = data.substr(kXmpStart.size());
        else if (is(kApp2, "MPF\0"s))
            hasIndex = true;
        else if (is(kApp2, "ICC_PROFILE"))
        {
            if (metadata.icc.empty())
                document.leftOut.insert("a malformed ICC profile");
        }
        else if (is(JPEG_APP0, "JFIF"))
        {
            if (const size_t thumbnailSize = 12; numberAt(data, thumbnailSize, 2, Endian::Big) > 0)
                document.leftOut.insert("the JFIF thumbnail");
        }
        else if (!is(kApp14, "Adobe"))
        {
            extras.segments.emplace_back(at->marker, data);
            document.nativeOnly.insert(
                at->marker == JPEG_COM ? "the comment"
                                       : cv::format("the APP%d segment", at->marker - JPEG_APP0));
        }
    }
    const cv::Point2d density(file.state.X_density, file.state.Y_density);
    if (file.state.density_unit <= 2 && (file.state.density_unit > 0 || density.x != density.y))
        metadata.resolution = {density, file.state.density_unit + 1};
    return hasIndex;
}

// A further picture of the same size is a frame, as in a stereo pair, and no preview or gain map.
bool holdsFrame(const Bytes& trailer, const cv::Mat& first)
{
    const size_t start = trailer.find("\xFF\xD8\xFF");
    if (start == Bytes::npos)
        return false;
    Decoder next;
    readHeader(next, trailer, start);
    return cv::Size(next.state.image_width, next.state.image_height) == first.size() &&
           next.state.num_components == first.channels() && !contains(trailer, "hdrgm:");
}

// A file may stop between two scans, or anywhere in arithmetic coding, with no warning of it.
bool isSurelyComplete(const jpeg_decompress_struct& state)
{
    for (int c = 0; state.coef_bits != nullptr && c < state.num_components; ++c)
        if (std::count(state.coef_bits[c], state.coef_bits[c] + DCTSIZE2, 0) < DCTSIZE2)
            return false;
    return state.arith_code == 0;
}

Document readJpeg(const std::string& path, PixelLimit limit)
{
    const Bytes bytes = readBytes(path);
    Decoder file;
    jpeg_decompress_struct& state = file.state;
    readHeader(file, bytes, 0);
    limit.claim(state.image_width, state.image_height);
    if (state.out_color_space == JCS_UNKNOWN)
        throw unsupported("its channels are not gray, RGB or CMYK");
    // Newer releases of libjpeg read this kind too. It has predictors in place of steps.
    if (state.Ss > state.Se && state.quant_tbl_ptrs[0] == nullptr)
        throw unsupported("lossless JPEG");

    cv::Mat pixels(state.image_height, state.image_width, CV_8UC(state.num_components));
    file.call([&] {
        jpeg_start_decompress(&state);
        for (int y = 0; y < pixels.rows; ++y)
        {
            JSAMPROW row = pixels.ptr(y);
            jpeg_read_scanlines(&state, &row, 1);
        }
        // Segments may follow the pixels too.
        while (jpeg_input_complete(&state) == 0)
            jpeg_consume_input(&state);
    });
    if (file.lacksEndMarker() && !isSurelyComplete(state))
        throw damaged("it ends early");
    Document document;
    Metadata metadata;
    JpegExtras extras;
    const bool hasIndex = readSegments(file, document, metadata, extras);
    extras.space = state.jpeg_color_space;
    extras.progressive = state.progressive_mode != 0;
    for (const auto& info : std::vector(state.comp_info, state.comp_info + state.num_components))
    {
        if (info.quant_table == nullptr)
            throw damaged("a channel is missing");
        extras.components.push_back({{info.h_samp_factor, info.v_samp_factor}, {}});
        std::copy_n(info.quant_table->quantval, DCTSIZE2, extras.components.back().steps.begin());
    }
    file.call([&] { jpeg_finish_decompress(&state); });

    extras.trailer = bytesAt(state.src->next_input_byte, state.src->bytes_in_buffer);
    if (hasIndex && holdsFrame(extras.trailer, pixels))
        throw severalFrames();
    if (hasIndex)
        document.leftOut.insert("the index of its previews and gain maps");
    noteTrailer(extras.trailer, document.nativeOnly);

    Page& page = document.pages.emplace_back(plainPage(pixels));
    if (pixels.channels() == 3)
        page.pixels = withChannels(pixels, {2, 1, 0});
    if (pixels.channels() == 4)
    {
        // Photoshop stores inks inverted, and every other program follows it.
        page.pixels = ~pixels;
        page.colour = Colour::Inks;
        page.alpha = -1;
    }
    page.metadata = std::move(metadata);
    page.native = extras;
    return document;
}

// Follows the source's coding where that is finer than the default, and its subsampling.
void setCoding(jpeg_compress_struct& state, const JpegExtras& extras)
{
    jpeg_set_defaults(&state);
    if (extras.space != JCS_UNKNOWN)
        jpeg_set_colorspace(&state, extras.space);
    jpeg_set_quality(&state, kQuality, TRUE);
    state.optimize_coding = TRUE;
    for (int c = 0; c < state.num_components; ++c)
    {
        jpeg_component_info& info = state.comp_info[c];
        info.h_samp_factor = info.v_samp_factor = 1;
        if (extras.components.empty())
            continue;
        const Component& old = extras.components[c];
        info.h_samp_factor = old.sampling.x;
        info.v_samp_factor = old.sampling.y;
        UINT16* steps = state.quant_tbl_ptrs[info.quant_tbl_no]->quantval;
        for (size_t i = 0; i < old.steps.size(); ++i)
            steps[i] = std::clamp<UINT16>(old.steps[i], 1, steps[i]);
    }
    if (extras.progressive)
        jpeg_simple_progression(&state);
}

// JFIF holds whole numbers. Returns whether the resolution fits.
bool setDensity(jpeg_compress_struct& state, Resolution resolution)
{
    if (resolution.unit == Resolution::Centimetre &&
        cv::Point2d(cv::Point(resolution.pixels)) != resolution.pixels)
        resolution = {resolution.pixels * 2.54, Resolution::Inch};
    const cv::Point density = resolution.pixels;
    if (!cv::Rect(1, 1, 0xFFFF, 0xFFFF).contains(density) || state.jpeg_color_space == JCS_RGB)
        return false;
    state.write_JFIF_header = TRUE;
    state.density_unit = resolution.unit - 1;
    state.X_density = density.x;
    state.Y_density = density.y;
    return true;
}

// The memory that libjpeg writes into. It says where that is only when it is told to finish.
struct CodedBytes
{
    explicit CodedBytes(jpeg_compress_struct& encoder) : state(encoder) {}
    CodedBytes(const CodedBytes&) = delete;
    CodedBytes& operator=(const CodedBytes&) = delete;

    ~CodedBytes()
    {
        if (start != nullptr)
            state.dest->term_destination(&state);
        std::free(start);
    }

    jpeg_compress_struct& state;
    uchar* start = nullptr;
    unsigned long size = 0;
};

void writeJpeg(Document& document, const OutputFile& output)
{
    const Page& page = document.pages.at(0);
    const Metadata& metadata = page.metadata;
    JpegExtras extras =
        page.native.has_value() ? std::any_cast<JpegExtras>(page.native) : JpegExtras();
    const auto putFirst = [&](const Bytes& start, const Bytes& data, const char* name) {
        if (start.size() + data.size() > kLargestSegment)
            document.leftOut.insert(name);
        else if (!data.empty())
            extras.segments.emplace(extras.segments.begin(), kApp1, start + data);
    };
    putFirst(kXmpStart, metadata.xmp, "the XMP");
    putFirst(kExifStart, metadata.exif, "the EXIF");
    cv::Mat pixels = page.colour == Colour::Bgr    ? withChannels(page.pixels, {2, 1, 0})
                     : page.colour == Colour::Inks ? cv::Mat(~page.pixels)
                                                   : page.pixels;

    Jpeg<jpeg_compress_struct> file;
    jpeg_compress_struct& state = file.state;
    CodedBytes coded(state);
    file.call([&] {
        jpeg_create_compress(&state);
        state.image_width = pixels.cols;
        state.image_height = pixels.rows;
        state.input_components = pixels.channels();
        state.in_color_space = page.colour == Colour::Bgr    ? JCS_RGB
                               : page.colour == Colour::Inks ? JCS_CMYK
                                                             : JCS_GRAYSCALE;
        setCoding(state, extras);
        if (metadata.resolution && !setDensity(state, *metadata.resolution))
            document.leftOut.insert("the resolution");
        jpeg_mem_dest(&state, &coded.start, &coded.size);
        jpeg_start_compress(&state, TRUE);
        for (const auto& [marker, data] : extras.segments)
            jpeg_write_marker(&state, marker, bytesOf(data), data.size());
        if (!metadata.icc.empty())
            jpeg_write_icc_profile(&state, bytesOf(metadata.icc), metadata.icc.size());
        for (int y = 0; y < pixels.rows; ++y)
        {
            JSAMPROW row = pixels.ptr(y);
            jpeg_write_scanlines(&state, &row, 1);
        }
        jpeg_finish_compress(&state);
    });
    output.draft(bytesAt(coded.start, coded.size) + extras.trailer);
}

} // namespace

const FileFormat kJpeg = {{".jpg", ".jpeg", ".jpe", ".jfif"},
                          FileFormat::Cmyk | FileFormat::Profile | FileFormat::ExifAndXmp |
                              FileFormat::Density,
                          {CV_8U},
                          isJpeg,
                          readJpeg,
                          writeJpeg};
