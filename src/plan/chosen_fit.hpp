// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_PLAN_CHOSEN_FIT_HPP
#define OPENCV_FASTBILATERAL_PLAN_CHOSEN_FIT_HPP

#include "plan/settings.hpp"
#include "range/fits/polynomial_fit.hpp"

namespace cv::ximgproc::fbf {

// The papers' usual tolerance.
constexpr double kDefaultTolerance = 1e-3;

// The kernel's weight at 3.2 sigma, where Nair's transform ends at the earliest.
inline double nairTailWeight()
{
    return std::exp(-0.5 * 3.2 * 3.2);
}

// Checks that the settings' method, fit, kernel and order go together, and returns their request.
// Without a tolerance in the settings, it has the default one.
FitRequest chosenRequest(const Settings& settings, const RangeKernel& kernel, double range,
                         bool integer);

// Only the DFT needs the tailWeight; see dftHalfPeriod.
CosineFit chosenCosines(const Settings& settings, const FitRequest& request, double tailWeight);

// `scale` turns the guide's own units into the request's.
PolynomialFit chosenPolynomial(const Settings& settings, const FitRequest& request, double scale);

// Raises the error of a fit that has missed its tolerance.
[[noreturn]] void refuseTolerance(const Settings& settings, const FitRequest& request,
                                  double reached, int order);

// Does so unless the order is given or the tolerance is met.
template <typename Fit>
void checkTolerance(const Settings& settings, const FitRequest& request, const Fit& fit)
{
    if (request.order == 0 && !(fit.kernelError <= request.tolerance))
        refuseTolerance(settings, request, fit.kernelError, fit.order());
}

} // namespace cv::ximgproc::fbf

#endif
