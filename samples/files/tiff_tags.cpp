// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

// Copies tags whatever they are. libtiff passes each in one of several ways, which its TIFFField tells.

#include "tiff.hpp"

namespace {

// Tags that libtiff keeps apart from its list, or passes in a way of their own.
const std::set<unsigned> kShorts = {TIFFTAG_THRESHHOLDING, TIFFTAG_MINSAMPLEVALUE,
                                    TIFFTAG_MAXSAMPLEVALUE};
const std::set<unsigned> kPairs = {TIFFTAG_PAGENUMBER, TIFFTAG_HALFTONEHINTS, TIFFTAG_DOTRANGE};
const std::set<unsigned> kFloats = {TIFFTAG_XPOSITION, TIFFTAG_YPOSITION};
const std::set<unsigned> kDoubles = {TIFFTAG_SMINSAMPLEVALUE, TIFFTAG_SMAXSAMPLEVALUE};
const std::set<unsigned> kCurves = {TIFFTAG_COLORMAP, TIFFTAG_TRANSFERFUNCTION};

// Tags that the writer makes anew, or that describe a coding that it does not use.
const std::set<unsigned> kRemade = {
    TIFFTAG_EXIFIFD,    TIFFTAG_GPSIFD,   TIFFTAG_PREDICTOR,   TIFFTAG_YCBCRCOEFFICIENTS,
    TIFFTAG_JPEGTABLES, 50674 /* LERC */, TIFFTAG_FREEOFFSETS, TIFFTAG_FREEBYTECOUNTS};

bool holdsBytes(int type)
{
    return type == TIFF_ASCII || type == TIFF_BYTE || type == TIFF_UNDEFINED;
}

// Calls `use` with a value of the type in which libtiff holds the field's numbers.
template <typename Use>
void withNumberType(const TIFFField* field, Use use)
{
    switch (TIFFFieldDataType(field))
    {
    case TIFF_SBYTE:
        return use(int8_t{0});
    case TIFF_SHORT:
        return use(uint16_t{0});
    case TIFF_SSHORT:
        return use(int16_t{0});
    case TIFF_LONG:
        return use(uint32_t{0});
    case TIFF_SLONG:
        return use(int32_t{0});
    case TIFF_LONG8:
        return use(uint64_t{0});
    case TIFF_SLONG8:
        return use(int64_t{0});
    case TIFF_DOUBLE:
        return use(double{0});
    case TIFF_RATIONAL:
    case TIFF_SRATIONAL:
#if TIFFLIB_VERSION >= 20220520
        if (TIFFFieldSetGetSize(field) == sizeof(double))
#else
        if (TIFFFieldTag(field) <= GPSTAG_GPSHPOSITIONINGERROR)
#endif
            return use(double{0});
        return use(float{0});
    case TIFF_FLOAT:
        return use(float{0});
    default:
        return use(uint8_t{0});
    }
}

Tag readListedTag(const TiffFile& file, const TIFFField* field)
{
    const uint32_t code = TIFFFieldTag(field);
    const int declared = TIFFFieldReadCount(field);
    Tag tag = {TIFFFieldDataType(field), {}, {}};
    uint32_t count = 1;
    uint16_t shortCount = 0;
    alignas(8) char single[8] = {};
    const void* values = single;
    if (TIFFFieldPassCount(field) != 0 && declared == TIFF_VARIABLE2)
        count = TIFFGetField(file, code, &count, &values) != 0 ? count : 0;
    else if (TIFFFieldPassCount(field) != 0)
        count = TIFFGetField(file, code, &shortCount, &values) != 0 ? shortCount : 0;
    else if (tag.type != TIFF_ASCII && declared == 1)
        TIFFGetField(file, code, single);
    else if (TIFFGetField(file, code, &values) == 0 || values == nullptr)
        count = 0;
    else if (tag.type == TIFF_ASCII)
        count = std::strlen(static_cast<const char*>(values)) + 1;
    else
        count = declared == TIFF_SPP ? file.field<uint16_t>(TIFFTAG_SAMPLESPERPIXEL, 1)
                                     : std::max(declared, 1);

    if (holdsBytes(tag.type))
        tag.bytes = bytesAt(values, count);
    else
        withNumberType(field, [&](auto number) {
            const auto* first = static_cast<const decltype(number)*>(values);
            tag.numbers.assign(first, first + count);
        });
    return tag;
}

bool writeListedTag(const TiffFile& file, unsigned code, const Tag& tag)
{
    if (TIFFFindField(file, code, TIFF_ANY) == nullptr)
    {
        static char name[] = "a private tag";
        const auto type = static_cast<TIFFDataType>(tag.type);
        const TIFFFieldInfo info = {code, TIFF_VARIABLE2, TIFF_VARIABLE2, type, FIELD_CUSTOM, 1, 1,
                                    name};
        TIFFMergeFieldInfo(file, &info, 1);
    }
    const TIFFField* field = TIFFFindField(file, code, TIFF_ANY);
    if (field == nullptr)
        return false;
    const bool passesCount = TIFFFieldPassCount(field) != 0;
    if (TIFFFieldDataType(field) == TIFF_ASCII && !passesCount)
        return holdsBytes(tag.type) && TIFFSetField(file, code, tag.bytes.c_str()) != 0;

    int done = 0;
    withNumberType(field, [&](auto number) {
        std::vector<decltype(number)> values(tag.numbers.begin(), tag.numbers.end());
        values.insert(values.end(), bytesOf(tag.bytes), bytesOf(tag.bytes) + tag.bytes.size());
        const int count = static_cast<int>(values.size());
        const int declared = TIFFFieldWriteCount(field);
        if (passesCount)
            done = TIFFSetField(file, code, count, values.data());
        else if (declared == 1 && count == 1)
            done = TIFFSetField(file, code, values[0]);
        else if (declared == count || (declared < 0 && count > 0))
            done = TIFFSetField(file, code, values.data());
    });
    return done != 0;
}

size_t curveLength(const TiffFile& file)
{
    return size_t{1} << std::min<int>(file.field<uint16_t>(TIFFTAG_BITSPERSAMPLE, 1), 31);
}

void readUnlistedTags(const TiffFile& file, Tags& tags)
{
    for (const unsigned code : kShorts)
        if (uint16_t value = 0; TIFFGetField(file, code, &value) != 0)
            tags[code] = {TIFF_SHORT, {}, {1.0L * value}};
    for (const unsigned code : kPairs)
        if (uint16_t first = 0, second = 0; TIFFGetField(file, code, &first, &second) != 0)
            tags[code] = {TIFF_SHORT, {}, {1.0L * first, 1.0L * second}};
    for (const unsigned code : kFloats)
        if (float value = 0; TIFFGetField(file, code, &value) != 0)
            tags[code] = {TIFF_RATIONAL, {}, {value}};
    for (const unsigned code : kDoubles)
        if (double value = 0; TIFFGetField(file, code, &value) != 0)
            tags[code] = {TIFF_DOUBLE, {}, {value}};
    for (const unsigned code : kCurves)
        if (uint16_t * curves[3] = {};
            TIFFGetField(file, code, curves, curves + 1, curves + 2) != 0)
        {
            Tag& tag = tags[code] = {TIFF_SHORT, {}, {}};
            for (const uint16_t* curve : curves)
            {
                const uint16_t* first = curve != nullptr ? curve : curves[0];
                tag.numbers.insert(tag.numbers.end(), first, first + curveLength(file));
            }
        }
}

bool writeTag(const TiffFile& file, unsigned code, const Tag& tag)
{
    if (kFloats.count(code) + kDoubles.count(code) > 0)
        return TIFFSetField(file, code, static_cast<double>(tag.numbers.at(0))) != 0;
    if (kShorts.count(code) + kPairs.count(code) + kCurves.count(code) == 0)
        return writeListedTag(file, code, tag);
    const std::vector<uint16_t> values(tag.numbers.begin(), tag.numbers.end());
    if (kCurves.count(code) == 0)
        return !values.empty() && TIFFSetField(file, code, values.front(), values.back()) != 0;
    const size_t length = curveLength(file);
    return values.size() == 3 * length &&
           TIFFSetField(file, code, values.data(), &values[length], &values[2 * length]) != 0;
}

std::string tagName(unsigned code)
{
    return "the TIFF tag " + std::to_string(code);
}

} // namespace

Tags readTags(const TiffFile& file, bool isImage, std::set<std::string>& leftOut)
{
    Tags tags;
    for (int i = 0; i < TIFFGetTagListCount(file); ++i)
    {
        const unsigned code = TIFFGetTagListEntry(file, i);
        const TIFFField* field = TIFFFindField(file, code, TIFF_ANY);
        if (field == nullptr || kRemade.count(code) + kPairs.count(code) > 0)
            continue;
        // These are places in the old file.
        const TIFFDataType type = TIFFFieldDataType(field);
        if (type == TIFF_IFD || type == TIFF_IFD8 || code == TIFFTAG_INTEROPERABILITYIFD)
            leftOut.insert(tagName(code));
        else
            tags[code] = readListedTag(file, field);
    }
    if (isImage)
    {
        readUnlistedTags(file, tags);
        if (file.field<const char*>(TIFFTAG_INKNAMES, nullptr) != nullptr)
            leftOut.insert("the names of the inks");
    }
    return tags;
}

void writeTags(const TiffFile& file, const Tags& tags, std::set<std::string>& leftOut)
{
    for (const auto& [code, tag] : tags)
        if (!writeTag(file, code, tag))
            leftOut.insert(tagName(code));
    TiffFile::forgetMessages();
}
