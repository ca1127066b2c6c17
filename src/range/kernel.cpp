// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "range/kernel.hpp"

namespace cv::ximgproc::fbf {

double RangeKernel::operator()(double distance) const
{
    const double u = std::abs(distance) / width;
    if (shape == FBF_RANGE_GAUSSIAN)
        return std::exp(-0.5 * u * u);
    if (shape == FBF_RANGE_EXPONENTIAL)
        return std::exp(-u);
    if (shape == FBF_RANGE_TUKEY)
        return u < 1 ? (1 - u * u) * (1 - u * u) : 0;

    if (u >= static_cast<double>(table.size()))
        return 0;
    const auto index = static_cast<size_t>(u);
    const double next = index + 1 < table.size() ? table[index + 1] : 0;
    return table[index] + (u - std::floor(u)) * (next - table[index]);
}

double RangeKernel::support(double weight) const
{
    const double decay = -std::log(std::min(weight, 1.0));
    if (shape == FBF_RANGE_GAUSSIAN)
        return width * std::sqrt(2 * decay);
    if (shape == FBF_RANGE_EXPONENTIAL)
        return width * decay;
    if (shape == FBF_RANGE_TUKEY)
        return width;

    size_t end = table.size();
    while (end > 1 && table[end - 1] <= weight)
        --end;
    return width * static_cast<double>(end);
}

double RangeKernel::largestMoment(double range) const
{
    if (shape != FBF_RANGE_TABLE)
    {
        const double peak =
            std::min(range, shape == FBF_RANGE_TUKEY ? width / std::sqrt(5) : width);
        return peak * (*this)(peak);
    }
    // An upper bound, from the far end of the steps on either side of each entry.
    double largest = 0;
    for (size_t i = 0; i < table.size(); ++i)
        largest = std::max(largest, table[i] * std::min(range, width * static_cast<double>(i + 1)));
    return largest;
}

} // namespace cv::ximgproc::fbf
