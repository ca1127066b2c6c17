// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "range/least_squares.hpp"

#include "range/gaussian_series.hpp"

#include <opencv2/core/hal/hal.hpp>

namespace cv::ximgproc::fbf {

namespace {

// Coefficients that are large and cancel would magnify the rounding of an engine. This limits the
// sum of their sizes, against the peak of what they fit.
constexpr double kLargestSum = 6;

} // namespace

LeastSquares::LeastSquares(const FitRequest& request, int order)
    : request_(request), order_(order), samples_(request.kernel, request.range, request.integer,
                                                 16 * (order + 2), request.order > 0 ? 4095 : 255),
      moments_(request.momentTolerance > 0 ? samples_.moments() : std::vector<double>())
{
}

// Solves for a correction of the coefficients, so the normal equations lose digits of the residual
// only. A ridge keeps the correction small. Returns the new residual.
std::vector<double> LeastSquares::improve(const Harmonics& harmonics, Wave wave,
                                          const std::vector<double>& target, double largestSum,
                                          std::vector<double>& coefficients) const
{
    const std::vector<double> products =
        harmonics.project(wave, harmonics.residual(wave, coefficients, target), order_);
    for (const double ridge : {1e-13, 1e-10, 1e-8, 1e-6, 1e-4, 1e-2})
    {
        Mat_<double> gram = harmonics.gram(wave, order_);
        for (int k = 0; k <= order_; ++k)
            gram(k, k) += ridge * samples_.count();
        std::vector<double> solution = products;
        if (!hal::Cholesky64f(gram[0], gram.step, order_ + 1, solution.data(), sizeof(double), 1))
            continue;
        double sum = 0;
        for (int k = 0; k <= order_; ++k)
        {
            solution[k] += coefficients[k];
            sum += std::abs(solution[k]);
        }
        if (sum <= largestSum)
        {
            coefficients = solution;
            break;
        }
    }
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

} // namespace cv::ximgproc::fbf
