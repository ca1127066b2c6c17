// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "range/fits/harmonics.hpp"

#include "support/interruption.hpp"

namespace cv::ximgproc::fbf {

namespace {

// Four running sums, so that the compiler may use vectors.
double dot(const double* a, const double* b, size_t count)
{
    double sums[4] = {};
    size_t i = 0;
    for (; i + 4 <= count; i += 4)
        for (size_t lane = 0; lane < 4; ++lane)
            sums[lane] += a[i + lane] * b[i + lane];
    for (; i < count; ++i)
        sums[0] += a[i] * b[i];
    return (sums[0] + sums[1]) + (sums[2] + sums[3]);
}

// The sum of cos(j * angle) for j from -steps to steps.
double dirichlet(double angle, size_t steps)
{
    const double count = 2 * static_cast<double>(steps) + 1;
    const double half = std::remainder(angle, 2 * CV_PI) / 2;
    return half == 0 ? count : std::sin(count * half) / std::sin(half);
}

} // namespace

Harmonics::Harmonics(const KernelSamples& samples, double period)
    : angle_(2 * CV_PI * (samples.step / period)), cosines_(samples.count()),
      sines_(samples.count())
{
    // Most angles are the sum of two known ones, which is far cheaper than the library's sine.
    constexpr int kBlock = 16;
    for (int i = 0; i < samples.count(); ++i)
    {
        const int fine = i % kBlock;
        const int coarse = i - fine;
        if (fine == 0 || coarse == 0)
        {
            cosines_[i] = std::cos(i * angle_);
            sines_[i] = std::sin(i * angle_);
            continue;
        }
        cosines_[i] = cosines_[coarse] * cosines_[fine] - sines_[coarse] * sines_[fine];
        sines_[i] = sines_[coarse] * cosines_[fine] + cosines_[coarse] * sines_[fine];
    }
}

std::vector<double> Harmonics::residual(Wave wave, const std::vector<double>& coefficients,
                                        std::vector<double> values) const
{
    checkInterruption();
    forEach(wave, static_cast<int>(coefficients.size()) - 1, [&](int k, const double* harmonic) {
        const double coefficient = coefficients[k];
        for (size_t i = 0; i < values.size(); ++i)
            values[i] -= coefficient * harmonic[i];
    });
    return values;
}

std::vector<double> Harmonics::project(Wave wave, const std::vector<double>& values,
                                       int order) const
{
    checkInterruption();
    std::vector<double> products(order + 1);
    forEach(wave, order, [&](int k, const double* harmonic) {
        products[k] = 2 * dot(values.data(), harmonic, values.size()) - values[0] * harmonic[0];
    });
    return products;
}

Mat_<double> Harmonics::gram(Wave wave, int order) const
{
    // A product of two harmonics is the mean of two others, so sums of single harmonics suffice.
    std::vector<double> sums(2 * order + 1);
    if (sines_.empty())
        sums = project(Wave::Cosine, std::vector<double>(cosines_.size(), 0.5), 2 * order);
    else
        for (int k = 0; k <= 2 * order; ++k)
            sums[k] = dirichlet(k * angle_, cosines_.size() - 1) / 2;
    const double sign = wave == Wave::Cosine ? 1 : -1;
    Mat_<double> products(order + 1, order + 1);
    for (int k = 0; k <= order; ++k)
        for (int l = 0; l <= order; ++l)
            products(k, l) = sums[std::abs(k - l)] + sign * sums[k + l];
    return products;
}

} // namespace cv::ximgproc::fbf
