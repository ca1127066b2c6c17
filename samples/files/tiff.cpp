// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "tiff.hpp"

#include <cstdarg>
#include <numeric>

namespace {

std::string firstError, warnings;
int firstErrno = 0;
bool lostMessage = false;

// libtiff is C, so no exception may leave its handlers.
void appendMessage(std::string& messages, const char* pattern, va_list values) noexcept
{
    char text[512];
    std::vsnprintf(text, sizeof text, pattern, values);
    try
    {
        messages += text;
    }
    catch (const std::bad_alloc&)
    {
        lostMessage = true;
    }
}

void noteError(const char*, const char* pattern, va_list values)
{
    if (!firstError.empty())
        return;
    firstErrno = errno;
    appendMessage(firstError, pattern, values);
}

void noteWarning(const char*, const char* pattern, va_list values)
{
    appendMessage(warnings, pattern, values);
}

// The depth whose values have the same bytes as the file's, or -1.
int sameDepth(SampleType type)
{
    static const std::map<std::string, int> depths = {
        {"uint8", CV_8U},  {"int8", CV_8S},     {"uint16", CV_16U},  {"int16", CV_16S},
        {"int32", CV_32S}, {"float16", CV_16F}, {"float32", CV_32F}, {"float64", CV_64F}};
    const auto found = depths.find(type.name());
    return found == depths.end() ? -1 : found->second;
}

// Calls `use` with a value of the integer type, of those that OpenCV 4 lacks.
template <typename Use>
void withWideInteger(SampleType type, Use use)
{
    if (type.bits == 32)
        use(uint32_t{0});
    else if (type.kind == SampleType::Signed)
        use(int64_t{0});
    else
        use(uint64_t{0});
}

} // namespace

const FileFormat kTiff = {
    {".tif", ".tiff", ".btf", ".tf8"}, FileFormat::Anything, {}, isTiff, readTiff, writeTiff};

TiffFile::TiffFile(const std::string& path, const std::string& mode) : writing_(mode[0] == 'w')
{
    TIFFSetErrorHandler(noteError);
    TIFFSetWarningHandler(noteWarning);
    forgetMessages();
    tiff_ = TIFFOpen(path.c_str(), mode.c_str());
    check(tiff_ != nullptr);
}

void TiffFile::check(bool succeeded) const
{
    if (succeeded)
        return;
    if (!writing_)
        throw unreadable(firstError.empty() ? "a part of it is missing" : firstError);
    const bool diskFailed = std::set{ENOSPC, EFBIG, EDQUOT, EIO}.count(firstErrno) > 0;
    throw std::runtime_error(diskFailed ? std::generic_category().message(firstErrno) : firstError);
}

void TiffFile::forgetMessages()
{
    firstError.clear();
    warnings.clear();
    errno = firstErrno = 0;
}

bool TiffFile::hasErred()
{
    return !firstError.empty();
}

bool TiffFile::warnedOf(const char* words)
{
    if (std::exchange(lostMessage, false))
        throw std::bad_alloc();
    return contains(warnings, words);
}

std::vector<TiffBlock> blocksOf(const TiffFile& file, const Page& page)
{
    const cv::Rect whole(cv::Point(), page.pixels.size());
    const bool tiled = TIFFIsTiled(file) != 0;
    const cv::Size step =
        tiled ? cv::Size(file.field(TIFFTAG_TILEWIDTH, 0U), file.field(TIFFTAG_TILELENGTH, 0U))
              : cv::Size(whole.width,
                         std::min<uint32_t>(file.field(TIFFTAG_ROWSPERSTRIP, ~0U), whole.height));
    std::vector<int> channels(page.pixels.channels());
    std::iota(channels.begin(), channels.end(), 0);
    if (page.colour == Colour::Bgr)
        std::swap(channels[0], channels[2]);
    const bool planar = file.field<uint16_t>(TIFFTAG_PLANARCONFIG, 0) == PLANARCONFIG_SEPARATE;

    std::vector<TiffBlock> blocks;
    for (size_t plane = 0; plane < (planar ? channels.size() : 1); ++plane)
        for (int y = 0; y < whole.height; y += step.height)
            for (int x = 0; x < whole.width; x += step.width)
            {
                const cv::Rect area = cv::Rect({x, y}, step) & whole;
                blocks.push_back({area, tiled ? step : area.size(),
                                  planar ? std::vector{channels[plane]} : channels});
            }
    return blocks;
}

cv::Mat unpackSamples(const cv::Mat& bytes, int count, SampleType type)
{
    cv::Mat values;
    if (const int depth = sameDepth(type); depth == type.depth())
        values = cv::Mat(bytes.rows, count, depth, bytes.data);
    else if (depth >= 0)
        cv::Mat(bytes.rows, count, depth, bytes.data).convertTo(values, type.depth());
    else if (type.bits > 16)
        withWideInteger(type, [&](auto integer) {
            values.create(bytes.rows, count, CV_64F);
            std::copy_n(bytes.ptr<decltype(integer)>(), values.total(), values.ptr<double>());
            if (cv::norm(values, cv::NORM_INF) >= 0x1p53)
                throw std::runtime_error("it has integers past 2^53, which would be rounded");
        });
    else
    {
        cv::Mat_<ushort> levels(bytes.rows, count);
        for (int y = 0; y < bytes.rows; ++y)
        {
            const uchar* next = bytes.ptr(y);
            uint32_t held = 0;
            for (int x = 0, heldBits = 0; x < count; ++x)
            {
                for (; heldBits < type.bits; heldBits += 8)
                    held = held << 8 | *next++;
                heldBits -= type.bits;
                levels(y, x) = held >> heldBits & ((1U << type.bits) - 1);
            }
        }
        levels.convertTo(values, type.depth(), type.scale());
    }
    return values;
}

cv::Mat packSamples(const cv::Mat& values, SampleType type)
{
    const int64_t rowBits = int64_t{values.cols} * type.bits;
    cv::Mat bytes = cv::Mat::zeros(values.rows, static_cast<int>((rowBits + 7) / 8), CV_8U);
    if (const int depth = sameDepth(type); depth >= 0)
        values.convertTo(cv::Mat(values.size(), depth, bytes.data), depth);
    else if (type.bits > 16)
        withWideInteger(type, [&](auto integer) {
            using Integer = decltype(integer);
            const double least = std::numeric_limits<Integer>::min();
            std::transform(values.begin<double>(), values.end<double>(), bytes.ptr<Integer>(),
                           [&](double value) {
                               return static_cast<Integer>(std::clamp(value, least, type.full()));
                           });
        });
    else
    {
        cv::Mat_<ushort> levels;
        cv::Mat(cv::min(values, type.full())).convertTo(levels, CV_16U, 1 / type.scale());
        for (int y = 0; y < bytes.rows; ++y)
            for (int64_t bit = 0; bit < rowBits; ++bit)
                bytes.ptr(y)[bit / 8] |=
                    (levels[y][bit / type.bits] >> (type.bits - 1 - bit % type.bits) & 1)
                    << (7 - bit % 8);
    }
    return bytes;
}

cv::Mat withChromaSignFlipped(const cv::Mat& lab)
{
    cv::Mat result = lab.clone();
    const cv::Scalar sign(lab.depth() == CV_8U ? 0x80 : 0x8000);
    for (const int channel : {1, 2})
        cv::insertChannel(channelOf(lab, channel) ^ sign, result, channel);
    return result;
}
