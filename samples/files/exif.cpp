// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "exif.hpp"

#include "format.hpp"

#include <sstream>

namespace {

const Bytes kPrefix("Exif\0\0", 6);

enum Code : unsigned
{
    kWidth = 256,
    kHeight = 257,
    kOrientation = 274,
    kXResolution = 282,
    kYResolution = 283,
    kResolutionUnit = 296,
    kSubdirectories = 330,
    kThumbnail = 513,
    kThumbnailLength = 514,
    kExifDirectory = 34665,
    kGpsDirectory = 34853,
    kMakerNote = 37500,
    kExifWidth = 40962,
    kExifHeight = 40963,
    kInteroperabilityDirectory = 40965
};

// The tags of a TIFF's main directory that EXIF shares, and that say nothing of the pixels' layout.
const std::set<unsigned> kDescriptive = {269,   270,   271,   272,   305,   306,
                                         315,   316,   318,   319,   18246, 18249,
                                         33432, 40091, 40092, 40093, 40094, 40095};

// The simplest fraction that is as near as two 32-bit numbers come, by continued fractions.
Tag fractionOf(double value)
{
    value = std::min<double>(value, UINT32_MAX);
    std::pair<double, double> before = {1, 0}, best = {std::floor(value), 1};
    for (double rest = value - best.first;
         rest > 0 && std::abs(best.first / best.second - value) > 1e-15 * value;)
    {
        const double whole = std::floor(1 / rest);
        const std::pair next = {whole * best.first + before.first,
                                whole * best.second + before.second};
        if (next.second > UINT32_MAX || next.first > UINT32_MAX)
            break;
        before = std::exchange(best, next);
        rest = 1 / rest - whole;
    }
    return {Tag::Fraction, {}, {best.first, best.second}};
}

Tag integerOf(int type, int value)
{
    return {type, {}, {1.0L * value}};
}

// Takes out the tags that hold places in the old file. A maker note does, in a way of its own.
void dropUnmovable(Tags& tags, std::set<std::string>& leftOut)
{
    const std::set<unsigned> pointers = {400, kExifDirectory, kGpsDirectory, kMakerNote,
                                         kInteroperabilityDirectory};
    for (auto at = tags.begin(); at != tags.end();)
        if (const auto& [code, tag] = *at;
            pointers.count(code) > 0 || tag.type == Tag::Directory || tag.type == Tag::Directory8)
        {
            leftOut.insert(nameOfTag(code));
            at = tags.erase(at);
        }
        else
            ++at;
}

// An EXIF block, open for reading and for changes in place.
struct Block
{
    explicit Block(const Bytes& bytes) : stream(isTiff(bytes) ? bytes : Bytes()) {}

    std::stringstream stream;
    TiffStructure structure{stream};
    TiffDirectory main = structure.read(structure.follow(structure.firstLink()));

    bool hasThumbnail() { return main.isWhole && structure.follow(main.link) != 0; }
};

// Moves the tags that are `wanted` out of the others.
template <typename Wanted>
Tags takeTags(Tags& tags, Wanted wanted)
{
    Tags taken;
    for (auto at = tags.begin(); at != tags.end();)
        if (const auto here = at++; wanted(here->first, here->second))
            taken.insert(tags.extract(here));
    return taken;
}

} // namespace

std::optional<Resolution> resolutionIn(const Tags& tags)
{
    const cv::Point2d pixels(numberIn(tags, kXResolution, 0), numberIn(tags, kYResolution, 0));
    const double unit = numberIn(tags, kResolutionUnit, Resolution::Inch);
    if (!(pixels.x > 0 && pixels.y > 0 && unit >= 1 && unit <= 3))
        return std::nullopt;
    return Resolution{pixels, cvRound(unit)};
}

Tags tagsOfResolution(const Resolution& resolution)
{
    return {{kXResolution, fractionOf(resolution.pixels.x)},
            {kYResolution, fractionOf(resolution.pixels.y)},
            {kResolutionUnit, integerOf(Tag::Short, resolution.unit)}};
}

void readDirectories(TiffStructure& structure, uint64_t offset, Metadata& metadata,
                     std::set<std::string>& leftOut)
{
    const auto tagsAt = [&](uint64_t place) {
        TiffDirectory directory = structure.read(place);
        if (!directory.isWhole)
            leftOut.insert("malformed tags");
        return std::move(directory.tags);
    };
    const auto inner = [&](Tags& outer, unsigned code) {
        const uint64_t place = offsetIn(outer, code);
        outer.erase(code);
        return place != 0 ? tagsAt(place) : Tags();
    };
    metadata.tags = tagsAt(offset);
    metadata.tags.erase(kSubdirectories); // they are pages
    metadata.exifTags = inner(metadata.tags, kExifDirectory);
    metadata.gpsTags = inner(metadata.tags, kGpsDirectory);
    metadata.interoperabilityTags = inner(metadata.exifTags, kInteroperabilityDirectory);
    for (Tags* tags :
         {&metadata.tags, &metadata.exifTags, &metadata.gpsTags, &metadata.interoperabilityTags})
        dropUnmovable(*tags, leftOut);
}

