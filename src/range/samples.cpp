// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "range/samples.hpp"

namespace cv::ximgproc::fbf {

namespace {

constexpr double kMaxIntervals = 1 << 16;

// A ripple sampled 16 times a cycle can peak 2% above its samples.
constexpr double kRippleMargin = 1.03;

// The most that the weight changes over one width.
double steepest(const RangeKernel& kernel)
{
    if (kernel.shape != FBF_RANGE_TABLE)
        return 2;
    double largest = kernel.table.back();
    for (size_t i = 1; i < kernel.table.size(); ++i)
        largest = std::max(largest, std::abs(kernel.table[i] - kernel.table[i - 1]));
    return largest;
}

} // namespace

KernelSamples::KernelSamples(const RangeKernel& kernel, double range, bool integer, int intervals,
                             int wholeLimit)
{
    const double widths = range / kernel.width;
    const double resolving = std::ceil((kernel.shape == FBF_RANGE_TUKEY ? 16 : 4) * widths);
    double steps = std::max<double>(intervals, std::min(resolving, kMaxIntervals));
    if (integer && range <= std::max<double>(steps, wholeLimit))
        steps = std::ceil(range);
    else
    {
        margin_ = kRippleMargin;
        step = range / steps;
        if (resolving > kMaxIntervals)
            unresolved_ = std::min(1.0, steepest(kernel) * step / kernel.width);
        else if (kernel.shape == FBF_RANGE_TABLE && widths > 1)
        {
            // The error has a corner at each entry of a table, so each must be a sample.
            step = kernel.width / std::ceil(steps / widths);
            steps = std::ceil(range / step);
        }
    }
    weights.resize(static_cast<size_t>(steps) + 1);
    for (int i = 0; i < count(); ++i)
        weights[i] = kernel(distance(i));
}

std::vector<double> KernelSamples::moments() const
{
    std::vector<double> result = weights;
    for (int i = 0; i < count(); ++i)
        result[i] *= distance(i);
    return result;
}

double KernelSamples::largest(const std::vector<double>& errors, double scale) const
{
    return margin_ * norm(errors, NORM_INF) + unresolved_ * scale;
}

double KernelSamples::sumOfSquares(const std::vector<double>& errors)
{
    return 2 * norm(errors, NORM_L2SQR) - errors[0] * errors[0];
}

} // namespace cv::ximgproc::fbf
