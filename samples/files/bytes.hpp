// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_SAMPLES_FILES_BYTES_HPP
#define OPENCV_FASTBILATERAL_SAMPLES_FILES_BYTES_HPP

#include <cstdint>
#include <string>
#include <string_view>

using Bytes = std::string;

enum class Endian
{
    Little,
    Big
};

inline bool contains(std::string_view bytes, std::string_view part)
{
    return bytes.find(part) != Bytes::npos;
}

inline bool startsWith(std::string_view bytes, std::string_view start)
{
    return bytes.substr(0, start.size()) == start;
}

inline const unsigned char* bytesOf(std::string_view bytes)
{
    return reinterpret_cast<const unsigned char*>(bytes.data());
}

inline Bytes bytesAt(const void* start, size_t size)
{
    return size > 0 ? Bytes(static_cast<const char*>(start), size) : Bytes();
}

// Zero if the number does not lie within the bytes.
inline uint64_t numberAt(std::string_view bytes, size_t at, size_t size, Endian order)
{
    if (at > bytes.size() || size > bytes.size() - at)
        return 0;
    uint64_t number = 0;
    for (size_t i = 0; i < size; ++i)
        number = number << 8 | bytesOf(bytes)[at + (order == Endian::Big ? i : size - 1 - i)];
    return number;
}

inline Bytes bytesOfNumber(uint64_t number, size_t size, Endian order)
{
    Bytes bytes(size, '\0');
    for (size_t i = 0; i < size; ++i, number >>= 8)
        bytes[order == Endian::Big ? size - 1 - i : i] = static_cast<char>(number & 0xFF);
    return bytes;
}

#endif
