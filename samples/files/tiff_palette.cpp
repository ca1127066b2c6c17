// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "tiff.hpp"

namespace {

// Blue, green, red and alpha for each index, at the least depth that holds them.
cv::Mat paletteOf(const TiffFile& file, const Page& page)
{
    const uint16_t *red = nullptr, *green = nullptr, *blue = nullptr;
    if (page.stored.kind != SampleType::Unsigned || page.stored.bits > 16 ||
        page.pixels.channels() != (page.alpha == 1 ? 2 : 1) ||
        TIFFGetField(file, TIFFTAG_COLORMAP, &red, &green, &blue) == 0)
        throw unsupported("a palette for other than unsigned indices and alpha");
    cv::Mat_<cv::Vec4w> palette(1 << page.stored.bits, 1);
    for (int i = 0; i < palette.rows; ++i)
        palette(i) = {blue[i], green[i], red[i], 0};

    const auto all = [levels = cv::Mat_<ushort>(palette.reshape(1))](auto holds) {
        return std::all_of(levels.begin(), levels.end(), holds);
    };
    const bool isUnscaled = all([](int level) { return level < 256; });
    const bool fitsBytes =
        isUnscaled || all([](int level) { return level % 257 == 0 || level % 256 == 0; });
    const int shift = fitsBytes && !isUnscaled ? 8 : 0;
    const bool isDeep = !fitsBytes || (page.alpha >= 0 && page.stored.bits > 8);
    for (int i = 0; i < palette.rows; ++i)
    {
        for (int c = 0; c < 3; ++c)
            palette(i)[c] = (palette(i)[c] >> shift) * (isDeep && fitsBytes ? 257 : 1);
        palette(i)[3] = page.metadata.noData == i ? 0 : isDeep ? 65535 : 255;
    }
    cv::Mat result;
    palette.convertTo(result, isDeep ? CV_16U : CV_8U);
    return result;
}

// Row by row, as a map may be too large for a second copy.
template <typename Level>
void lookUp(const Page& page, const cv::Mat_<cv::Vec<Level, 4>>& palette, cv::Mat& colours)
{
    const int step = page.pixels.channels(), channels = colours.channels();
    const double opaque = page.stored.full() / page.stored.scale();
    cv::Mat row;
    for (int y = 0; y < colours.rows; ++y)
    {
        page.pixels.row(y).convertTo(row, CV_16U, 1 / page.stored.scale());
        const ushort* from = row.ptr<ushort>();
        Level* to = colours.ptr<Level>(y);
        for (int x = 0; x < colours.cols; ++x, from += step, to += channels)
        {
            const cv::Vec<Level, 4>& colour = palette(std::min<int>(from[0], palette.rows - 1), 0);
            for (int c = 0; c < channels; ++c)
                to[c] = colour[c];
            if (page.alpha >= 0)
                to[3] = cv::saturate_cast<Level>(colour[3] * (from[1] / opaque));
        }
    }
}

} // namespace

void expandPalette(const TiffFile& file, Page& page)
{
    const cv::Mat palette = paletteOf(file, page);
    const bool hasAlpha = page.alpha >= 0 || page.metadata.noData;
    cv::Mat colours(page.pixels.size(), CV_MAKETYPE(palette.depth(), hasAlpha ? 4 : 3));
    if (palette.depth() == CV_8U)
        lookUp<uchar>(page, palette, colours);
    else
        lookUp<ushort>(page, palette, colours);
    page.pixels = colours;
    page.stored = {SampleType::Unsigned, palette.depth() == CV_8U ? 8 : 16};
    page.colour = Colour::Bgr;
    page.alpha = hasAlpha ? 3 : -1;
    page.metadata.noData.reset();
    // These speak of the indices.
    for (const unsigned code : std::initializer_list<unsigned>{
             TIFFTAG_COLORMAP, TIFFTAG_MINSAMPLEVALUE, TIFFTAG_MAXSAMPLEVALUE,
             TIFFTAG_SMINSAMPLEVALUE, TIFFTAG_SMAXSAMPLEVALUE, kNoDataTag})
        page.metadata.tags.erase(code);
}
