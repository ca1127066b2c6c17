// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_RANGE_FITS_COSINE_FIT_HPP
#define OPENCV_FASTBILATERAL_RANGE_FITS_COSINE_FIT_HPP

#include "range/kernel.hpp"

namespace cv::ximgproc::fbf {

// Stands for any order too high to be of use.
constexpr int kNoOrder = 1 << 24;

struct FitRequest
{
    RangeKernel kernel;
    double range = 0;     // the fit holds for differences from -range to range
    bool integer = false; // only whole differences occur
    double tolerance = 0; // the largest kernel error accepted
    // If positive, difference * kernel is fitted too, with this largest error.
    double momentTolerance = 0;
    int order = 0; // if positive, it replaces the tolerances
    int maxOrder = 0;
};

// kernel(t) = sum of cosines[k] cos(2 pi k t / period), for k from 0 to the order, and
// t kernel(t) = sum of sines[k] sin(2 pi k t / period). Sharing the period halves the blurs.
struct CosineFit
{
    double period = 1;
    std::vector<double> cosines;
    std::vector<double> sines; // empty unless the moment was asked for
    double kernelError = 0;    // a close bound on the largest, over the range
    double momentError = 0;

    static CosineFit zero(double period, int order, bool withMoment)
    {
        const std::vector<double> zeros(order + 1);
        return {period, zeros, withMoment ? zeros : std::vector<double>()};
    }

    // The exact fit of a range of zero.
    static CosineFit one(const FitRequest& request)
    {
        CosineFit fit = zero(1, request.order, request.momentTolerance > 0);
        fit.cosines[0] = 1;
        return fit;
    }

    int order() const { return static_cast<int>(cosines.size()) - 1; }

    bool meets(const FitRequest& request) const
    {
        return kernelError <= request.tolerance &&
               (request.momentTolerance <= 0 || momentError <= request.momentTolerance);
    }
};

// Least squares at the best period (Ghosh 2018), of the lowest order that meets the request. If no
// order up to maxOrder does, the best fit found.
CosineFit fitOptimized(const FitRequest& request);

// About the order of fitOptimized, in a few microseconds and whatever maxOrder is. For a Gaussian it
// is an upper bound, and rarely more than 2 too high.
int estimatedOrder(const FitRequest& request);

// Fits the moment by least squares, at the period and order that a fit already has.
void addMoment(FitRequest request, CosineFit& fit);

// The fits below take a request without the moment.

// Nair's Tmax (equation 8): the range, widened until the kernel has fallen to `tailWeight`.
double dftHalfPeriod(const FitRequest& request, double tailWeight);

// The truncated discrete Fourier transform of the kernel's samples (Nair 2017).
CosineFit fitDft(const FitRequest& request, double halfPeriod);

// Under this order, a raised cosine would rise again within the range.
int lowestRaisedCosineOrder(const FitRequest& request);

// cos(t / (sigma sqrt(N)))^N with N = 2 * order, which tends to the Gaussian (Chaudhury 2011). The
// request's order, or else its maxOrder, must be at least the lowest one.
CosineFit fitRaisedCosine(const FitRequest& request);

} // namespace cv::ximgproc::fbf

#endif
