// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_SAMPLES_FILES_DESCRIPTIONS_HPP
#define OPENCV_FASTBILATERAL_SAMPLES_FILES_DESCRIPTIONS_HPP

// ImageJ, OME and tifffile say in a TIFF's description how its pages make up an array.

#include "document.hpp"

inline bool isImageJ(const std::string& description)
{
    return startsWith(description, "ImageJ=");
}

inline bool isOme(const std::string& description)
{
    return contains(description, "<OME") && contains(description, " SizeX=\"");
}

inline bool isArrayShape(const std::string& description)
{
    return startsWith(description, "{") && contains(description, "\"shape\":");
}

inline bool statesShape(const std::string& description)
{
    return isOme(description) || isArrayShape(description);
}

constexpr unsigned kDescriptionTag = 270;

// The first description of one of those kinds, as a user's own may come before it.
inline std::string stackDescription(const Page& page)
{
    for (auto [at, end] = page.metadata.tags.equal_range(kDescriptionTag); at != end; ++at)
        if (isImageJ(at->second.bytes) || statesShape(at->second.bytes))
            return at->second.bytes;
    return "";
}

inline size_t countAfter(const std::string& description, const std::string& key)
{
    const size_t at = description.find(key);
    return at == std::string::npos ? 1 : std::strtoul(&description[at + key.size()], nullptr, 10);
}

// A stack may list its first page alone, with the pixels of the others behind it.
inline void checkAllPagesAreListed(const Document& document)
{
    const std::string description = stackDescription(document.pages.at(0));
    if ((isImageJ(description) && countAfter(description, "\nimages=") > document.pages.size()) ||
        (isArrayShape(description) && contains(description, "\"truncated\": true")))
        throw std::runtime_error("its description counts more pages than it lists, so it cannot be "
                                 "read whole");
}

// False where pages alternate between channels, or run through both depth and time.
inline bool pagesLieAlongOneAxis(const Document& document)
{
    const std::string description = stackDescription(document.pages.at(0));
    const auto spansAll = [&](const char* key) {
        return countAfter(description, key) == document.count(Role::Image);
    };
    if (isImageJ(description))
        return spansAll("\nslices=") || spansAll("\nframes=") ||
               !(contains(description, "\nchannels=") || contains(description, "\nframes="));
    if (isOme(description))
        return spansAll(" SizeZ=\"") || spansAll(" SizeT=\"");
    return !isArrayShape(description) || spansAll("\"shape\": [") || spansAll("\"shape\": [1, ");
}

// For a page whose size or channels have changed.
inline void dropDescriptionOfShape(Page& page, std::set<std::string>& leftOut)
{
    Tags& tags = page.metadata.tags;
    for (auto [at, end] = tags.equal_range(kDescriptionTag); at != end;)
        if (statesShape(at->second.bytes))
        {
            at = tags.erase(at);
            leftOut.insert("the description of its old shape");
        }
        else
            ++at;
}

#endif
