// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "range/fits/cosine_fit.hpp"
#include "range/fits/gaussian_series.hpp"
#include "range/fits/least_squares.hpp"
#include "range/fits/order_search.hpp"

namespace cv::ximgproc::fbf {

namespace {

// Past this order, least squares saves under 5% of a Gaussian's harmonics.
constexpr int kSeriesOrder = 24;

// Past this order, a solution is too dear to try many periods.
constexpr int kSearchedOrder = 64;

// Whole distances cannot tell a Gaussian this narrow from one with fewer harmonics.
bool hasSeries(const FitRequest& request)
{
    return request.kernel.shape == FBF_RANGE_GAUSSIAN &&
           !(request.integer && request.kernel.width < 1.25 && request.range < 2048);
}

// The largest ratio of an error to its tolerance.
double excess(const CosineFit& fit, const FitRequest& request)
{
    const double kernel = fit.kernelError / std::max(request.tolerance, 1e-100);
    return request.momentTolerance > 0 ? std::max(kernel, fit.momentError / request.momentTolerance)
                                       : kernel;
}

// The interval between the end of the range and the next copy of the kernel's peak.
double guessGap(const FitRequest& request, int order)
{
    if (request.kernel.shape == FBF_RANGE_GAUSSIAN)
        return GaussianSeries(request).balancedPeriod(order) - request.range;
    const double negligible = request.order > 0 ? 0.25 / order : request.tolerance / 2;
    // A kernel that has not died out meets its mirror image. Its moment needs room to change sign.
    const double mirrored = request.range * (request.momentTolerance > 0 ? 1.25 : 1);
    return std::min(request.kernel.support(std::max(negligible, 1e-16)), mirrored);
}

// Looks for the best period of one order: by the squared error where the order is given, as in the
// paper, and otherwise by the tolerances, until they are met.
class PeriodSearch
{
public:
    PeriodSearch(const FitRequest& request, int order)
        : request_(request), order_(order), solver_(request, order)
    {
        tryGap(guessGap(request, order));
    }

    const CosineFit& best() const { return best_; }

    // Tries gaps up to `steps` factors of `ratio` on either side of the best.
    void scan(double ratio, int steps)
    {
        const double centre = gap_;
        for (int i = 1; i <= steps; ++i)
        {
            tryGap(centre * std::pow(ratio, i));
            tryGap(centre / std::pow(ratio, i));
        }
    }

    void narrow(double ratio, int rounds)
    {
        for (int i = 0; i < rounds; ++i, ratio = std::sqrt(ratio))
        {
            const double centre = gap_;
            if (!tryGap(centre * ratio))
                tryGap(centre / ratio);
        }
    }

private:
    double periodOf(double gap) const
    {
        const double period = std::min(request_.range + gap, solver_.longestPeriod());
        if (!request_.integer)
            return period;
        // The paper's periods are 2T + 1. With T = order, the harmonics span all whole distances.
        if (order_ >= request_.range)
            return 2.0 * order_ + 1;
        const bool odd = request_.order > 0 || 2.5 * order_ > period;
        return odd ? 2 * std::max<double>(std::ceil(period / 2 - 0.5), order_) + 1 : period;
    }

    bool tryGap(double gap)
    {
        const bool first = best_.cosines.empty();
        const double period = periodOf(gap);
        if (!first && (period == best_.period || (request_.order == 0 && best_.meets(request_))))
            return false;
        LeastSquares::Result result = solver_.at(period);
        const double cost = request_.order > 0 ? result.squaredError : excess(result.fit, request_);
        if (!first && cost >= cost_)
            return false;
        best_ = std::move(result.fit);
        cost_ = cost;
        gap_ = gap;
        return true;
    }

