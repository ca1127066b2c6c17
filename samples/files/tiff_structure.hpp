// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_SAMPLES_FILES_TIFF_STRUCTURE_HPP
#define OPENCV_FASTBILATERAL_SAMPLES_FILES_TIFF_STRUCTURE_HPP

// Reads and writes the directories of a TIFF file or an EXIF block, whatever their tags mean.
// libtiff cannot serve here: it drops, cuts or converts those that differ from what it expects.

#include "document.hpp"

#include <iostream>

struct TiffDirectory
{
    uint64_t offset = 0;
    uint64_t link = 0; // where it keeps the offset of the next directory
    Tags tags;
    std::map<unsigned, uint64_t> entries; // where each tag is listed
    bool isWhole = true;                  // false if a part is malformed, and so left out
};

class TiffStructure
{
public:
    // The stream starts with the header.
    explicit TiffStructure(std::iostream& stream);

    uint64_t firstLink() const { return offsetSize_; }
    uint64_t follow(uint64_t link);
    void setLink(uint64_t link, uint64_t offset);

    TiffDirectory read(uint64_t offset);
    // Writes a directory at the stream's end. Nothing links to it yet.
    TiffDirectory append(const Tags& tags);
    // Moves nothing else, and does nothing if the directory lacks the tag.
    void replace(const TiffDirectory& directory, unsigned code, const Tag& tag);

    Tag pointerTo(const std::vector<uint64_t>& offsets) const;

private:
    uint64_t size();
    Bytes get(uint64_t at, uint64_t count);
    void put(uint64_t at, const Bytes& bytes);
    uint64_t putAtEnd(const Bytes& bytes);
    // Puts a value that the entry has no room for at the stream's end.
    Bytes entryFor(unsigned code, const Tag& tag);

    size_t countSize() const { return offsetSize_ == 8 ? 8 : 2; }
    size_t entrySize() const { return 4 + 2 * offsetSize_; }

    std::iostream& stream_;
    Endian order_ = Endian::Little;
    size_t offsetSize_ = 4;
};

// The offset or length that a tag holds, or zero.
inline uint64_t offsetIn(const Tags& tags, unsigned code)
{
    const double number = numberIn(tags, code, 0);
    return number > 0 && number < 0x1p53 ? static_cast<uint64_t>(number) : 0;
}

#endif
