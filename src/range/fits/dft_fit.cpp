// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "range/fits/cosine_fit.hpp"
#include "range/fits/harmonics.hpp"

namespace cv::ximgproc::fbf {

namespace {

// Adds harmonics until the tolerance is met (equation 10), or up to `highest`.
CosineFit truncatedTransform(const FitRequest& request, double halfPeriod, int highest)
{
    const KernelSamples samples(request.kernel, halfPeriod, request.integer, 16 * (highest + 2),
                                kWholeLimit);
    const double count = 2 * samples.count() - 1;
    CosineFit fit = CosineFit::zero(count * samples.step, highest, false);
    std::vector<double> errors = samples.weights;
    int order = 0;
    const Harmonics harmonics(samples, fit.period);
    const std::vector<double> sums = harmonics.project(Wave::Cosine, samples.weights, highest);
    harmonics.forEach(Wave::Cosine, std::min(highest, samples.count() - 1),
                      [&](int k, const double* harmonic) {
                          if (k > 0 && request.order == 0 && fit.meets(request))
                              return;
                          fit.cosines[k] = (k == 0 ? 1 : 2) * sums[k] / count;
                          for (size_t i = 0; i < errors.size(); ++i)
                              errors[i] -= fit.cosines[k] * harmonic[i];
                          fit.kernelError = samples.largest(errors);
                          order = k;
                      });
    fit.cosines.resize(std::max(order, request.order) + 1);
    return fit;
}

} // namespace

double dftHalfPeriod(const FitRequest& request, double tailWeight)
{
    // The slack keeps rounding from lifting 3.2 * 80 to 257.
    const double reach = request.kernel.support(tailWeight) * (1 - 1e-12);
    return std::max(request.range, request.integer ? std::ceil(reach) : reach);
}

CosineFit fitDft(const FitRequest& request, double halfPeriod)
{
    if (request.range <= 0)
        return CosineFit::one(request);
    if (request.order > 0)
        return truncatedTransform(request, halfPeriod, request.order);
    // The samples must be denser for higher orders, so low ones are tried first.
    for (int highest = 16;; highest *= 4)
    {
        CosineFit fit =
            truncatedTransform(request, halfPeriod, std::min(highest, request.maxOrder));
        if (fit.meets(request) || highest >= request.maxOrder)
            return fit;
    }
}

} // namespace cv::ximgproc::fbf
