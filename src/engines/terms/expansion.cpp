// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "engines/terms/expansion.hpp"

#include "engines/terms/term_kernels.hpp"
#include "range/fits/chebyshev.hpp"
#include "support/tiling.hpp"

namespace cv::ximgproc::fbf {

Expansion::Expansion(const CosineFit& fit)
    : count(2 * (fit.order() + 1)), scale(1 / fit.period), weights(roundUp(count, kGroupTerms)),
      hasMoment(!fit.sines.empty())
{
    for (size_t k = 0; k < fit.cosines.size(); ++k)
    {
        weights[2 * k] = fit.cosines[k];
        weights[2 * k + 1] = hasMoment ? fit.sines[k] : 0;
    }
}

Expansion::Expansion(const PolynomialFit& fit, bool withMoment)
    : polynomial(true), count(fit.order() + (withMoment ? 2 : 1)), scale(2 / fit.range),
      hasMoment(withMoment)
{
    // The kernel is even and its moment odd, so the one's coefficients fall between the other's.
    const int padded = roundUp(count, kGroupTerms);
    weights.resize(static_cast<size_t>(padded) * padded);
    const auto place = [&](const std::vector<double>& coefficients, int parity, double factor) {
        const Mat_<double> products = chebyshevOfDifference(coefficients);
        for (int i = 0; i < products.rows; ++i)
            for (int j = (i + parity) % 2; i + j < products.rows; j += 2)
                weights[static_cast<size_t>(i) * padded + j] = factor * products(i, j);
    };
    place(fit.coefficients, 0, 1);
    if (withMoment)
        place(chebyshevTimesX(fit.coefficients), 1, fit.range);
}

} // namespace cv::ximgproc::fbf
