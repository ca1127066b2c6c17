// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_SAMPLES_FILES_TAGS_HPP
#define OPENCV_FASTBILATERAL_SAMPLES_FILES_TAGS_HPP

#include "bytes.hpp"

#include <map>
#include <vector>

// A TIFF or EXIF tag. It has either bytes or numbers, and a fraction is two numbers.
struct Tag
{
    enum Type
    {
        Byte = 1,
        Text,
        Short,
        Long,
        Fraction,
        SignedByte,
        Undefined,
        SignedShort,
        SignedLong,
        SignedFraction,
        Float,
        Double,
        Directory,
        Long8 = 16,
        SignedLong8,
        Directory8
    };
    int type = Undefined;
    Bytes bytes;
    std::vector<long double> numbers;
};

// A directory may have a tag twice. Readers take the first, but tifffile needs a second description.
using Tags = std::multimap<unsigned, Tag>;

// The first with the code, or an empty one.
inline Tag tagIn(const Tags& tags, unsigned code)
{
    return tags.count(code) > 0 ? tags.lower_bound(code)->second : Tag();
}

inline double numberIn(const Tags& tags, unsigned code, double otherwise)
{
    const Tag tag = tagIn(tags, code);
    if (tag.numbers.empty())
        return otherwise;
    if (tag.type != Tag::Fraction && tag.type != Tag::SignedFraction)
        return static_cast<double>(tag.numbers[0]);
    const double denominator = static_cast<double>(tag.numbers.at(1));
    return denominator != 0 ? static_cast<double>(tag.numbers[0]) / denominator : otherwise;
}

inline void setTag(Tags& tags, unsigned code, const Tag& tag)
{
    tags.erase(code);
    tags.emplace(code, tag);
}

inline std::string nameOfTag(unsigned code)
{
    switch (code)
    {
    case 33550:
    case 33922:
    case 34264:
    case 34735:
    case 34736:
    case 34737:
        return "the GeoTIFF tags";
    case 37500:
        return "the camera's maker note";
    case 42113:
        return "the no-data value";
    default:
        return "the TIFF tag " + std::to_string(code);
    }
}

#endif
