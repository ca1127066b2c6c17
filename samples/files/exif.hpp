// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_SAMPLES_FILES_EXIF_HPP
#define OPENCV_FASTBILATERAL_SAMPLES_FILES_EXIF_HPP

// EXIF as one block, and as the directories of a TIFF.

#include "tiff_structure.hpp"

// Keeps the block, and takes the orientation from it.
void adoptExif(const Bytes& block, Metadata& metadata);

// Moves the block's entries to the directories.
void unpackExif(Metadata& metadata, std::set<std::string>& leftOut);

// Moves to a block the tags that EXIF has a place for.
void packExif(Metadata& metadata);

// Brings the block up to date with a page that was turned or resized.
void updateExif(Page& page, std::set<std::string>& leftOut);

std::optional<Resolution> exifResolution(const Bytes& block);

// The tags of the main directory, and of those that it points to, but for any that cannot be moved.
void readDirectories(TiffStructure& structure, uint64_t offset, Metadata& metadata,
                     std::set<std::string>& leftOut);

// Writes the directories that the main one points to. Returns the tags of the main one.
Tags writeInnerDirectories(TiffStructure& structure, const Metadata& metadata);

std::optional<Resolution> resolutionIn(const Tags& tags);
Tags tagsOfResolution(const Resolution& resolution);

#endif
