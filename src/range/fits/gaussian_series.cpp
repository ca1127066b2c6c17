// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "range/fits/gaussian_series.hpp"

namespace cv::ximgproc::fbf {

namespace {

constexpr double kRounding = 4e-15;

// A Gaussian this many times wider than the range is flat to the last bit.
constexpr double kWidest = 1e8;

// Of the tolerance; a longer period costs fewer harmonics than a shorter tail.
constexpr double kNeighbourShare = 0.2;

double bell(double x)
{
    return std::exp(-0.5 * x * x);
}

// The largest y * bell(y) for y >= x.
double momentBeyond(double x)
{
    return std::max(x, 1.0) * bell(std::max(x, 1.0));
}

// Of a harmonic past the constant one; `spacing` is the first one's angular frequency.
double amplitude(double spacing, int k)
{
    return std::sqrt(2 / CV_PI) * spacing * bell(k * spacing);
}

} // namespace

GaussianSeries::GaussianSeries(const FitRequest& request)
    : sigma_(std::min(request.kernel.width, kWidest * request.range)),
      range_(std::min(request.range / sigma_, 1e100)), withMoment_(request.momentTolerance > 0)
{
    const double rounding = kRounding * std::min(range_, 1.0);
    wanted_.kernel = std::clamp(request.tolerance - kRounding, kRounding / 4, 1.0);
    wanted_.moment =
        withMoment_ ? std::clamp(request.momentTolerance / sigma_ - rounding, rounding / 4, 1.0)
                    : std::numeric_limits<double>::infinity();
}

GaussianSeries::Errors GaussianSeries::bounds(double period, int order) const
{
    constexpr int kSummedTerms = 4;
    const double length = period / sigma_;
    const double spacing = 2 * CV_PI / length;
    Errors errors;
    for (int i = 1; i <= kSummedTerms; ++i)
    {
        const double nearest = std::max(i * length - range_, 0.0);
        const double leftOut = amplitude(spacing, order + i);
        errors.kernel += bell(nearest) + bell(i * length) + leftOut;
        errors.moment +=
            momentBeyond(nearest) + momentBeyond(i * length) + leftOut * (order + i) * spacing;
    }
    // Integrals bound the rest of the harmonics.
    const double last = (order + kSummedTerms) * spacing;
    errors.kernel += std::erfc(last / std::sqrt(2));
    errors.moment += std::sqrt(2 / CV_PI) * (bell(last) + (last < 1 ? spacing : 0));
    return errors;
}

CosineFit GaussianSeries::at(double period, int order) const
{
    const double spacing = 2 * CV_PI * (sigma_ / period);
    const Errors errors = bounds(period, order);
    CosineFit fit;
    fit.period = period;
    for (int k = 0; k <= order; ++k)
        fit.cosines.push_back(amplitude(spacing, k) / (k == 0 ? 2 : 1));
    fit.kernelError = std::min(errors.kernel + kRounding, 1 + norm(fit.cosines, NORM_L1));
    if (!withMoment_)
        return fit;

    // The moment of a Gaussian is its derivative, times -sigma^2.
    fit.momentError = sigma_ * (errors.moment + kRounding * std::min(range_, 1.0));
    for (int k = 0; k <= order; ++k)
        fit.sines.push_back(sigma_ * k * spacing * fit.cosines[k]);
    return fit;
}

double GaussianSeries::balancedPeriod(int order) const
{
    // The gap z to the next copy equals the first frequency left out: z (range + z) = 2 pi (K + 1).
    const double product = 2 * CV_PI * (order + 1);
    const double gap = 2 * product / (range_ + std::sqrt(range_ * range_ + 4 * product));
    return sigma_ * (range_ + gap);
}

double GaussianSeries::sufficientPeriod() const
{
    // Over a short range, the copies on both sides matter.
    const double share = kNeighbourShare / (range_ < 1 ? 2 : 1);
    double gap = std::sqrt(-2 * std::log(share * wanted_.kernel));
    for (int i = 0; i < 3 && momentBeyond(gap) > share * wanted_.moment; ++i)
        gap = std::sqrt(-2 * std::log(share * wanted_.moment / gap));
    return sigma_ * (range_ + gap);
}

int GaussianSeries::sufficientOrder() const
{
    const double period = sufficientPeriod();
    // Twelve standard deviations of the spectrum leave nothing out.
    int enough = static_cast<int>(std::min<double>(2 * period / sigma_ + 1, kNoOrder));
    int tooLow = -1;
    while (enough - tooLow > 1)
    {
        const int order = (enough + tooLow) / 2;
        const Errors errors = bounds(period, order);
        (errors.kernel <= wanted_.kernel && errors.moment <= wanted_.moment ? enough : tooLow) =
            order;
    }
    return enough;
}

} // namespace cv::ximgproc::fbf
