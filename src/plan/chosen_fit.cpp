// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "plan/chosen_fit.hpp"

#include "plan/fitted_plan.hpp"
#include "range/fits/kernel_fit.hpp"

namespace cv::ximgproc::fbf {

namespace {

const char* fitName(int fit)
{
    constexpr const char* kNames[] = {"FBF_FIT_OPTIMIZED", "FBF_FIT_DFT", "FBF_FIT_RAISED_COSINE",
                                      "FBF_FIT_INTERPOLATING", "FBF_FIT_CONSTRAINED"};
    return kNames[fit];
}

void checkCombination(const Settings& settings)
{
    const int fit = settings.kernelFit;
    const bool polynomial = settings.method == FBF_METHOD_POLYNOMIAL;
    if (polynomial && (fit == FBF_FIT_DFT || fit == FBF_FIT_RAISED_COSINE))
        CV_Error_(Error::StsBadArg,
                  ("kernelFit is %s, but FBF_METHOD_POLYNOMIAL needs "
                   "FBF_FIT_OPTIMIZED, FBF_FIT_INTERPOLATING or FBF_FIT_CONSTRAINED",
                   fitName(fit)));
    if (!polynomial && (fit == FBF_FIT_INTERPOLATING || fit == FBF_FIT_CONSTRAINED))
        CV_Error_(Error::StsBadArg,
                  ("kernelFit is %s, which needs FBF_METHOD_POLYNOMIAL; cosines take "
                   "FBF_FIT_OPTIMIZED, FBF_FIT_DFT or FBF_FIT_RAISED_COSINE",
                   fitName(fit)));
    if (fit == FBF_FIT_RAISED_COSINE && settings.rangeKernel != FBF_RANGE_GAUSSIAN)
        CV_Error_(Error::StsBadArg,
                  ("rangeKernel is %d, but FBF_FIT_RAISED_COSINE needs FBF_RANGE_GAUSSIAN",
                   settings.rangeKernel));
    if (polynomial && settings.order > kMaxDegree)
        CV_Error_(Error::StsOutOfRange, ("order is %d, but FBF_METHOD_POLYNOMIAL takes at most %d",
                                         settings.order, kMaxDegree));
}

void checkRaisedCosine(const FitRequest& request)
{
    const int lowest = lowestRaisedCosineOrder(request);
    if (lowest > request.maxOrder)
        CV_Error_(
            Error::StsOutOfRange,
            ("the range is %g times sigmaColor, but FBF_FIT_RAISED_COSINE serves at most %.0f "
             "times",
             request.range / request.kernel.width,
             std::floor(CV_PI * std::sqrt(request.maxOrder / 2.0))));
    if (request.order > 0 && request.order < lowest)
        CV_Error_(
            Error::StsOutOfRange,
            ("order is %d, but FBF_FIT_RAISED_COSINE needs at least %d to fall over the whole "
             "range",
             request.order, lowest));
}

} // namespace

FitRequest chosenRequest(const Settings& settings, const RangeKernel& kernel, double range,
                         bool integer)
{
    checkCombination(settings);
    FitRequest request;
    request.kernel = kernel;
    // Past these ratios a kernel is a spike or a constant, and a period could overflow.
    request.kernel.width = range > 0 ? std::clamp(kernel.width, 1e-30 * range, 1e17 * range) : 1;
    request.range = integer ? std::floor(range) : range;
    request.integer = integer;
    request.tolerance = settings.tolerance > 0 ? settings.tolerance : kDefaultTolerance;
    request.order = settings.order;
    request.maxOrder = settings.method == FBF_METHOD_POLYNOMIAL ? kMaxDegree : kMaxOrder;
    return request;
}

CosineFit chosenCosines(const Settings& settings, const FitRequest& request, double tailWeight)
{
    if (settings.kernelFit == FBF_FIT_DFT)
        return fitDft(request, dftHalfPeriod(request, tailWeight));
    if (settings.kernelFit == FBF_FIT_OPTIMIZED)
        return fitOptimized(request);
    checkRaisedCosine(request);
    return fitRaisedCosine(request);
}

PolynomialFit chosenPolynomial(const Settings& settings, const FitRequest& request, double scale)
{
    std::vector<double> distances = settings.exactDistances;
    for (double& distance : distances)
        distance *= scale;
    PolynomialFit fit = fitPolynomial(request, settings.kernelFit, distances);
    if (std::isinf(fit.kernelError))
        CV_Error_(
            Error::StsBadArg,
            ("order is %d, but no polynomial of such a degree stays non-negative and is exact "
             "at the %zu exactDistances; raise the order or give fewer",
             fit.order(), distances.size()));
    return fit;
}

void refuseTolerance(const Settings& settings, const FitRequest& request, double reached, int order)
{
    const String wanted =
        settings.tolerance > 0
            ? format("tolerance is %g", request.tolerance)
            : format("tolerance is 0, which asks for %.3g here", request.tolerance);
    CV_Error_(Error::StsOutOfRange,
              ("%s, but the best that %s reached is %.3g, at order %d; set a larger tolerance, or "
               "an order",
               wanted.c_str(), fitName(settings.kernelFit), reached, order));
}

Ptr<RangeKernelFit> fitKernel(const Settings& settings, double range, bool integerValues)
{
    if (range > 1e100 || (range > 0 && range < 1e-100))
        CV_Error_(Error::StsOutOfRange,
                  ("range is %g, but must be 0 or from 1e-100 to 1e100", range));
    const FitRequest request = chosenRequest(settings, settings.kernel(), range, integerValues);
    const auto publish = [&](const auto& fit) {
        checkTolerance(settings, request, fit);
        return makeKernelFit(request, fit);
    };
    return settings.method == FBF_METHOD_POLYNOMIAL
               ? publish(chosenPolynomial(settings, request, 1))
               : publish(chosenCosines(settings, request, nairTailWeight()));
}

} // namespace cv::ximgproc::fbf
