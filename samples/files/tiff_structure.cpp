// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "tiff_structure.hpp"

#include "output_file.hpp"

#include <algorithm>
#include <cstring>

namespace {

// The bytes of one number, or zero for an unknown type.
size_t numberSize(int type)
{
    const size_t sizes[] = {0, 1, 1, 2, 4, 4, 1, 1, 2, 4, 4, 4, 8, 4, 0, 0, 8, 8, 8};
    return type <= Tag::Directory8 ? sizes[type] : 0;
}

size_t valueSize(int type)
{
    return numberSize(type) * (type == Tag::Fraction || type == Tag::SignedFraction ? 2 : 1);
}

template <typename To, typename From>
To withSameBits(From from)
{
    static_assert(sizeof(To) == sizeof(From));
    To to;
    std::memcpy(&to, &from, sizeof to);
    return to;
}

long double numberOfBits(uint64_t bits, int type)
{
    switch (type)
    {
    case Tag::SignedByte:
        return static_cast<int8_t>(bits);
    case Tag::SignedShort:
        return static_cast<int16_t>(bits);
    case Tag::SignedLong:
    case Tag::SignedFraction:
        return static_cast<int32_t>(bits);
    case Tag::SignedLong8:
        return static_cast<int64_t>(bits);
    case Tag::Float:
        return withSameBits<float>(static_cast<uint32_t>(bits));
    case Tag::Double:
        return withSameBits<double>(bits);
    default:
        return bits;
    }
}

uint64_t bitsOfNumber(long double number, int type)
{
    if (type == Tag::Float)
        return withSameBits<uint32_t>(static_cast<float>(number));
    if (type == Tag::Double)
        return withSameBits<uint64_t>(static_cast<double>(number));
    if (number < 0)
        return static_cast<int64_t>(number);
    return number < 0x1p64L ? static_cast<uint64_t>(number) : UINT64_MAX;
}

Tag decoded(int type, const Bytes& value, Endian order)
{
    if (type == Tag::Byte || type == Tag::Text || type == Tag::Undefined)
        return {type, value, {}};
    Tag tag = {type, {}, {}};
    for (size_t at = 0; at < value.size(); at += numberSize(type))
        tag.numbers.push_back(numberOfBits(numberAt(value, at, numberSize(type), order), type));
    return tag;
}

} // namespace

TiffStructure::TiffStructure(std::iostream& stream) : stream_(stream)
{
    const Bytes header = get(0, 4);
    order_ = startsWith(header, "MM") ? Endian::Big : Endian::Little;
    offsetSize_ = contains(header, "+") ? 8 : 4;
}

uint64_t TiffStructure::follow(uint64_t link)
{
    return numberAt(get(link, offsetSize_), 0, offsetSize_, order_);
}

void TiffStructure::setLink(uint64_t link, uint64_t offset)
{
    put(link, bytesOfNumber(offset, offsetSize_, order_));
}

TiffDirectory TiffStructure::read(uint64_t offset)
{
    const Bytes head = offset >= 2 * offsetSize_ ? get(offset, countSize()) : Bytes();
    const uint64_t count = std::min<uint64_t>(numberAt(head, 0, countSize(), order_), UINT16_MAX);
    TiffDirectory directory;
    directory.offset = offset;
    directory.link = offset + countSize() + count * entrySize();
    directory.isWhole = !head.empty();
    // Tags that share their values could otherwise fill the memory.
    uint64_t room = 2 * size();
    for (uint64_t i = 0; i < count; ++i)
    {
        const uint64_t place = offset + countSize() + i * entrySize();
        const Bytes entry = get(place, entrySize());
        const auto code = static_cast<unsigned>(numberAt(entry, 0, 2, order_));
        const auto type = static_cast<int>(numberAt(entry, 2, 2, order_));
        const uint64_t values = numberAt(entry, 4, offsetSize_, order_);
        if (valueSize(type) == 0 || values > room / valueSize(type))
        {
            directory.isWhole = false;
            if (entry.empty())
                break;
            continue;
        }
        const uint64_t length = values * valueSize(type);
        const Bytes value =
            length <= offsetSize_
                ? entry.substr(4 + offsetSize_, length)
                : get(numberAt(entry, 4 + offsetSize_, offsetSize_, order_), length);
        if (value.size() != length)
        {
            directory.isWhole = false;
            continue;
        }
        room -= length;
        directory.tags.emplace(code, decoded(type, value, order_));
        directory.entries.emplace(code, place);
    }
    return directory;
}

TiffDirectory TiffStructure::append(const Tags& tags)
{
    if (tags.size() > UINT16_MAX)
        throw std::runtime_error("it has more tags than a directory holds");
    Bytes list = bytesOfNumber(tags.size(), countSize(), order_);
    for (const auto& [code, tag] : tags)
        list += entryFor(code, tag);
    TiffDirectory directory;
    directory.offset = putAtEnd(list + Bytes(offsetSize_, '\0'));
    directory.link = directory.offset + list.size();
    return directory;
}

void TiffStructure::replace(const TiffDirectory& directory, unsigned code, const Tag& tag)
{
    if (const auto entry = directory.entries.find(code); entry != directory.entries.end())
        put(entry->second, entryFor(code, tag));
}

Tag TiffStructure::pointerTo(const std::vector<uint64_t>& offsets) const
{
    return {offsetSize_ == 8 ? Tag::Long8 : Tag::Long, {}, {offsets.begin(), offsets.end()}};
}

uint64_t TiffStructure::size()
{
    const std::streamoff end = stream_.seekg(0, std::ios::end).tellg();
    return std::max<std::streamoff>(end, 0);
}

// Empty unless all of the bytes are there.
Bytes TiffStructure::get(uint64_t at, uint64_t count)
{
    if (const uint64_t end = size(); at > end || count > end - at)
        return {};
    Bytes bytes(count, '\0');
    stream_.seekg(static_cast<std::streamoff>(at));
    if (count > 0 && !stream_.read(bytes.data(), static_cast<std::streamsize>(count)))
        throw systemError();
    return bytes;
}

void TiffStructure::put(uint64_t at, const Bytes& bytes)
{
    if (offsetSize_ == 4 && at + bytes.size() > UINT32_MAX)
        throw std::runtime_error("its tags pass the 4 GB that plain TIFF holds");
    stream_.seekp(static_cast<std::streamoff>(at));
    if (!stream_.write(bytes.data(), static_cast<std::streamsize>(bytes.size())).flush())
        throw systemError();
}

// TIFF wants even offsets.
uint64_t TiffStructure::putAtEnd(const Bytes& bytes)
{
    const uint64_t end = size();
    put(end, Bytes(end % 2, '\0') + bytes);
    return end + end % 2;
}

Bytes TiffStructure::entryFor(unsigned code, const Tag& tag)
{
    const size_t step = valueSize(tag.type);
    CV_Assert(step > 0);
    Bytes value = tag.bytes;
    for (const long double number : tag.numbers)
        value += bytesOfNumber(bitsOfNumber(number, tag.type), numberSize(tag.type), order_);
    const size_t count = value.size() / step;
    if (value.size() > offsetSize_)
        value = bytesOfNumber(putAtEnd(value), offsetSize_, order_);
    value.resize(offsetSize_);
    return bytesOfNumber(code, 2, order_) + bytesOfNumber(tag.type, 2, order_) +
           bytesOfNumber(count, offsetSize_, order_) + value;
}
