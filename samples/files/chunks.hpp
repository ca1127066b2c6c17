// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_SAMPLES_FILES_CHUNKS_HPP
#define OPENCV_FASTBILATERAL_SAMPLES_FILES_CHUNKS_HPP

// PNG, WebP and JP2 are lists of named chunks. These functions list them, whatever they mean.

#include "bytes.hpp"

#include <algorithm>
#include <set>
#include <vector>

// Views of a file's bytes.
struct Chunk
{
    std::string_view name, data;
    std::string_view whole; // with its name, length and checksum
};

struct Chunks
{
    std::vector<Chunk> list;
    std::string_view rest; // what follows the last whole chunk
};

inline std::string_view bytesAfter(std::string_view bytes, size_t count)
{
    return bytes.substr(std::min(count, bytes.size()));
}

// Takes a chunk of `size` bytes from the rest. Returns false if there are too few.
inline bool takeChunk(Chunks& chunks, size_t nameAt, size_t dataAt, uint64_t length, uint64_t size)
{
    if (size > chunks.rest.size() || size < dataAt)
        return false;
    const std::string_view whole = chunks.rest.substr(0, size);
    chunks.list.push_back({whole.substr(nameAt, 4), whole.substr(dataAt, length), whole});
    chunks.rest.remove_prefix(size);
    return true;
}

inline Chunks pngChunks(std::string_view file)
{
    Chunks chunks = {{}, bytesAfter(file, 8)};
    while (chunks.list.empty() || chunks.list.back().name != "IEND")
        if (const uint64_t length = numberAt(chunks.rest, 0, 4, Endian::Big);
            !takeChunk(chunks, 4, 8, length, length + 12))
            break;
    return chunks;
}

// Of the body of a RIFF file, or of a chunk that holds others.
inline Chunks riffChunks(std::string_view body)
{
    Chunks chunks = {{}, body};
    while (true)
        if (const uint64_t length = numberAt(chunks.rest, 4, 4, Endian::Little);
            !takeChunk(chunks, 0, 8, length, 8 + length + length % 2))
            return chunks;
}

inline Chunks jp2Boxes(std::string_view body)
{
    Chunks boxes = {{}, body};
    while (true)
    {
        // A size of 0 reaches to the end, and one of 1 says that the true size follows.
        const uint64_t brief = numberAt(boxes.rest, 0, 4, Endian::Big);
        const uint64_t size = brief == 0   ? boxes.rest.size()
                              : brief == 1 ? numberAt(boxes.rest, 8, 8, Endian::Big)
                                           : brief;
        if (!takeChunk(boxes, 4, brief == 1 ? 16 : 8, size, size))
            return boxes;
    }
}

// As a noun for a warning.
inline std::string nameOfChunk(std::string_view name, const std::string& kind = "chunk")
{
    std::string shown(name.substr(0, name.find_last_not_of(' ') + 1));
    std::replace_if(
        shown.begin(), shown.end(), [](char c) { return c < ' ' || c > '~'; }, '?');
    return "the " + shown + " " + kind;
}

// Names the chunks that the output has fewer of than the input had.
inline void noteLostChunks(std::multiset<std::string> input, const Chunks& output,
                           std::set<std::string>& leftOut)
{
    for (const Chunk& chunk : output.list)
        if (const auto found = input.find(std::string(chunk.name)); found != input.end())
            input.erase(found);
    for (const std::string& name : input)
        leftOut.insert(nameOfChunk(name));
}

// Phones put a gain map or a video after a picture. Padding is not worth a word.
inline void noteTrailer(std::string_view trailer, std::set<std::string>& nouns)
{
    if (trailer.find_first_not_of(std::string_view("\0\xFF\r\n", 4)) != Bytes::npos)
        nouns.insert("the data after the picture");
}

#endif
