// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "wide_reference.hpp"

#include <map>

namespace opencv_test {

namespace {

// An image in its parent, which has one more row and column of zeros for a constant border.
class Surroundings
{
public:
    Surroundings(const Mat& image, int border) : border_(border & ~BORDER_ISOLATED)
    {
        Mat parent = image;
        size_ = image.size();
        if ((border & BORDER_ISOLATED) == 0)
        {
            image.locateROI(size_, offset_);
            parent.adjustROI(offset_.y, size_.height, offset_.x, size_.width);
        }
        Mat doubles;
        parent.convertTo(doubles, CV_64F);
        cv::copyMakeBorder(doubles, values_, 1, 0, 1, 0, BORDER_CONSTANT);
    }

    int column(int x) const { return 1 + borderInterpolate(offset_.x + x, size_.width, border_); }
    int row(int y) const { return 1 + borderInterpolate(offset_.y + y, size_.height, border_); }
    const double* at(int row, int column) const { return values_.ptr<double>(row, column); }

    bool isFinite(const double* pixel) const
    {
        return std::all_of(pixel, pixel + values_.channels(),
                           [](double value) { return std::isfinite(value); });
    }

private:
    int border_;
    Size size_;
    Point offset_;
    Mat values_;
};

// A place along one axis of the source, and the place in the guide that goes with it.
using Places = std::pair<int, int>;
using AxisWeights = std::vector<std::pair<Places, double>>;

// For each pixel along an axis, the spatial weight of every place that its window meets.
template <typename PlacesAt>
std::vector<AxisWeights> axisWeights(int length, const Options& options, const PlacesAt& placesAt)
{
    const double sigma = options.sigmaSpace;
    const int radius = options.d > 0 ? options.d / 2 : cvCeil(6 * sigma);
    std::vector<std::map<Places, double>> sums(length);
    for (int position = -radius; position < length + radius; ++position)
    {
        const Places places = placesAt(position);
        for (int i = 0; i < length; ++i)
            if (std::abs(position - i) <= radius)
                sums[i][places] += std::exp(-std::pow((position - i) / sigma, 2) / 2);
    }
    std::vector<AxisWeights> weights(length);
    for (int i = 0; i < length; ++i)
        weights[i].assign(sums[i].begin(), sums[i].end());
    return weights;
}

// In units of sigmaColor.
double distanceOver(Range channels, const double* a, const double* b, const Options& options)
{
    double sum = 0;
    for (int c = channels.start; c < channels.end; ++c)
    {
        const double step = std::abs(a[c] - b[c]) / options.sigmaColor;
        sum += options.distance == FBF_COLOR_L2 ? step * step : step;
    }
    return options.distance == FBF_COLOR_L2 ? std::sqrt(sum) : sum;
}

} // namespace

Mat naiveWideFilter(const Mat& src, const Options& options, const Mat& joint)
{
    CV_Assert(options.d <= 0 || options.window == FBF_WINDOW_SQUARE);
    const Surroundings source(src, options.border);
    const Surroundings guide(joint.empty() ? src : joint, options.border);
    const std::vector<AxisWeights> columns = axisWeights(
        src.cols, options, [&](int x) { return Places(source.column(x), guide.column(x)); });
    const std::vector<AxisWeights> rows =
        axisWeights(src.rows, options, [&](int y) { return Places(source.row(y), guide.row(y)); });

    const int guideChannels = (joint.empty() ? src : joint).channels();
    const bool separate = options.distance == FBF_COLOR_PER_CHANNEL && guideChannels > 1;
    const auto mean = [&](int y, int x, int c) {
        const double* own = guide.at(guide.row(y), guide.column(x));
        const double* centre = source.at(source.row(y), source.column(x));
        if (!guide.isFinite(own) || !source.isFinite(centre))
            return centre[c];
        const Range channels = separate ? Range(c, c + 1) : Range(0, guideChannels);
        double change = 0;
        double total = 0;
        for (const auto& [row, rowWeight] : rows[y])
        {
            for (const auto& [column, columnWeight] : columns[x])
            {
                const double* value = source.at(row.first, column.first);
                const double* other = guide.at(row.second, column.second);
                if (!source.isFinite(value) || !guide.isFinite(other))
                    continue;
                const double weight =
                    rowWeight * columnWeight *
                    rangeWeight(options, distanceOver(channels, own, other, options));
                change += weight * (value[c] - centre[c]);
                total += weight;
            }
        }
        return centre[c] + change / total;
    };

    Mat result(src.size(), CV_64FC(src.channels()));
    for (int y = 0; y < src.rows; ++y)
        for (int x = 0; x < src.cols; ++x)
            for (int c = 0; c < src.channels(); ++c)
                result.ptr<double>(y, x)[c] = mean(y, x, c);
    return result;
}

} // namespace opencv_test
