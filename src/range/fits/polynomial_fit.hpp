// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_RANGE_FITS_POLYNOMIAL_FIT_HPP
#define OPENCV_FASTBILATERAL_RANGE_FITS_POLYNOMIAL_FIT_HPP

#include "range/fits/cosine_fit.hpp"

namespace cv::ximgproc::fbf {

// The cost of a pixel grows with the square of the degree.
constexpr int kMaxDegree = 256;

// kernel(t) = the sum of coefficients[k] T_k(t / range). Like the kernel, it is even.
struct PolynomialFit
{
    double range = 1;
    std::vector<double> coefficients;
    double kernelError = 0; // infinite if the constraints cannot be met

    int order() const { return static_cast<int>(coefficients.size()) - 1; }
};

// `kind` is FBF_FIT_OPTIMIZED, FBF_FIT_INTERPOLATING or FBF_FIT_CONSTRAINED. The degree is the
// request's order, or the lowest that meets its tolerance; if none up to maxOrder does, the best.
// Exact distances past the range never occur, and are ignored.
PolynomialFit fitPolynomial(const FitRequest& request, int kind,
                            const std::vector<double>& exactDistances);

} // namespace cv::ximgproc::fbf

#endif
