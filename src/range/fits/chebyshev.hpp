// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_RANGE_FITS_CHEBYSHEV_HPP
#define OPENCV_FASTBILATERAL_RANGE_FITS_CHEBYSHEV_HPP

#include "precomp.hpp"

namespace cv::ximgproc::fbf {

// The sum of coefficients[k] T_k(x).
double chebyshevSum(const std::vector<double>& coefficients, double x);

// The zeros of T_count, from the largest down.
std::vector<double> chebyshevNodes(int count);

// The matrix that turns values at those nodes into the coefficients of the polynomial through them.
Mat_<double> chebyshevTransform(int count);

// The coefficients of x times the polynomial.
std::vector<double> chebyshevTimesX(const std::vector<double>& coefficients);

// The binomial expansion in this basis: p((y - x) / 2) is the sum of result(i, j) T_i(y) T_j(x). For x
// and y from -1 to 1, no coefficient is much larger than p itself.
Mat_<double> chebyshevOfDifference(const std::vector<double>& coefficients);

} // namespace cv::ximgproc::fbf

#endif
