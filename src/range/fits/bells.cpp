// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "range/fits/bells.hpp"

namespace cv::ximgproc::fbf {

namespace {

// The relative error of a blurred bell in float: about 32 roundings of 2^-24.
constexpr double kBlurRounding = 2e-6;
// The first bell that is left out makes most of an error, and the others at most this much more.
constexpr double kFurtherBells = 1.1;

// One split of the kernel's variance, and one spacing. Distances are in the kernel's sigmas.
class Candidate
{
public:
    Candidate(const BellRequest& request, double wideVariance, double spacing)
        : request_(request), wide_(wideVariance), narrow_(1 - wideVariance), spacing_(spacing),
          product_(wide_ * narrow_),
          peak_(kFurtherBells * spacing / std::sqrt(2 * CV_PI * product_))
    {
    }

    // Returns nothing if the spacing alone causes too much error.
    std::optional<Bells> bells() const
    {
        double left = request_.error - rippleError() - kBlurRounding * deviationOf(1);
        if (left > 0)
            left -= windowError();
        if (left <= 0)
            return std::nullopt;
        double firstLeftOut = spacing_;
        for (int i = 0; i < 3; ++i)
        {
            const double decay = std::log(std::max(peak_ * deviationOf(firstLeftOut) / left, 1.0));
            firstLeftOut = std::max(std::sqrt(2 * product_ * decay), spacing_);
        }
        const double sigma = request_.sigma;
        return Bells{sigma * spacing_, sigma * std::sqrt(narrow_), sigma * std::sqrt(wide_),
                     sigma * (firstLeftOut - spacing_)};
    }

private:
    // A wrong weight moves the mean by that weight times the deviation of its value from the mean.
    // This bounds the deviation for a bell at the given distance from a.
    double deviationOf(double distance) const
    {
        return request_.joint ? 2 * request_.deviation : request_.sigma * (distance / narrow_ + 1);
    }

    // By Poisson's summation formula, the sum ripples around the integral once for each bell.
    double rippleError() const
    {
        const double frequency = 2 * CV_PI / spacing_;
        const double ripple = 2 * std::exp(-0.5 * product_ * frequency * frequency);
        return ripple * std::hypot(request_.deviation,
                                   request_.joint ? 0 : request_.sigma * wide_ * frequency);
    }

    // The first bell outside the window matters most where all neighbours lie a little beyond it.
    double windowError() const
    {
        const double outside = 0.5 * kBellWindow * spacing_;
        double worst = 0;
        for (int i = 0; i <= 12; ++i)
        {
            const double b = std::min(outside + 0.3 * i, request_.range / request_.sigma);
            worst = std::max(worst, std::exp(-0.5 * (b - outside) * (b - outside) / wide_) /
                                        (request_.leastWeight + std::exp(-0.5 * b * b)));
        }
        return peak_ * std::exp(-0.5 * outside * outside / narrow_) * worst * deviationOf(outside);
    }

    const BellRequest& request_;
    // Variances: of the two bells, and of their product as a function of t.
    const double wide_;
    const double narrow_;
    const double spacing_;
    const double product_;
    const double peak_; // one bell's largest share of a sum
};

} // namespace

std::optional<Bells> fitBells(const BellRequest& request)
{
    const auto needed = [&](const Bells& bells) {
        return (request.range + 2 * bells.overhang) / bells.spacing;
    };
    std::optional<Bells> best;
    // This is only a search: Candidate bounds the error of whatever it finds.
    for (const double wideVariance : {0.55, 0.62, 0.68, 0.74, 0.8, 0.86})
    {
        // Closer bells need less overhang, but that soon stops paying.
        for (int step = 15, found = 0; step >= 0 && found < 3; --step)
        {
            double spacing = (1.35 + 0.04 * step) * std::sqrt(wideVariance * (1 - wideVariance));
            if (request.wholeSpacing)
                spacing = std::ceil(spacing * request.sigma) / request.sigma;
            const std::optional<Bells> bells = Candidate(request, wideVariance, spacing).bells();
            found += bells ? 1 : 0;
            if (bells && (!best || needed(*bells) < needed(*best)))
                best = bells;
        }
    }
    if (best && request.wholeSpacing)
        best->spacing = std::round(best->spacing);
    return best;
}

} // namespace cv::ximgproc::fbf
