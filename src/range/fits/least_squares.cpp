// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "range/fits/least_squares.hpp"

#include "range/fits/gaussian_series.hpp"
#include "range/fits/normal_equations.hpp"

namespace cv::ximgproc::fbf {

LeastSquares::LeastSquares(const FitRequest& request, int order)
    : request_(request), order_(order),
      samples_(request.kernel, request.range, request.integer, 16 * (order + 2),
               request.order > 0 ? kWholeLimit : 255),
      moments_(request.momentTolerance > 0 ? samples_.moments() : std::vector<double>())
{
}

// Returns the new residual.
std::vector<double> LeastSquares::improve(const Harmonics& harmonics, Wave wave,
                                          const std::vector<double>& target, double largestSum,
                                          std::vector<double>& coefficients) const
{
    const NormalEquations equations{
        harmonics.gram(wave, order_),
        harmonics.project(wave, harmonics.residual(wave, coefficients, target), order_),
        samples_.count()};
    equations.improve(coefficients, largestSum);
    return harmonics.residual(wave, coefficients, target);
}

LeastSquares::Result LeastSquares::at(double period) const
{
    CosineFit fit = CosineFit::zero(period, order_, !moments_.empty());
    if (request_.kernel.shape == FBF_RANGE_GAUSSIAN && period > 2 * request_.kernel.width)
        fit = GaussianSeries(request_).at(period, order_);

    const Harmonics harmonics(samples_, period);
    const std::vector<double> errors =
        improve(harmonics, Wave::Cosine, samples_.weights, kLargestSum, fit.cosines);
    fit.kernelError = samples_.largest(errors);
    if (!moments_.empty())
    {
        // Over a small part of their period sines stay small, so their coefficients may be larger.
        const double peak = norm(moments_, NORM_INF) * std::max(1.0, period / request_.range / 4);
        fit.momentError = samples_.largest(
            improve(harmonics, Wave::Sine, moments_, kLargestSum * peak, fit.sines),
            request_.range);
    }
    return {fit, KernelSamples::sumOfSquares(errors)};
}

void addMoment(FitRequest request, CosineFit& fit)
{
    request.momentTolerance = std::numeric_limits<double>::infinity();
    const CosineFit solved = request.range > 0
                                 ? LeastSquares(request, fit.order()).at(fit.period).fit
                                 : CosineFit::zero(fit.period, fit.order(), true);
    fit.sines = solved.sines;
    fit.momentError = solved.momentError;
}

} // namespace cv::ximgproc::fbf
