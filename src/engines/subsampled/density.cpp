// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "engines/subsampled/density.hpp"

namespace cv::ximgproc::fbf {

namespace {

// Evens out the noise of the estimates, and leaves no step between flat and busy regions.
Mat_<double> smoothed(const Mat_<double>& values)
{
    // Blocks are much wider than tall.
    constexpr double kAcross = 0.05;
    constexpr double kDown = 0.25;
    Mat_<double> result(values.size());
    for (int y = 0; y < values.rows; ++y)
    {
        for (int x = 0; x < values.cols; ++x)
        {
            const double across =
                values(y, std::max(x - 1, 0)) + values(y, std::min(x + 1, values.cols - 1));
            const double down =
                values(std::max(y - 1, 0), x) + values(std::min(y + 1, values.rows - 1), x);
            result(y, x) =
                kAcross * across + kDown * down + (1 - 2 * kAcross - 2 * kDown) * values(y, x);
        }
    }
    return result;
}

} // namespace

Mat sampleCounts(const Mat& variances, double pilotCount)
{
    // Where one more sample gains the same everywhere, counts and errors both go with this power of
    // the variance.
    Mat_<double> shares = smoothed(variances);
    double meanShare = 0;
    for (double& share : shares)
    {
        share = std::pow(share, 1 / (1 + kConvergence));
        meanShare += share / static_cast<double>(shares.total());
    }
    // A calm tile is sampled as finely as its blocks would be in a busy one. Spending all of the
    // accepted error there would save little, and leave noise where it shows most.
    constexpr double kBusyShare = 2.5;
    return shares * (pilotCount * std::pow(std::max(meanShare, kBusyShare), 1 / kConvergence));
}

} // namespace cv::ximgproc::fbf
