// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_RANGE_FITS_LEAST_SQUARES_HPP
#define OPENCV_FASTBILATERAL_RANGE_FITS_LEAST_SQUARES_HPP

#include "range/fits/cosine_fit.hpp"
#include "range/fits/harmonics.hpp"

namespace cv::ximgproc::fbf {

// Least-squares fits of one order, at any period (Ghosh 2018, section III).
class LeastSquares
{
public:
    struct Result
    {
        CosineFit fit;
        double squaredError = 0; // of the kernel, at the samples
    };

    LeastSquares(const FitRequest& request, int order);

    Result at(double period) const;

    // Past this period, the harmonics are too alike over the range to be told apart.
    double longestPeriod() const { return 64 * request_.range; }

private:
    std::vector<double> improve(const Harmonics& harmonics, Wave wave,
                                const std::vector<double>& target, double largestSum,
                                std::vector<double>& coefficients) const;

    const FitRequest& request_;
    int order_;
    KernelSamples samples_;
    std::vector<double> moments_;
};

} // namespace cv::ximgproc::fbf

#endif
