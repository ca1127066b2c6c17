// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

// The error bound of the terms in 16 bits. A harmonic adds its coefficient times the product of two
// vectors of length 1 at most: the pixel's own terms, and the blurred ones. Each term is off by the
// error of FixedSine and by its rounded phase, and a blurred one also by half a unit for each weight
// on its way. Weights that are off by a share of delta in all, rounded or left out, move the mean of
// any function by at most delta times its peak. These errors join those of the fit in the test of
// Trust, and every pixel that fails it is repaired in float.

#include "engines/disc/fixed_recipe.hpp"

#include "engines/taps/tap_kernels.hpp"

namespace cv::ximgproc::fbf {

namespace {

constexpr double kOne = 0x1p15;
constexpr double kLargestFraction = 1 - 1 / kOne;
// How full a sum may be before its rounding.
constexpr double kFullness = 0.99;
constexpr double kSineError = FixedSine::kError / FixedSine::kAmplitude;
constexpr double kPhaseError = 0.51 * 2 * CV_PI / 0x1p16;

std::vector<double> fractionsOf(std::vector<double> values, double scale)
{
    for (double& value : values)
        value = std::round(kOne * scale * value) / kOne;
    return values;
}

// The rounding of one blurred term, in its last bit.
double blurRounding(const DiscWindow& window, const std::vector<double>& across)
{
    double products = window.margin() + 1;
    for (int dx = 0; dx <= window.margin(); ++dx)
        products += (dx == 0 ? 1 : 2) * across[dx] * (window.heights[dx] + 1);
    return products / 2;
}

double weightError(const FixedDiscRecipe& recipe, double gain)
{
    const DiscWindow& window = recipe.window;
    double sum = 0;
    for (int dx = 0; dx <= window.margin(); ++dx)
        for (int dy = 0; dy <= window.heights[dx]; ++dy)
            sum += (dx == 0 ? 1 : 2) * (dy == 0 ? 1 : 2) *
                   std::abs(recipe.across[dx] * recipe.down[dy] / gain -
                            window.weights[dx] * window.weights[dy] / window.weight);
    return sum;
}

// A series, scaled so that its sum of products of size `productUnit` just fits.
struct FixedSeries
{
    std::vector<double> factors;
    double unit;      // what 1 becomes in the sum
    double error = 0; // in the series' own units

    FixedSeries(const std::vector<double>& coefficients, double productUnit, double productError)
    {
        const double largest = std::max(norm(coefficients, NORM_INF), 1e-30);
        const double total = std::max(norm(coefficients, NORM_L1), largest);
        const double scale =
            std::min(kLargestFraction / largest, kFullness * kOne / (productUnit * total));
        factors = fractionsOf(coefficients, scale);
        unit = productUnit * scale;
        for (size_t k = 0; k < factors.size(); ++k)
            error += std::abs(factors[k] / scale) * (productError + 2 * k * kPhaseError) +
                     std::abs(factors[k] / scale - coefficients[k]) + 0.5 / unit;
    }
};

} // namespace

FixedDiscRecipe::FixedDiscRecipe(const Job& job, const Budget& budget, const CosineFit& fit,
                                 const Footprint& footprint, double tail)
    : window(job, footprint), period(fit.period),
      repairFootprint(job.footprint(budget.exactRadius(job, kFineError)))
{
    CV_DbgAssert(window.margin() <= kMaxFixedDiscRadius && !fit.sines.empty());
    // A column keeps the size of a term, so that two can be added. The whole disc may be twice that.
    const std::vector<double>& weights = window.weights;
    down = fractionsOf(weights, kFullness / (2 * norm(weights, NORM_L1) - 1));
    across = fractionsOf(
        weights, std::min(kLargestFraction, 2 * kFullness / window.weightWith(down, weights)));
    const double gain = window.weightWith(down, across);
    const double blurredUnit = gain * FixedSine::kAmplitude;
    const double productUnit = blurredUnit * FixedSine::kAmplitude / kOne;
    const double productError =
        std::sqrt(2.0) * (2 * kSineError + blurRounding(window, across) / blurredUnit) +
        1 / productUnit;

    const FixedSeries kernel(fit.cosines, productUnit, productError);
    const FixedSeries moment(fit.sines, productUnit, productError);
    kernelFactors = kernel.factors;
    momentFactors = moment.factors;
    constant = saturate_cast<short>(kernel.factors[0] * productUnit);

    const double cut = footprint.isWholeWindow ? 0 : tail / job.centreShare() / window.weight;
    const double delta = weightError(*this, gain) + cut;
    const double kernelError = fit.kernelError * (1 + delta) + kernel.error + delta;
    const double momentError = fit.momentError * (1 + delta) + moment.error + delta * budget.moment;
    // The rest is for the division in float.
    const double allowed = 0.999 * budget.error;
    trust = {kernelError + momentError / allowed, kernelError / allowed};
    division = {static_cast<float>(kernel.unit / moment.unit),
                static_cast<float>(trust.floor * kernel.unit),
                static_cast<float>(trust.slope * kernel.unit)};
}

double fixedDiscNoise(int radius)
{
    // blurRounding of a flat disc, and the phase of the second harmonic, which weighs the most.
    return std::sqrt(2.0) * (2 * kSineError + 1.6 * (radius + 1) / kOne) + 4 * kPhaseError;
}

} // namespace cv::ximgproc::fbf
