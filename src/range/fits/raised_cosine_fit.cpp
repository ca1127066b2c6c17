// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "range/fits/cosine_fit.hpp"
#include "range/fits/samples.hpp"

namespace cv::ximgproc::fbf {

namespace {

// The largest difference between the Gaussian and cos(t / sqrt(N))^N, where N = 2 * order.
double raisedCosineError(const FitRequest& request, int order)
{
    constexpr double kLastPeak = 4; // the difference peaks near 2 sigma, and then only falls
    const RangeKernel& kernel = request.kernel;
    const KernelSamples samples(kernel, std::min(request.range, kLastPeak * kernel.width),
                                request.integer && kernel.width >= 1, 256, 0);
    std::vector<double> errors = samples.weights;
    for (int i = 0; i < samples.count(); ++i)
        errors[i] -= std::pow(std::cos(samples.distance(i) / kernel.width / std::sqrt(2 * order)),
                              2 * order);
    return samples.largest(errors);
}

} // namespace

int lowestRaisedCosineOrder(const FitRequest& request)
{
    const double root = 2 * request.range / (CV_PI * request.kernel.width);
    return cvCeil(std::clamp<double>(root * root / 2, 1, kNoOrder));
}

CosineFit fitRaisedCosine(const FitRequest& request)
{
    if (request.range <= 0)
        return CosineFit::one(request);
    int order = request.order;
    if (order == 0)
    {
        int tooLow = lowestRaisedCosineOrder(request) - 1;
        for (order = request.maxOrder; order - tooLow > 1;)
        {
            const int middle = (tooLow + order) / 2;
            (raisedCosineError(request, middle) <= request.tolerance ? order : tooLow) = middle;
        }
    }

    // The binomial coefficients of the power N, from the middle one outwards.
    CosineFit fit;
    fit.period = CV_PI * request.kernel.width * std::sqrt(2 * order);
    fit.kernelError = raisedCosineError(request, order);
    fit.cosines = {1};
    double binomial = 2;
    for (int k = 1; k <= order; ++k)
    {
        binomial *= (order - k + 1.0) / (order + k);
        fit.cosines.push_back(binomial);
    }
    const double sum = norm(fit.cosines, NORM_L1);
    for (double& cosine : fit.cosines)
        cosine /= sum;
    return fit;
}

} // namespace cv::ximgproc::fbf
