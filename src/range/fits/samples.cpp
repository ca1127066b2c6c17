// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "range/fits/samples.hpp"

namespace cv::ximgproc::fbf {

namespace {

constexpr double kMaxIntervals = 1 << 16;

// A ripple sampled 16 times a cycle can peak 2% above its samples.
constexpr double kRippleMargin = 1.03;

// The most that a table's weight changes over one width.
double steepest(const std::vector<double>& table)
{
    double largest = table.back();
    for (size_t i = 1; i < table.size(); ++i)
        largest = std::max(largest, std::abs(table[i] - table[i - 1]));
    return largest;
}

} // namespace

KernelSamples::KernelSamples(const RangeKernel& kernel, double range, bool integer, int intervals,
                             int wholeLimit)
{
    const double widths = range / kernel.width;
    const double resolving = std::ceil((kernel.shape == FBF_RANGE_TUKEY ? 16 : 4) * widths);
    // A table may be smooth over many of its widths. Any other kernel that needs this many samples is
    // a spike that the fit misses altogether.
    const bool table = kernel.shape == FBF_RANGE_TABLE;
    const double most =
        table ? kMaxIntervals : (kernel.shape == FBF_RANGE_TUKEY ? 8.0 : 2.0) * intervals;
    double steps = std::max<double>(intervals, std::min(resolving, most));
    if (integer && range <= std::max<double>(steps, wholeLimit))
        steps = std::ceil(range);
    else
    {
        margin_ = kRippleMargin;
        step = range / steps;
        if (resolving > most)
            unresolved_ = table ? std::min(1.0, steepest(kernel.table) * step / kernel.width) : 1;
        else if (table && widths > 1)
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
    const double measured = margin_ * norm(errors, NORM_INF);
    return unresolved_ < 1 ? measured + unresolved_ * scale : std::max(measured, scale);
}

double KernelSamples::sumOfSquares(const std::vector<double>& errors)
{
    return 2 * norm(errors, NORM_L2SQR) - errors[0] * errors[0];
}

} // namespace cv::ximgproc::fbf
