// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

// Each layer of colour in an OpenEXR file is a page. The other channels are copied.

#include "exr_layers.hpp"
#include "format.hpp"

#include <IexBaseExc.h>
#include <ImfChannelList.h>
#include <ImfFrameBuffer.h>
#include <ImfHeader.h>
#include <ImfInputPart.h>
#include <ImfMultiPartInputFile.h>
#include <ImfMultiPartOutputFile.h>
#include <ImfOutputPart.h>
#include <ImfPartType.h>
#include <ImfStdIO.h>
#include <ImfStringAttribute.h>
#include <ImfTiledOutputPart.h>

#include <memory>

namespace {

struct ExrPart
{
    Imf::Header header;
    std::map<std::string, cv::Mat> planes; // but for those that a page holds
};

struct ExrExtras
{
    std::shared_ptr<std::vector<ExrPart>> parts; // of the whole file
    size_t part;
    std::vector<std::string> names; // of the page's channels
};

// A view of every channel. Half floats are CV_16F, and unsigned integers CV_32S.
Imf::FrameBuffer frameOf(const std::map<std::string, cv::Mat>& planes, const Imf::Header& header)
{
    Imf::FrameBuffer frame;
    for (const auto& [name, plane] : planes)
        frame.insert(name, Imf::Slice::Make(header.channels()[name].type, plane.data,
                                            header.dataWindow(), plane.elemSize(), plane.step));
    return frame;
}

int depthOf(Imf::PixelType type)
{
    return type == Imf::HALF ? CV_16F : type == Imf::FLOAT ? CV_32F : CV_32S;
}

cv::Size sizeOf(const Imf::Header& header)
{
    const Imath::V2i last = header.dataWindow().size();
    return {last.x + 1, last.y + 1};
}

std::map<std::string, cv::Mat> readPlanes(Imf::MultiPartInputFile& file, int index,
                                          PixelLimit& limit)
{
    const Imf::Header& header = file.header(index);
    if (header.hasType() && Imf::isDeepData(header.type()))
        throw unsupported("deep pixels");
    if (header.hasTileDescription() && header.tileDescription().mode != Imf::ONE_LEVEL)
        throw unsupported("mipmap levels, which cannot be kept");
    const Imf::ChannelList& channels = header.channels();
    int count = 0;
    for (auto channel = channels.begin(); channel != channels.end(); ++channel, ++count)
        if (channel.channel().xSampling != 1 || channel.channel().ySampling != 1)
            throw unsupported("subsampled channels; save it as RGB");
    limit.claim(sizeOf(header).width, sizeOf(header).height, count);

    std::map<std::string, cv::Mat> planes;
    for (auto channel = channels.begin(); channel != channels.end(); ++channel)
        planes[channel.name()].create(sizeOf(header), depthOf(channel.channel().type));
    Imf::InputPart part(file, index);
    part.setFrameBuffer(frameOf(planes, header));
    part.readPixels(header.dataWindow().min.y, header.dataWindow().max.y);
    return planes;
}

// Cryptomatte keeps IDs as floats, in layers that look like colour. The header names them.
bool isMatte(const std::string& channel, const Imf::Header& header)
{
    for (auto at = header.begin(); at != header.end(); ++at)
        if (const auto* text = dynamic_cast<const Imf::StringAttribute*>(&at.attribute());
            text != nullptr && startsWith(at.name(), "cryptomatte/") &&
            contains(at.name(), "/name") && startsWith(channel, text->value() + "0"))
            return true;
    return contains(cv::toLowerCase(channel + (header.hasName() ? header.name() : "")), "crypto");
}

std::vector<std::string> channelsWithMeans(const ExrPart& part)
{
    std::vector<std::string> names;
    for (const auto& [name, plane] : part.planes)
        if (plane.depth() != CV_32S && !isMatte(name, part.header))
            names.push_back(name);
    return names;
}

Page takePage(ExrPart& part, const ExrLayer& layer)
{
    Page page;
    page.stored = {SampleType::Float, 16};
    std::vector<cv::Mat> planes;
    for (const std::string& name : layer.names)
    {
        const cv::Mat plane = part.planes.extract(name).mapped();
        page.stored.bits = plane.depth() == CV_32F ? 32 : page.stored.bits;
        plane.convertTo(planes.emplace_back(), CV_32F);
    }
    cv::merge(planes, page.pixels);
    page.colour = layer.colour;
    page.alpha = layer.hasAlpha ? page.pixels.channels() - 1 : -1;
    page.premultiplied = layer.hasAlpha;
    return page;
}

void noteWhatOnlyExrHolds(const ExrPart& part, Document& document)
{
    if (!part.planes.empty())
    {
        document.unsmoothed.insert("the channels other than colour");
        document.nativePixels.insert("the channels other than colour");
    }
    const Imf::Header plain(sizeOf(part.header).width, sizeOf(part.header).height);
    if (part.header.dataWindow() != plain.dataWindow() ||
        part.header.displayWindow() != plain.displayWindow())
        document.nativeOnly.insert("the place in the display window");
    for (auto attribute = part.header.begin(); attribute != part.header.end(); ++attribute)
        if (plain.find(attribute.name()) == plain.end() &&
            std::set<std::string>{"type", "tiles", "chunkCount"}.count(attribute.name()) == 0)
            document.nativeOnly.insert("the OpenEXR attributes");
}

Document documentOf(const std::shared_ptr<std::vector<ExrPart>>& parts)
{
    Document document;
    for (const auto layersAmong : {colourLayers, dataLayers})
    {
        if (!document.pages.empty())
            break;
        for (size_t i = 0; i < parts->size(); ++i)
        {
            const std::vector<ExrLayer> layers = layersAmong(channelsWithMeans(parts->at(i)));
            document.pagesAreLayers = document.pagesAreLayers || layers.size() > 1;
            for (const ExrLayer& layer : layers)
            {
                Page& page = document.pages.emplace_back(takePage(parts->at(i), layer));
                page.native = ExrExtras{parts, i, layer.names};
                if (layer.names[0] != "B" && layer.names[0] != "Y")
                    document.nativeOnly.insert("the names of the channels");
            }
        }
    }
    if (document.pages.empty())
    {
        Page& page = document.pages.emplace_back();
        page.role = Role::Labels;
        page.native = ExrExtras{parts, 0, {}};
    }
    for (const ExrPart& part : *parts)
        noteWhatOnlyExrHolds(part, document);
    return document;
}

Document readExr(const std::string& path, PixelLimit limit)
{
    try
    {
        Imf::MultiPartInputFile file(path.c_str());
        const auto parts = std::make_shared<std::vector<ExrPart>>();
        for (int i = 0; i < file.parts(); ++i)
            parts->push_back({file.header(i), readPlanes(file, i, limit)});
        return documentOf(parts);
    }
    catch (const Iex::BaseExc& error)
    {
        throw unreadable(error.what());
    }
}

ExrExtras extrasOf(const Page& page)
{
    if (const auto* own = std::any_cast<ExrExtras>(&page.native))
        return *own;
    std::vector<std::string> names = {"Y", "A"};
    if (page.colour == Colour::Bgr)
        names = {"B", "G", "R", "A"};
    names.resize(page.pixels.channels());
    Imf::Header header(page.pixels.cols, page.pixels.rows);
    for (const std::string& name : names)
        header.channels().insert(name, {page.stored.bits == 16 ? Imf::HALF : Imf::FLOAT});
    return {std::make_shared<std::vector<ExrPart>>(1, ExrPart{header, {}}), 0, names};
}

void fitHeader(ExrPart& part, Document& document)
{
    const cv::Size size =
        part.planes.empty() ? sizeOf(part.header) : part.planes.begin()->second.size();
    for (const auto& [name, plane] : part.planes)
        if (plane.size() != size)
            throw std::runtime_error("its layers must all have one size");
    if (sizeOf(part.header) != size)
    {
        if (part.header.dataWindow() != part.header.displayWindow())
            document.leftOut.insert("the place in the display window");
        part.header.dataWindow() = part.header.displayWindow() =
            Imf::Header(size.width, size.height).dataWindow();
    }
    if (part.header.compression() > Imf::PIZ_COMPRESSION)
    {
        document.leftOut.insert("the compression, as ZIP is sure to lose nothing");
        part.header.compression() = Imf::ZIP_COMPRESSION;
    }
    if (!part.header.hasType())
        part.header.setType(Imf::SCANLINEIMAGE);
}

void writeExr(Document& document, const OutputFile& output)
{
    std::vector<ExrPart> parts = *extrasOf(document.pages.at(0)).parts;
    for (const Page& page : document.pages)
    {
        const ExrExtras extras = extrasOf(page);
        auto& [header, planes] = parts[extras.part];
        for (int c = 0; c < static_cast<int>(extras.names.size()); ++c)
            channelOf(page.pixels, c)
                .convertTo(planes[extras.names[c]],
                           depthOf(header.channels()[extras.names[c]].type));
    }
    std::vector<Imf::Header> headers;
    headers.reserve(parts.size());
    for (ExrPart& part : parts)
    {
        fitHeader(part, document);
        headers.push_back(part.header);
    }

    // OpenEXR finishes a file in a destructor, where it could not report a full disk.
    Imf::StdOSStream stream;
    {
        Imf::MultiPartOutputFile file(stream, headers.data(), static_cast<int>(headers.size()));
        for (int i = 0; i < file.parts(); ++i)
        {
            const auto& [header, planes] = parts[i];
            if (Imf::isTiled(header.type()))
            {
                Imf::TiledOutputPart part(file, i);
                part.setFrameBuffer(frameOf(planes, header));
                part.writeTiles(0, part.numXTiles() - 1, 0, part.numYTiles() - 1);
            }
            else
            {
                Imf::OutputPart part(file, i);
                part.setFrameBuffer(frameOf(planes, header));
                part.writePixels(sizeOf(header).height);
            }
        }
    }
    output.draft(stream.str());
}

} // namespace

const FileFormat kExr = {
    {".exr"}, FileFormat::Alpha | FileFormat::Premultiplied, {CV_32F}, isExr, readExr, writeExr};
