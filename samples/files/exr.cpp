// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

// Each part of an OpenEXR file is a page: its colour and alpha, or all its floats if it has no colour.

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
#include <ImfTiledOutputPart.h>

namespace {

struct ExrPart
{
    Imf::Header header;
    std::vector<std::string> names;        // of the page's channels
    std::map<std::string, cv::Mat> others; // such as depth or normals beside colour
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
        throw std::runtime_error("it has deep pixels, which the filter does not take");
    if (header.hasTileDescription() && header.tileDescription().mode != Imf::ONE_LEVEL)
        throw std::runtime_error("it has mipmap levels, which cannot be kept");
    const Imf::ChannelList& channels = header.channels();
    int count = 0;
    for (auto channel = channels.begin(); channel != channels.end(); ++channel, ++count)
        if (channel.channel().xSampling != 1 || channel.channel().ySampling != 1)
            throw std::runtime_error("it has subsampled channels; save it as RGB");
    limit.claim(sizeOf(header).width, sizeOf(header).height, count);

    std::map<std::string, cv::Mat> planes;
    for (auto channel = channels.begin(); channel != channels.end(); ++channel)
        planes[channel.name()].create(sizeOf(header), depthOf(channel.channel().type));
    Imf::InputPart part(file, index);
    part.setFrameBuffer(frameOf(planes, header));
    part.readPixels(header.dataWindow().min.y, header.dataWindow().max.y);
    return planes;
}

Page pageOf(ExrPart part, Document& document)
{
    const auto isFloat = [&](const std::string& name) {
        return part.others.count(name) > 0 && part.others[name].depth() != CV_32S;
    };
    Page page;
    if (isFloat("B") && isFloat("G") && isFloat("R"))
    {
        part.names = {"B", "G", "R"};
        page.colour = Colour::Bgr;
    }
    else if (isFloat("Y"))
        part.names = {"Y"};
    if (part.names.empty())
    {
        for (const auto& [name, plane] : part.others)
            if (isFloat(name))
                part.names.push_back(name);
    }
    else if (isFloat("A"))
    {
        page.alpha = static_cast<int>(part.names.size());
        page.premultiplied = true;
        part.names.emplace_back("A");
    }
    if (part.names.empty())
        throw std::runtime_error("it has a part without colour or floats");

    page.stored = {SampleType::Float, 16};
    std::vector<cv::Mat> planes;
    for (const std::string& name : part.names)
    {
        const cv::Mat plane = part.others.extract(name).mapped();
        page.stored.bits = plane.depth() == CV_32F ? 32 : page.stored.bits;
        plane.convertTo(planes.emplace_back(), CV_32F);
    }
    cv::merge(planes, page.pixels);
    if (!part.others.empty())
    {
        document.unsmoothed.insert("the channels other than colour");
        document.nativePixels.insert("the channels other than colour");
    }
    const Imf::Header plain(page.pixels.cols, page.pixels.rows);
    if (part.header.dataWindow() != plain.dataWindow() ||
        part.header.displayWindow() != plain.displayWindow())
        document.nativeOnly.insert("the place in the display window");
    for (auto attribute = part.header.begin(); attribute != part.header.end(); ++attribute)
        if (plain.find(attribute.name()) == plain.end() &&
            std::set<std::string>{"type", "tiles", "chunkCount"}.count(attribute.name()) == 0)
            document.nativeOnly.insert("the OpenEXR attributes");
    page.native = part;
    return page;
}

Document readExr(const std::string& path, PixelLimit limit)
{
    try
    {
        Imf::MultiPartInputFile file(path.c_str());
        Document document;
        for (int i = 0; i < file.parts(); ++i)
            document.pages.push_back(
                pageOf({file.header(i), {}, readPlanes(file, i, limit)}, document));
        return document;
    }
    catch (const Iex::BaseExc& error)
    {
        throw damaged(error.what());
    }
}

ExrPart partFor(const Page& page, Document& document)
{
    const Imf::Header plain(page.pixels.cols, page.pixels.rows);
    ExrPart part = {plain, {"Y", "A"}, {}};
    if (const auto* own = std::any_cast<ExrPart>(&page.native))
        part = *own;
    else
    {
        if (page.colour == Colour::Bgr)
            part.names = {"B", "G", "R", "A"};
        part.names.resize(page.pixels.channels());
        for (const std::string& name : part.names)
            part.header.channels().insert(name, {page.stored.bits == 16 ? Imf::HALF : Imf::FLOAT});
    }
    if (sizeOf(part.header) != page.pixels.size())
    {
        if (part.header.dataWindow() != part.header.displayWindow())
            document.leftOut.insert("the place in the display window");
        part.header.dataWindow() = part.header.displayWindow() = plain.dataWindow();
    }
    if (part.header.compression() > Imf::PIZ_COMPRESSION)
    {
        document.leftOut.insert("the compression, as ZIP is sure to lose nothing");
        part.header.compression() = Imf::ZIP_COMPRESSION;
    }
    if (!part.header.hasType())
        part.header.setType(Imf::SCANLINEIMAGE);
    return part;
}

void writeExr(Document& document, const OutputFile& output)
{
    std::vector<ExrPart> parts;
    std::vector<Imf::Header> headers;
    headers.reserve(document.pages.size());
    for (const Page& page : document.pages)
        headers.push_back(parts.emplace_back(partFor(page, document)).header);

    // OpenEXR finishes a file in a destructor, where it could not report a full disk.
    Imf::StdOSStream stream;
    {
        Imf::MultiPartOutputFile file(stream, headers.data(), static_cast<int>(headers.size()));
        for (int i = 0; i < file.parts(); ++i)
        {
            auto& [header, names, planes] = parts[i];
            for (int c = 0; c < document.pages[i].pixels.channels(); ++c)
                channelOf(document.pages[i].pixels, c)
                    .convertTo(planes[names[c]], depthOf(header.channels()[names[c]].type));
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
