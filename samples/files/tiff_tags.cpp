// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

// Each tag of a TIFF is made anew with the pixels, or copied as it is, or named as lost.

#include "exif.hpp"
#include "tiff.hpp"

namespace {

const unsigned kLercParameters = 50674;

// How the pixels are laid out and coded.
const std::set<unsigned> kLayout = {
    TIFFTAG_SUBFILETYPE,     TIFFTAG_IMAGEWIDTH,     TIFFTAG_IMAGELENGTH,     TIFFTAG_BITSPERSAMPLE,
    TIFFTAG_COMPRESSION,     TIFFTAG_PHOTOMETRIC,    TIFFTAG_FILLORDER,       TIFFTAG_STRIPOFFSETS,
    TIFFTAG_SAMPLESPERPIXEL, TIFFTAG_ROWSPERSTRIP,   TIFFTAG_STRIPBYTECOUNTS, TIFFTAG_PLANARCONFIG,
    TIFFTAG_FREEOFFSETS,     TIFFTAG_FREEBYTECOUNTS, TIFFTAG_GROUP3OPTIONS,   TIFFTAG_GROUP4OPTIONS,
    TIFFTAG_PREDICTOR,       TIFFTAG_TILEWIDTH,      TIFFTAG_TILELENGTH,      TIFFTAG_TILEOFFSETS,
    TIFFTAG_TILEBYTECOUNTS,  TIFFTAG_EXTRASAMPLES,   TIFFTAG_SAMPLEFORMAT,    TIFFTAG_JPEGTABLES,
    TIFFTAG_MATTEING,        TIFFTAG_DATATYPE,       TIFFTAG_IMAGEDEPTH,      TIFFTAG_TILEDEPTH,
    kLercParameters};

// Both ends are included. Returns whether there were any.
bool eraseTags(Tags& tags, unsigned first, unsigned last)
{
    const size_t before = tags.size();
    tags.erase(tags.lower_bound(first), tags.upper_bound(last));
    return tags.size() < before;
}

void dropLayout(const TiffFile& file, Tags& tags, std::set<std::string>& leftOut)
{
    for (const unsigned code : kLayout)
        tags.erase(code);
    // libtiff reads on without these.
    for (const std::string name : {"FillOrder", "PhotometricInterpretation", "Predictor"})
        if (TiffFile::warnedOf((name + "\"; tag ignored").c_str()))
            leftOut.insert("the malformed " + name + " tag");
    // These point to a JPEG. With any other compression it is a preview.
    if (eraseTags(tags, TIFFTAG_JPEGPROC, TIFFTAG_JPEGACTABLES) &&
        file.field<uint16_t>(TIFFTAG_COMPRESSION, 0) != COMPRESSION_OJPEG)
        leftOut.insert("the tags of an embedded JPEG");
    // YCbCr is read as RGB.
    if (file.field<uint16_t>(TIFFTAG_PHOTOMETRIC, 0) == PHOTOMETRIC_YCBCR)
        eraseTags(tags, TIFFTAG_YCBCRCOEFFICIENTS, TIFFTAG_REFERENCEBLACKWHITE);
}

// One that holds numbers stays among the tags.
Bytes takeBytes(Tags& tags, unsigned code)
{
    Bytes bytes = tagIn(tags, code).bytes;
    if (!bytes.empty())
        tags.erase(tags.lower_bound(code));
    return bytes;
}

} // namespace

Metadata readMetadata(const TiffFile& file, TiffStructure& structure, Document& document)
{
    Metadata metadata;
    Tags& tags = metadata.tags;
    readDirectories(structure, TIFFCurrentDirOffset(file), metadata, document.leftOut);
    dropLayout(file, tags, document.leftOut);
    metadata.icc = takeBytes(tags, TIFFTAG_ICCPROFILE);
    metadata.xmp = takeBytes(tags, TIFFTAG_XMLPACKET);
    metadata.orientation = file.field<uint16_t>(TIFFTAG_ORIENTATION, 1);
    tags.erase(TIFFTAG_ORIENTATION);
    metadata.resolution = resolutionIn(tags);
    if (metadata.resolution)
        eraseTags(tags, TIFFTAG_XRESOLUTION, TIFFTAG_YRESOLUTION);
    if (tags.count(TIFFTAG_XRESOLUTION) + tags.count(TIFFTAG_YRESOLUTION) == 0)
        tags.erase(TIFFTAG_RESOLUTIONUNIT);

    const Bytes noData = tagIn(tags, kNoDataTag).bytes;
    char* end = nullptr;
    if (const double value = std::strtod(noData.c_str(), &end); end != noData.c_str())
        metadata.noData = value;
    if (tags.count(37724) > 0)
        document.unsmoothed.insert("Photoshop's layers");
    return metadata;
}

Tags writeMetadata(TiffStructure& structure, const Metadata& metadata)
{
    Tags tags;
    if (metadata.resolution)
        tags = tagsOfResolution(*metadata.resolution);
    if (metadata.orientation != 1)
        setTag(tags, TIFFTAG_ORIENTATION, {Tag::Short, {}, {1.0L * metadata.orientation}});
    if (!metadata.icc.empty())
        setTag(tags, TIFFTAG_ICCPROFILE, {Tag::Undefined, metadata.icc, {}});
    if (!metadata.xmp.empty())
        setTag(tags, TIFFTAG_XMLPACKET, {Tag::Byte, metadata.xmp, {}});
    tags.merge(writeInnerDirectories(structure, metadata));
    return tags;
}
