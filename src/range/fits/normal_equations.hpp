// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_RANGE_FITS_NORMAL_EQUATIONS_HPP
#define OPENCV_FASTBILATERAL_RANGE_FITS_NORMAL_EQUATIONS_HPP

#include "precomp.hpp"

namespace cv::ximgproc::fbf {

// Coefficients that are large and cancel would magnify the rounding of an engine. This limits the
// sum of their sizes, against the peak of what they fit.
constexpr double kLargestSum = 6;

// rows * coefficients = bounds in the first `equalities` rows, and >= bounds in the rest.
struct Constraints
{
    Mat_<double> rows;
    std::vector<double> bounds;
    int equalities = 0;
};

// Least squares for a correction of some coefficients. Solving for the correction makes the normal
// equations lose digits of the residual only, and lets a ridge keep the coefficients near a sound guess.
struct NormalEquations
{
    Mat_<double> gram;
    std::vector<double> products; // of the basis with the residual
    int samples = 0;

    // Applies the correction, under the weakest ridge that keeps the sum of the coefficients' sizes
    // within largestSum. If there is none, or the constraints conflict, returns false.
    bool improve(std::vector<double>& coefficients, double largestSum,
                 const Constraints& constraints = {}) const;
};

} // namespace cv::ximgproc::fbf

#endif
