// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_RANGE_FITS_KERNEL_FIT_HPP
#define OPENCV_FASTBILATERAL_RANGE_FITS_KERNEL_FIT_HPP

#include "range/fits/polynomial_fit.hpp"

namespace cv::ximgproc::fbf {

// A fit as the public API shows it, with its errors measured over the request's range.
Ptr<RangeKernelFit> makeKernelFit(const FitRequest& request, const CosineFit& fit);
Ptr<RangeKernelFit> makeKernelFit(const FitRequest& request, const PolynomialFit& fit);

} // namespace cv::ximgproc::fbf

#endif
