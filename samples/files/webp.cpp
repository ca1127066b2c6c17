// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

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
    Document document;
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
            page.native = Timing{
                end - start,
                {feature(WEBP_FF_BACKGROUND_COLOR), static_cast<int>(feature(WEBP_FF_LOOP_COUNT))}};
            document.nativeOnly.insert("the timing of the frames");
        }
    }

    Metadata metadata;
    metadata.icc = chunkOf(demuxer.get(), "ICCP");
    metadata.xmp = chunkOf(demuxer.get(), "XMP ");
    adoptExif(chunkOf(demuxer.get(), "EXIF"), metadata);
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
    Bytes bytes;
    WebPPicture picture;
    WebPPictureInit(&picture);
    const Owner<WebPPicture> owner(&picture, WebPPictureFree);
    picture.use_argb = 1;
    picture.width = pixels.cols;
    picture.height = pixels.rows;
    picture.custom_ptr = &bytes;
    picture.writer = [](const uint8_t* data, size_t size, const WebPPicture* from) {
        static_cast<Bytes*>(from->custom_ptr)->append(data, data + size);
        return 1;
    };
    const auto import = page.alpha >= 0 ? WebPPictureImportBGRA : WebPPictureImportBGR;
    if (import(&picture, pixels.data, static_cast<int>(pixels.step)) == 0 ||
        WebPEncode(&config, &picture) == 0)
        throw std::runtime_error(cv::format("libwebp fails with error %d", picture.error_code));
    return bytes;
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
        if (const auto* timing = std::any_cast<Timing>(&page.native))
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
    for (const auto& [name, bytes] :
         {std::pair("ICCP", metadata.icc), std::pair("EXIF", metadata.exif),
          std::pair("XMP ", metadata.xmp)})
        if (const WebPData data = {bytesOf(bytes), bytes.size()}; !bytes.empty())
            check(WebPMuxSetChunk(mux.get(), name, &data, 1));
    WebPData whole = {};
    const Owner<WebPData> owner(&whole, WebPDataClear);
    check(WebPMuxAssemble(mux.get(), &whole));
    output.draft(bytesAt(whole.bytes, whole.size));
}

} // namespace

const FileFormat kWebp = {
    {".webp"}, FileFormat::Alpha | FileFormat::Profile | FileFormat::ExifAndXmp,
    {CV_8U},   isWebp,
    readWebp,  writeWebp};