    const FitRequest& request_;
    int order_;
    LeastSquares solver_;
    CosineFit best_;
    double cost_ = 0;
    double gap_ = 0;
};

CosineFit fitFixedOrder(const FitRequest& request)
{
    PeriodSearch search(request, request.order);
    if (request.order <= kSearchedOrder)
    {
        search.scan(1.06, 16);
        search.narrow(1.03, 6);
    }
    else if (request.order <= 4 * kSearchedOrder)
        search.narrow(1.1, 3);
    if (request.kernel.shape != FBF_RANGE_GAUSSIAN)
        return search.best();
    const GaussianSeries series(request);
    const CosineFit plain = series.at(series.balancedPeriod(request.order), request.order);
    return plain.kernelError < search.best().kernelError / 2 ? plain : search.best();
}

// Starts from the series, and drops harmonics for as long as least squares makes up for them.
CosineFit fitGaussian(const FitRequest& request)
{
    const GaussianSeries series(request);
    const int sufficient = series.sufficientOrder();
    const int highest = std::min(sufficient, request.maxOrder);
    CosineFit best = series.at(sufficient == highest ? series.sufficientPeriod()
                                                     : series.balancedPeriod(highest),
                               highest);
    for (int order = std::min(sufficient - 1, highest); sufficient <= kSeriesOrder && order >= 0;
         --order)
    {
        constexpr double kOutOfReach = 2;
        PeriodSearch search(request, order);
        if (excess(search.best(), request) < kOutOfReach)
            search.narrow(1.04, 2);
        if (!search.best().meets(request))
            return excess(search.best(), request) < excess(best, request) ? search.best() : best;
        best = search.best();
    }
    return best;
}

CosineFit fitAnyShape(const FitRequest& request, int order)
{
    PeriodSearch search(request, order);
    if (order <= kSearchedOrder)
        search.narrow(1.4, 3);
    return search.best();
}

CosineFit searchOrder(const FitRequest& request)
{
    const int highest = static_cast<int>(
        std::min<double>(request.maxOrder, request.integer ? std::ceil(request.range) : kNoOrder));
    return lowestOrder(
        estimatedOrder(request), highest, [&](int order) { return fitAnyShape(request, order); },
        [&](const CosineFit& fit) { return excess(fit, request); });
}

// The highest angular frequency that a kernel needs, in radians per width. A corner where the slope
// jumps by J leaves an error of J / (pi w); one in the curvature, about J / (10 w^2).
double neededFrequency(const RangeKernel& kernel, double tolerance)
{
    const double spread = std::sqrt(-2 * std::log(tolerance));
    if (kernel.shape == FBF_RANGE_GAUSSIAN)
        return spread;
    if (kernel.shape == FBF_RANGE_EXPONENTIAL)
        return 2 / (CV_PI * tolerance);
    if (kernel.shape == FBF_RANGE_TUKEY)
        return std::max(5.0, std::sqrt(0.8 / tolerance));
    double corner = 0;
    for (size_t i = 0; i <= kernel.table.size(); ++i)
    {
        const double at = static_cast<double>(i) * kernel.width;
        corner = std::max(corner, std::abs(kernel(at - kernel.width) - 2 * kernel(at) +
                                           kernel(at + kernel.width)));
    }
    const double smooth = spread * std::sqrt(corner);
    return corner < 8 * tolerance ? smooth : std::max(smooth, corner / (CV_PI * tolerance));
}

} // namespace

int estimatedOrder(const FitRequest& request)
{
    if (request.order > 0 || request.range <= 0)
        return request.order;
    if (hasSeries(request))
        return GaussianSeries(request).sufficientOrder();
    const RangeKernel& kernel = request.kernel;
    const double period = request.range + guessGap(request, 0);
    const double frequency = neededFrequency(kernel, std::clamp(request.tolerance, 1e-16, 0.5));
    const double order = frequency * (period / kernel.width) / (2 * CV_PI);
    return cvCeil(std::min({order, request.integer ? period / 2 + 1 : order, double{kNoOrder}}));
}

CosineFit fitOptimized(const FitRequest& request)
{
    if (request.range <= 0)
        return CosineFit::one(request);
    if (request.order > 0)
        return fitFixedOrder(request);
    return hasSeries(request) ? fitGaussian(request) : searchOrder(request);
}

} // namespace cv::ximgproc::fbf
