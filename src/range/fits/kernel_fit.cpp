// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "range/fits/kernel_fit.hpp"

#include "range/fits/chebyshev.hpp"
#include "range/fits/samples.hpp"

namespace cv::ximgproc::fbf {

namespace {

// The sum of a Gaussian with a peak of 1 over all integers.
double latticeSum(double sigma)
{
    if (sigma > 2) // the integral is then exact to the last bit
        return std::sqrt(2 * CV_PI) * sigma;
    double sum = 1;
    for (int i = 1; i <= 18; ++i)
        sum += 2 * std::exp(-0.5 * (i / sigma) * (i / sigma));
    return sum;
}

// Both bases are Chebyshev's: cos(k angle) = T_k(cos angle).
class KernelFit final : public RangeKernelFit
{
public:
    KernelFit(const FitRequest& request, std::vector<double> coefficients, double period,
              double maxError)
        : coefficients_(std::move(coefficients)), period_(period), range_(request.range)
    {
        if (range_ <= 0)
            return;
        const KernelSamples samples(request.kernel, range_, request.integer,
                                    16 * (static_cast<int>(coefficients_.size()) + 1), kWholeLimit);
        std::vector<double> errors = samples.weights;
        for (int i = 0; i < samples.count(); ++i)
            errors[i] = samples.distance(i) > range_ * (1 + 1e-12)
                            ? 0
                            : errors[i] - evaluate(samples.distance(i));
        maxError_ = samples.whole() ? samples.largest(errors) : maxError;
        squaredError_ = samples.step * KernelSamples::sumOfSquares(errors);
    }

    int getOrder() const override { return static_cast<int>(coefficients_.size()) - 1; }
    double getPeriod() const override { return period_; }
    Mat getCoefficients() const override { return Mat(coefficients_, true).reshape(1, 1); }
    double getMaxError() const override { return maxError_; }
    double getSquaredError() const override { return squaredError_; }

    // Proposition 1, with the centre's share of a window that weighs 1.
    double getPixelErrorBound(double sigmaSpace) const override
    {
        if (!std::isfinite(sigmaSpace))
            CV_Error_(Error::StsOutOfRange, ("sigmaSpace is %g, but must be finite", sigmaSpace));
        if (sigmaSpace <= 0)
            return 0;
        const double centre = std::pow(latticeSum(sigmaSpace), -2);
        return centre > maxError_ ? 2 * range_ * maxError_ / (centre - maxError_)
                                  : std::numeric_limits<double>::infinity();
    }

    double evaluate(double distance) const override
    {
        if (period_ == 0)
            return chebyshevSum(coefficients_, range_ > 0 ? distance / range_ : 0);
        return chebyshevSum(coefficients_, std::cos(2 * CV_PI * (distance / period_)));
    }

private:
    std::vector<double> coefficients_;
    double period_;
    double range_;
    double maxError_ = 0;
    double squaredError_ = 0;
};

} // namespace

Ptr<RangeKernelFit> makeKernelFit(const FitRequest& request, const CosineFit& fit)
{
    return makePtr<KernelFit>(request, fit.cosines, fit.period, fit.kernelError);
}

Ptr<RangeKernelFit> makeKernelFit(const FitRequest& request, const PolynomialFit& fit)
{
    return makePtr<KernelFit>(request, fit.coefficients, 0.0, fit.kernelError);
}

} // namespace cv::ximgproc::fbf
