// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_SAMPLES_COMMAND_HOLES_HPP
#define OPENCV_FASTBILATERAL_SAMPLES_COMMAND_HOLES_HPP

// Which pixels of a page are no data, and how far the rest range.

#include "../files/document.hpp"

#include <algorithm>
#include <cfloat>

// A few rows at a time, so that what is made along the way stays small beside a large picture.
template <typename Use>
void forEachStripe(const cv::Mat& pixels, Use use)
{
    for (int y = 0, step = (1 << 16) / pixels.cols + 1; y < pixels.rows; y += step)
        use(cv::Range(y, std::min(y + step, pixels.rows)));
}

// The union of two masks, either of which may be empty.
inline cv::Mat either(const cv::Mat& a, const cv::Mat& b)
{
    return a.empty() ? b : b.empty() ? a : cv::Mat(a | b);
}

// For each pixel, whether any (REDUCE_MAX) or all (REDUCE_MIN) of its channels' masks are set.
inline cv::Mat acrossChannels(const cv::Mat& masks, int how)
{
    cv::Mat result = channelOf(masks, 0);
    for (int c = 1; c < masks.channels(); ++c)
        result =
            how == cv::REDUCE_MAX ? result | channelOf(masks, c) : result & channelOf(masks, c);
    return result;
}

// A mask with the channels of the pixels.
inline cv::Mat valuesNotFinite(const cv::Mat& pixels)
{
    if (pixels.depth() != CV_32F && pixels.depth() != CV_64F)
        return {};
    const double most = pixels.depth() == CV_32F ? FLT_MAX : DBL_MAX;
    const cv::Mat values = pixels.reshape(1);
    return cv::Mat(~((values >= -most) & (values <= most))).reshape(pixels.channels());
}

// What a file stores for floats in which NaN is a hole. Overwrites them.
inline cv::Mat storedWithHoles(const cv::Mat& floats, double mark, SampleType type)
{
    cv::Mat values = floats.reshape(1);
    if (!std::isnan(mark) || type.kind != SampleType::Float)
        values.setTo(std::isnan(mark) ? 0 : mark, valuesNotFinite(values));
    return type.nearest(floats);
}

// The values that mark a hole in a page: its file's own, and the one that was asked for.
class HoleMarks
{
public:
    HoleMarks(const Page& page, std::optional<double> asked) : alpha_(page.alpha)
    {
        // Black may mark a hole in a photograph, and pure red is none. GDAL's bands are apart.
        if (asked)
            add({*asked, page.colourChannels() > 1 && page.stored.kind == SampleType::Unsigned},
                page.stored);
        if (page.metadata.noData)
            add({*page.metadata.noData, false}, page.stored);
    }

    // A mask with the channels of the pixels, or an empty one.
    cv::Mat valuesMissing(const cv::Mat& pixels) const
    {
        cv::Mat missing = valuesNotFinite(pixels);
        for (const Mark& mark : marks_)
        {
            cv::Mat equal = cv::Mat(pixels.reshape(1) == mark.value).reshape(pixels.channels());
            // Alpha is missing only where all else is.
            if (alpha_ >= 0)
            {
                cv::insertChannel(channelOf(equal, 0), equal, alpha_);
                cv::insertChannel(acrossChannels(equal, cv::REDUCE_MIN), equal, alpha_);
            }
            if (mark.needsAllChannels)
                equal = withChannels(acrossChannels(equal, cv::REDUCE_MIN),
                                     std::vector(equal.channels(), 0));
            missing = either(missing, equal);
        }
        return missing;
    }

    // Empty if there is no hole.
    cv::Mat holesIn(const cv::Mat& pixels) const
    {
        cv::Mat holes;
        forEachStripe(pixels, [&](cv::Range rows) {
            const cv::Mat missing = valuesMissing(pixels.rowRange(rows));
            if (missing.empty() || cv::countNonZero(missing.reshape(1)) == 0)
                return;
            if (holes.empty())
                holes = cv::Mat::zeros(pixels.size(), CV_8U);
            acrossChannels(missing, cv::REDUCE_MAX).copyTo(holes.rowRange(rows));
        });
        return holes;
    }

    double mark() const { return marks_.empty() ? NAN : marks_[0].value; }

private:
    struct Mark
    {
        double value;
        bool needsAllChannels;
    };

    void add(Mark mark, SampleType type)
    {
        if (!std::isfinite(mark.value))
            return;
        if (type.kind != SampleType::Float)
            return marks_.push_back({mark.value * type.scale(), mark.needsAllChannels});
        marks_.push_back(
            {cv::Mat_<double>(type.nearest(cv::Mat(1, 1, CV_64F, mark.value)))(0), false});
        // The largest float is often written with too few digits to be itself.
        if (type.bits == 32 && std::abs(std::abs(mark.value) / FLT_MAX - 1) < 1e-5)
            marks_.push_back({std::copysign(FLT_MAX, mark.value), false});
    }

    std::vector<Mark> marks_;
    int alpha_;
};

// From the 1st to the 99th percentile, so that neither a few lamps nor unused bits matter.
class TypicalRange
{
public:
    // Looks at about so many rows. Alpha, and pixels under the mask `ignored`, do not count.
    void add(const Page& page, const cv::Mat& ignored, int rows = 200)
    {
        const int channels = page.pixels.channels();
        cv::Mat_<double> row;
        for (int y = 0, step = page.pixels.rows / rows + 1; y < page.pixels.rows;)
        {
            const size_t before = values_.size();
            page.pixels.row(y).reshape(1).convertTo(row, CV_64F);
            for (int i = 0; i < row.cols; ++i)
                if (i % channels != page.alpha && std::isfinite(row(i)) &&
                    (ignored.empty() || ignored.at<uchar>(y, i / channels) == 0))
                    values_.push_back(row(i));
            y += values_.size() > before ? step : 1;
        }
    }

    double range()
    {
        if (values_.empty())
            return 0;
        const auto leaving = [&](size_t tail) {
            const auto low = values_.begin() + tail, high = values_.end() - 1 - tail;
            std::nth_element(values_.begin(), low, values_.end());
            const double least = *low;
            std::nth_element(low, high, values_.end());
            return *high - least;
        };
        const double most = leaving(values_.size() / 100);
        return most > 0 ? most : leaving(0);
    }

private:
    std::vector<double> values_;
};

#endif
