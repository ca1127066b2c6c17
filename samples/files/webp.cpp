// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "chunks.hpp"
#include "exif.hpp"
#include "format.hpp"

#include <webp/demux.h>
#include <webp/encode.h>
#include <webp/mux.h>

#include <memory>

namespace {

template <typename Object>
using Owner = std::unique_ptr<Object, void (*)(Object*)>;

// Each frame of an animation is a page that covers the whole canvas.
struct Timing
{
    int milliseconds;
    WebPMuxAnimParams animation;
};

// Only the first page has more than its timing.
struct WebpExtras
{
    std::optional<Timing> timing;
    std::map<std::string, Bytes> unknownChunks;
    std::multiset<std::string> names; // of the chunks that the output should have too
    Bytes trailer;
};

// With the chunks within each frame.
Chunks webpChunks(std::string_view file)
{
    const size_t end = 8 + numberAt(file, 4, 4, Endian::Little), frameHeader = 16;
    Chunks chunks = riffChunks(bytesAfter(file.substr(0, end), 12));
    for (const Chunk& outer : std::vector(chunks.list))
        if (outer.name == "ANMF")
            for (const Chunk& inner : riffChunks(bytesAfter(outer.data, frameHeader)).list)
                chunks.list.push_back(inner);
    chunks.rest = bytesAfter(file, end);
    return chunks;
}

// `taken` are the chunks that have become the pages' metadata.
WebpExtras extrasOf(const Bytes& bytes, std::set<std::string_view> taken, Document& document)
{
    const std::set<std::string_view> ofPixels = {"VP8 ", "VP8L", "VP8X", "ALPH", "ANIM", "ANMF"};
    const std::set<std::string_view> ofMetadata = {"ICCP", "EXIF", "XMP "};
    const Chunks chunks = webpChunks(bytes);
    WebpExtras extras;
    for (const Chunk& chunk : chunks.list)
    {
        if (ofPixels.count(chunk.name) > 0 ||
            (ofMetadata.count(chunk.name) > 0 && chunk.data.empty()))
            continue;
        extras.names.emplace(chunk.name);
        if (ofMetadata.count(chunk.name) == 0)
            extras.unknownChunks.emplace(chunk.name, chunk.data);
        if (taken.erase(chunk.name) == 0)
            document.nativeOnly.insert(nameOfChunk(chunk.name));
    }
    extras.trailer = chunks.rest;
    noteTrailer(extras.trailer, document.nativeOnly);
    return extras;
}

Bytes chunkOf(const WebPDemuxer* demuxer, const char* name)
{
    WebPChunkIterator found;
    if (WebPDemuxGetChunk(demuxer, name, 1, &found) == 0)
        return {};
    Bytes bytes = bytesAt(found.chunk.bytes, found.chunk.size);
    WebPDemuxReleaseChunkIterator(&found);
    return bytes;
}

Document readWebp(const std::string& path, PixelLimit limit)
{
    const Bytes bytes = readBytes(path);
    const WebPData data = {bytesOf(bytes), bytes.size()};
    const Owner<WebPDemuxer> demuxer(WebPDemux(&data), WebPDemuxDelete);
    if (!demuxer)
        throw damaged("it ends early, or its chunks make no sense");
    const auto feature = [&](WebPFormatFeature which) {
        return WebPDemuxGetI(demuxer.get(), which);
    };
    const cv::Size size(feature(WEBP_FF_CANVAS_WIDTH), feature(WEBP_FF_CANVAS_HEIGHT));
    const uint32_t frames = feature(WEBP_FF_FRAME_COUNT), flags = feature(WEBP_FF_FORMAT_FLAGS);
    for (uint32_t frame = 0; frame < frames; ++frame)
        limit.claim(size.width, size.height);

    WebPAnimDecoderOptions options;
    WebPAnimDecoderOptionsInit(&options);
    options.color_mode = MODE_BGRA;
    const Owner<WebPAnimDecoder> decoder(WebPAnimDecoderNew(&data, &options),
                                         WebPAnimDecoderDelete);
    std::set<std::string_view> taken;
    const auto take = [&](const char* name) {
        Bytes chunk = chunkOf(demuxer.get(), name);
        if (!chunk.empty())
            taken.insert(name);
        return chunk;
    };
    Metadata metadata;
    metadata.icc = take("ICCP");
    metadata.xmp = take("XMP ");
    adoptExif(take("EXIF"), metadata);

    Document document;
    WebpExtras extras = extrasOf(bytes, taken, document);
    bool hasAlpha = (flags & ALPHA_FLAG) != 0;
    for (int start = 0, end = 0; document.pages.size() < std::max(frames, 1U); start = end)
    {
        uint8_t* canvas = nullptr;
        if (!decoder || WebPAnimDecoderGetNext(decoder.get(), &canvas, &end) == 0)
            throw damaged("its compressed pixels make no sense");
        Page& page = document.pages.emplace_back(plainPage(cv::Mat(size, CV_8UC4, canvas).clone()));
        hasAlpha = hasAlpha || cv::countNonZero(~channelOf(page.pixels, 3)) > 0;
        if ((flags & ANIMATION_FLAG) != 0)
        {
            extras.timing = Timing{
                end - start,
                {feature(WEBP_FF_BACKGROUND_COLOR), static_cast<int>(feature(WEBP_FF_LOOP_COUNT))}};
            document.nativeOnly.insert("the timing of the frames");
        }
        page.native = std::exchange(extras, {});
    }

    for (Page& page : document.pages)
    {
        page.metadata = metadata;
        if (!hasAlpha)
        {
            page.pixels = withChannels(page.pixels, {0, 1, 2});
            page.alpha = -1;
        }
    }
    return document;
}

Bytes encodedWithoutLoss(const Page& page)
{
    if (std::max(page.pixels.cols, page.pixels.rows) > WEBP_MAX_DIMENSION)
        throw std::runtime_error(
            cv::format("its format holds %d pixels a side at most; use .tif", WEBP_MAX_DIMENSION));
    std::vector<int> order =
        page.colour == Colour::Bgr ? std::vector{0, 1, 2} : std::vector{0, 0, 0};
    if (page.alpha >= 0)
        order.push_back(page.alpha);
    const cv::Mat pixels = withChannels(page.pixels, order);

    WebPConfig config;
    WebPConfigInit(&config);
    WebPConfigLosslessPreset(&config, 2);
    config.exact = 1;
    WebPMemoryWriter coded;
    WebPMemoryWriterInit(&coded);
    const Owner<WebPMemoryWriter> codedOwner(&coded, WebPMemoryWriterClear);
    WebPPicture picture;
    WebPPictureInit(&picture);
    const Owner<WebPPicture> owner(&picture, WebPPictureFree);
    picture.use_argb = 1;
    picture.width = pixels.cols;
    picture.height = pixels.rows;
    picture.custom_ptr = &coded;
    picture.writer = WebPMemoryWrite;
    const auto import = page.alpha >= 0 ? WebPPictureImportBGRA : WebPPictureImportBGR;
    if (import(&picture, pixels.data, static_cast<int>(pixels.step)) == 0 ||
        WebPEncode(&config, &picture) == 0)
        throw std::runtime_error(cv::format("libwebp fails with error %d", picture.error_code));
    return bytesAt(coded.mem, coded.size);
}

WebpExtras extrasIn(const Page& page)
{
    return page.native.has_value() ? std::any_cast<WebpExtras>(page.native) : WebpExtras();
}

void writeWebp(Document& document, const OutputFile& output)
{
    const auto check = [](WebPMuxError error) {
        if (error != WEBP_MUX_OK)
            throw std::runtime_error(cv::format("libwebpmux fails with error %d", error));
    };
    const Owner<WebPMux> mux(WebPMuxNew(), WebPMuxDelete);
    for (const Page& page : document.pages)
    {
        const Bytes bytes = encodedWithoutLoss(page);
        WebPMuxFrameInfo frame = {};
        frame.bitstream = {bytesOf(bytes), bytes.size()};
        if (const auto timing = extrasIn(page).timing)
        {
            frame.id = WEBP_CHUNK_ANMF;
            frame.duration = timing->milliseconds;
            frame.blend_method = WEBP_MUX_NO_BLEND;
            check(WebPMuxPushFrame(mux.get(), &frame, 1));
            check(WebPMuxSetAnimationParams(mux.get(), &timing->animation));
        }
        else
            check(WebPMuxSetImage(mux.get(), &frame.bitstream, 1));
    }

    Metadata metadata = document.pages[0].metadata;
    // Gray is stored as RGB, which a gray profile does not describe.
    if (document.pages[0].colour != Colour::Bgr && !std::exchange(metadata.icc, {}).empty())
        document.leftOut.insert("the ICC profile");
    const WebpExtras extras = extrasIn(document.pages[0]);
    std::map<std::string, Bytes> chunks = extras.unknownChunks;
    chunks.insert({{"ICCP", metadata.icc}, {"EXIF", metadata.exif}, {"XMP ", metadata.xmp}});
    for (const auto& [name, bytes] : chunks)
        if (const WebPData data = {bytesOf(bytes), bytes.size()}; !bytes.empty())
            check(WebPMuxSetChunk(mux.get(), name.c_str(), &data, 1));
    WebPData whole = {};
    const Owner<WebPData> owner(&whole, WebPDataClear);
    check(WebPMuxAssemble(mux.get(), &whole));
    const Bytes bytes = bytesAt(whole.bytes, whole.size);
    noteLostChunks(extras.names, webpChunks(bytes), document.leftOut);
    output.draft(bytes + extras.trailer);
}

} // namespace

const FileFormat kWebp = {
    {".webp"}, FileFormat::Alpha | FileFormat::Profile | FileFormat::ExifAndXmp,
    {CV_8U},   isWebp,
    readWebp,  writeWebp};
