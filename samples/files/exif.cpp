// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "exif.hpp"

#include <libexif/exif-data.h>

#include <memory>

namespace {

const Bytes kPrefix("Exif\0\0", 6);

// The tags of a TIFF's main directory that EXIF shares, and that say nothing of the pixels' layout.
const std::set<unsigned> kDescriptive = {269,   270,   271,   272,   305,   306,
                                         315,   316,   318,   319,   18246, 18249,
                                         33432, 40091, 40092, 40093, 40094, 40095};

bool holdsBytes(int format)
{
    return format == EXIF_FORMAT_ASCII || format == EXIF_FORMAT_BYTE ||
           format == EXIF_FORMAT_UNDEFINED;
}

// The simplest fraction that a float cannot tell from the value, by continued fractions.
std::pair<double, double> fractionOf(double value)
{
    const double precision = static_cast<float>(value) == value ? 6e-8 : 1e-15;
    std::pair<double, double> before = {1, 0}, best = {std::floor(value), 1};
    for (double rest = value - best.first;
         rest > 0 && std::abs(best.first / best.second - value) > precision * std::abs(value);)
    {
        const double whole = std::floor(1 / rest);
        const std::pair next = {whole * best.first + before.first,
                                whole * best.second + before.second};
        if (std::max(std::abs(next.first), next.second) > INT_MAX)
            break;
        before = std::exchange(best, next);
        rest = 1 / rest - whole;
    }
    return best;
}

class Exif
{
public:
    explicit Exif(const Bytes& block)
    {
        exif_data_unset_option(data_.get(), EXIF_DATA_OPTION_IGNORE_UNKNOWN_TAGS);
        exif_data_unset_option(data_.get(), EXIF_DATA_OPTION_FOLLOW_SPECIFICATION);
        const Bytes whole = kPrefix + block;
        if (!block.empty())
            exif_data_load_data(data_.get(), bytesOf(whole), whole.size());
    }

    Bytes block() const
    {
        uchar* saved = nullptr;
        unsigned size = 0;
        exif_data_save_data(data_.get(), &saved, &size);
        const Bytes whole = bytesAt(saved, size);
        std::free(saved);
        return whole.substr(std::min(whole.size(), kPrefix.size()));
    }

    Tags tags(ExifIfd directory) const
    {
        Tags found;
        const ExifContent& content = *data_->ifd[directory];
        for (unsigned i = 0; i < content.count; ++i)
        {
            const ExifEntry& entry = *content.entries[i];
            Tag& tag = found[entry.tag];
            tag.type = entry.format;
            const unsigned step = exif_format_get_size(entry.format);
            if (holdsBytes(entry.format))
                tag.bytes = bytesAt(entry.data, entry.size);
            else
                for (unsigned at = 0; step > 0 && at + step <= entry.size; at += step)
                    tag.numbers.push_back(numberAt(entry.data + at, entry.format));
        }
        return found;
    }

    double number(ExifIfd directory, ExifTag code, double otherwise) const
    {
        const ExifEntry* entry = exif_content_get_entry(data_->ifd[directory], code);
        if (entry == nullptr || entry->size == 0 ||
            entry->size < exif_format_get_size(entry->format))
            return otherwise;
        return numberAt(entry->data, entry->format);
    }

    void set(ExifIfd directory, unsigned code, const Tag& tag)
    {
        ExifContent* content = data_->ifd[directory];
        exif_content_remove_entry(content,
                                  exif_content_get_entry(content, static_cast<ExifTag>(code)));
        ExifEntry* entry = exif_entry_new();
        entry->tag = static_cast<ExifTag>(code);
        entry->format = static_cast<ExifFormat>(tag.type);
        const unsigned step = exif_format_get_size(entry->format);
        entry->components = tag.bytes.size() + tag.numbers.size();
        entry->size = step * entry->components;
        entry->data = static_cast<uchar*>(std::calloc(entry->size + 1, 1));
        std::copy(tag.bytes.begin(), tag.bytes.end(), entry->data);
        for (size_t i = 0; i < tag.numbers.size(); ++i)
            putNumber(entry->data + i * step, entry->format, static_cast<double>(tag.numbers[i]));
        exif_content_add_entry(content, entry);
        exif_entry_unref(entry);
    }

    // Only if the tag is there.
    void change(ExifIfd directory, ExifTag code, ExifFormat format, double value)
    {
        if (exif_content_get_entry(data_->ifd[directory], code) != nullptr)
            set(directory, code, {format, {}, {value}});
    }

    // Returns whether there was one.
    bool removeThumbnail()
    {
        ExifContent* content = data_->ifd[EXIF_IFD_1];
        while (content->count > 0)
            exif_content_remove_entry(content, content->entries[0]);
        std::free(std::exchange(data_->data, nullptr));
        return std::exchange(data_->size, 0) > 0;
    }

private:
    double numberAt(const uchar* at, ExifFormat format) const
    {
        const ExifByteOrder order = exif_data_get_byte_order(data_.get());
        const auto ratio = [](auto fraction) {
            return fraction.denominator == 0 ? 0 : 1.0 * fraction.numerator / fraction.denominator;
        };
        switch (format)
        {
        case EXIF_FORMAT_SHORT:
            return exif_get_short(at, order);
        case EXIF_FORMAT_SSHORT:
            return exif_get_sshort(at, order);
        case EXIF_FORMAT_LONG:
            return exif_get_long(at, order);
        case EXIF_FORMAT_SLONG:
            return exif_get_slong(at, order);
        case EXIF_FORMAT_RATIONAL:
            return ratio(exif_get_rational(at, order));
        case EXIF_FORMAT_SRATIONAL:
            return ratio(exif_get_srational(at, order));
        default:
            return NAN;
        }
    }