Tags writeInnerDirectories(TiffStructure& structure, const Metadata& metadata)
{
    const auto attach = [&](Tags& outer, unsigned code, const Tags& inner) {
        if (!inner.empty())
            setTag(outer, code, structure.pointerTo({structure.append(inner).offset}));
    };
    Tags main = metadata.tags, exif = metadata.exifTags;
    attach(exif, kInteroperabilityDirectory, metadata.interoperabilityTags);
    attach(main, kExifDirectory, exif);
    attach(main, kGpsDirectory, metadata.gpsTags);
    return main;
}

void adoptExif(const Bytes& block, Metadata& metadata)
{
    metadata.exif = block;
    while (startsWith(metadata.exif, kPrefix))
        metadata.exif.erase(0, kPrefix.size());
    const double orientation = numberIn(Block(metadata.exif).main.tags, kOrientation, 1);
    metadata.orientation = orientation >= 1 && orientation <= 8 ? cvRound(orientation) : 1;
}

std::optional<Resolution> exifResolution(const Bytes& block)
{
    return resolutionIn(Block(block).main.tags);
}

void unpackExif(Metadata& metadata, std::set<std::string>& leftOut)
{
    if (metadata.exif.empty())
        return;
    Block block(std::exchange(metadata.exif, {}));
    readDirectories(block.structure, block.main.offset, metadata, leftOut);
    const auto isNotDescriptive = [](unsigned code, const Tag&) {
        return kDescriptive.count(code) == 0;
    };
    // A TIFF says the layout in its own way.
    for (const auto& [code, tag] : takeTags(metadata.tags, isNotDescriptive))
        if (!(code >= 254 && code <= 296) && !(code >= 529 && code <= 532))
            leftOut.insert("some EXIF tags");
    if (block.hasThumbnail())
        leftOut.insert("the EXIF thumbnail");
}

void packExif(Metadata& metadata)
{
    const auto hasExifType = [](unsigned, const Tag& tag) { return tag.type <= Tag::Double; };
    Metadata packed;
    packed.tags = takeTags(metadata.tags, [&](unsigned code, const Tag& tag) {
        return hasExifType(code, tag) && kDescriptive.count(code) > 0;
    });
    packed.exifTags = takeTags(metadata.exifTags, hasExifType);
    packed.gpsTags = takeTags(metadata.gpsTags, hasExifType);
    packed.interoperabilityTags = takeTags(metadata.interoperabilityTags, hasExifType);

    Block block(Bytes("MM\0*\0\0\0\0", 8));
    const Tags main = writeInnerDirectories(block.structure, packed);
    if (main.empty())
        return;
    block.structure.setLink(block.structure.firstLink(), block.structure.append(main).offset);
    metadata.exif = block.stream.str();
}

// Nothing in the block moves, so the offsets in a maker note stay right.
void updateExif(Page& page, std::set<std::string>& leftOut)
{
    Metadata& metadata = page.metadata;
    if (!isTiff(metadata.exif))
        return;
    Block block(metadata.exif);
    TiffStructure& structure = block.structure;
    const TiffDirectory exif = structure.read(offsetIn(block.main.tags, kExifDirectory));
    Tags thumbnail;
    if (block.hasThumbnail())
    {
        thumbnail = structure.read(structure.follow(block.main.link)).tags;
        structure.setLink(block.main.link, 0);
        leftOut.insert("the EXIF thumbnail");
    }
    structure.replace(block.main, kOrientation, integerOf(Tag::Short, metadata.orientation));
    structure.replace(block.main, kWidth, integerOf(Tag::Long, page.pixels.cols));
    structure.replace(block.main, kHeight, integerOf(Tag::Long, page.pixels.rows));
    structure.replace(exif, kExifWidth, integerOf(Tag::Long, page.pixels.cols));
    structure.replace(exif, kExifHeight, integerOf(Tag::Long, page.pixels.rows));
    if (metadata.resolution)
        for (const auto& [code, tag] : tagsOfResolution(*metadata.resolution))
            structure.replace(block.main, code, tag);

    const size_t oldSize = metadata.exif.size();
    metadata.exif = block.stream.str();
    // The thumbnail is wiped too, as it shows the picture before smoothing.
    const uint64_t start = offsetIn(thumbnail, kThumbnail);
    const uint64_t length = offsetIn(thumbnail, kThumbnailLength);
    if (start + length <= oldSize && isJpeg(metadata.exif.substr(start, 2)))
        metadata.exif.replace(start, length, length, '\0');
}
