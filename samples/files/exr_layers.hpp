// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_SAMPLES_FILES_EXR_LAYERS_HPP
#define OPENCV_FASTBILATERAL_SAMPLES_FILES_EXR_LAYERS_HPP

// Finds the colours among an OpenEXR part's channels, which are named as in "ViewLayer.Combined.R".

#include "document.hpp"

// Channels that are smoothed together.
struct ExrLayer
{
    std::vector<std::string> names; // in the order of a page's channels
    Colour colour = Colour::Gray;
    bool hasAlpha = false;
};

// The last parts of the names of a layer's channels, for each start of a name.
using ChannelsByLayer = std::map<std::string, std::set<std::string>>;

inline ChannelsByLayer byLayer(const std::vector<std::string>& names)
{
    ChannelsByLayer layers;
    for (const std::string& name : names)
    {
        const size_t last = name.rfind('.') + 1;
        layers[name.substr(0, last)].insert(name.substr(last));
    }
    return layers;
}

inline std::vector<ExrLayer> colourLayers(const std::vector<std::string>& names)
{
    const std::vector<std::vector<std::string>> spellings = {
        {"B", "G", "R", "A"}, {"b", "g", "r", "a"}, {"blue", "green", "red", "alpha"}, {"Y", "A"}};
    std::vector<ExrLayer> found;
    for (const auto& [start, channels] : byLayer(names))
        for (const std::vector<std::string>& spelling : spellings)
        {
            ExrLayer layer;
            for (const std::string& channel : spelling)
                if (channels.count(channel) > 0)
                    layer.names.push_back(start + channel);
            layer.hasAlpha = channels.count(spelling.back()) > 0;
            layer.colour = spelling.size() == 4 ? Colour::Bgr : Colour::Gray;
            // A Y beside an X is a coordinate, and no luminance.
            if (layer.names.size() == spelling.size() - (layer.hasAlpha ? 0 : 1) &&
                (layer.colour == Colour::Bgr || channels.count("X") == 0))
            {
                found.push_back(layer);
                break;
            }
        }
    return found;
}

// For a file without colour, such as a depth map: all channels of each layer, but for alpha.
inline std::vector<ExrLayer> dataLayers(const std::vector<std::string>& names)
{
    std::vector<ExrLayer> found;
    for (const auto& [start, channels] : byLayer(names))
    {
        ExrLayer& layer = found.emplace_back();
        for (const std::string& channel : channels)
            if (channel != "A" || names.size() == 1)
                layer.names.push_back(start + channel);
        if (layer.names.empty())
            found.pop_back();
    }
    return found;
}

#endif