    void putNumber(uchar* at, ExifFormat format, double value) const
    {
        const ExifByteOrder order = exif_data_get_byte_order(data_.get());
        const auto bitsOf = [](double whole) { return static_cast<ExifLong>(std::llround(whole)); };
        if (format == EXIF_FORMAT_SHORT || format == EXIF_FORMAT_SSHORT)
            exif_set_short(at, order, static_cast<ExifShort>(bitsOf(value)));
        else if (format == EXIF_FORMAT_LONG || format == EXIF_FORMAT_SLONG)
            exif_set_long(at, order, bitsOf(value));
        else
        {
            const auto [numerator, denominator] = fractionOf(value);
            exif_set_rational(at, order, {bitsOf(numerator), bitsOf(denominator)});
        }
    }

    std::unique_ptr<ExifData, void (*)(ExifData*)> data_{exif_data_new(), exif_data_unref};
};

// Of the types that EXIF defines.
bool isExifType(const Tag& tag)
{
    return tag.type >= EXIF_FORMAT_BYTE && tag.type <= EXIF_FORMAT_SRATIONAL &&
           tag.type != EXIF_FORMAT_SBYTE;
}

} // namespace

void adoptExif(const Bytes& block, Metadata& metadata)
{
    metadata.exif = startsWith(block, kPrefix) ? block.substr(kPrefix.size()) : block;
    const double orientation = Exif(metadata.exif).number(EXIF_IFD_0, EXIF_TAG_ORIENTATION, 1);
    metadata.orientation = orientation >= 1 && orientation <= 8 ? cvRound(orientation) : 1;
}

std::optional<Resolution> exifResolution(const Bytes& block)
{
    const Exif exif(block);
    const cv::Point2d pixels(exif.number(EXIF_IFD_0, EXIF_TAG_X_RESOLUTION, 0),
                             exif.number(EXIF_IFD_0, EXIF_TAG_Y_RESOLUTION, 0));
    const double unit = exif.number(EXIF_IFD_0, EXIF_TAG_RESOLUTION_UNIT, Resolution::Inch);
    if (!(pixels.x > 0 && pixels.y > 0 && unit >= 1 && unit <= 3))
        return std::nullopt;
    return Resolution{pixels, cvRound(unit)};
}

void unpackExif(Metadata& metadata, std::set<std::string>& leftOut)
{
    // A TIFF says these in its own way.
    const auto isLayout = [](unsigned code) {
        return (code >= 254 && code <= 296) || (code >= 529 && code <= 532);
    };
    Exif exif(std::exchange(metadata.exif, {}));
    const auto move = [&](ExifIfd directory, Tags& tags) {
        for (const auto& [code, tag] : exif.tags(directory))
            if (isExifType(tag) && (directory != EXIF_IFD_0 || kDescriptive.count(code) > 0))
                tags[code] = tag;
            else if (!isLayout(code))
                leftOut.insert("some EXIF tags");
    };
    move(EXIF_IFD_0, metadata.tags);
    move(EXIF_IFD_EXIF, metadata.exifTags);
    move(EXIF_IFD_GPS, metadata.gpsTags);
    if (!exif.tags(EXIF_IFD_INTEROPERABILITY).empty())
        leftOut.insert("some EXIF tags");
    if (exif.removeThumbnail())
        leftOut.insert("the EXIF thumbnail");
}

void packExif(Metadata& metadata)
{
    Exif exif({});
    const auto move = [&](Tags& tags, ExifIfd directory) {
        const size_t before = tags.size();
        for (auto tag = tags.begin(); tag != tags.end();)
            if (isExifType(tag->second) &&
                (directory != EXIF_IFD_0 || kDescriptive.count(tag->first) > 0))
            {
                exif.set(directory, tag->first, tag->second);
                tag = tags.erase(tag);
            }
            else
                ++tag;
        return before - tags.size();
    };
    const size_t moved = move(metadata.tags, EXIF_IFD_0) + move(metadata.exifTags, EXIF_IFD_EXIF) +
                         move(metadata.gpsTags, EXIF_IFD_GPS);
    if (moved > 0)
        metadata.exif = exif.block();
}

void updateExif(Page& page, std::set<std::string>& leftOut)
{
    Metadata& metadata = page.metadata;
    if (metadata.exif.empty())
        return;
    Exif exif(metadata.exif);
    exif.change(EXIF_IFD_0, EXIF_TAG_ORIENTATION, EXIF_FORMAT_SHORT, metadata.orientation);
    for (const auto& [directory, width, height] :
         {std::tuple(EXIF_IFD_0, EXIF_TAG_IMAGE_WIDTH, EXIF_TAG_IMAGE_LENGTH),
          std::tuple(EXIF_IFD_EXIF, EXIF_TAG_PIXEL_X_DIMENSION, EXIF_TAG_PIXEL_Y_DIMENSION)})
    {
        exif.change(directory, width, EXIF_FORMAT_LONG, page.pixels.cols);
        exif.change(directory, height, EXIF_FORMAT_LONG, page.pixels.rows);
    }
    if (const auto& resolution = metadata.resolution)
    {
        exif.change(EXIF_IFD_0, EXIF_TAG_X_RESOLUTION, EXIF_FORMAT_RATIONAL, resolution->pixels.x);
        exif.change(EXIF_IFD_0, EXIF_TAG_Y_RESOLUTION, EXIF_FORMAT_RATIONAL, resolution->pixels.y);
        exif.change(EXIF_IFD_0, EXIF_TAG_RESOLUTION_UNIT, EXIF_FORMAT_SHORT, resolution->unit);
    }
    if (exif.removeThumbnail())
        leftOut.insert("the EXIF thumbnail");
    metadata.exif = exif.block();
}
