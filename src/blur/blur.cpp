// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "blur/blur.hpp"

#include <array>
#include <complex>
#include <numeric>

namespace cv::ximgproc::fbf {

namespace {

using Complex = std::complex<double>;

// In sigmas. Further out, the Gaussian is smaller than the error of any recursive filter.
constexpr double kRecursiveReach = 4.75;

// In sigmas: the steps of the staircase that is closest to the Gaussian.
constexpr double kBoxEdges[kBoxes] = {0.5, 0.85, 1.2, 1.55, 2.0, 2.75};

// The impulse response is the sum of Re(gain * pole^|n|), up to a factor.
struct Mode
{
    Complex pole;
    Complex gain;
};

using Modes = std::array<Mode, 2>;

// (cosine * cos(frequency x) + sine * sin(frequency x)) * exp(-decay x), with x in sigmas
Mode dampedWave(double sigma, double cosine, double sine, double frequency, double decay)
{
    constexpr double kNarrowest = 0.1; // where neighbours weigh nothing, and no pole underflows
    return {std::exp(Complex(-decay, frequency) / std::max(sigma, kNarrowest)), {cosine, -sine}};
}

// Nair 2017, equation 17.
Modes deriche3(double sigma)
{
    return {dampedWave(sigma, -0.8929, 1.021, 1.475, 1.512), dampedWave(sigma, 1.898, 0, 0, 1.556)};
}

Modes deriche4(double sigma)
{
    return {dampedWave(sigma, 1.680, 3.735, 0.6318, 1.783),
            dampedWave(sigma, -0.6803, -0.2598, 1.997, 1.723)};
}

// Young and van Vliet cascade a causal filter of three poles and its mirror image. Partial fractions
// turn that into a sum. The poles are those that they later optimised with Verbeek (1998), which
// have less than half the error of the first ones.
Modes young(double sigma)
{
    // The poles' q-th roots give the variance 4.5 q^2 - 0.5, down to where a filter has 3 taps.
    const double variance = std::max(sigma * sigma, 0.003);
    const double q = std::sqrt((variance + std::min(0.5, 1.5 * variance)) / 4.5);
    const Complex pole = std::pow(Complex(1.41650, 1.00829), -1 / q);
    const Complex poles[] = {pole, std::pow(1.86543, -1 / q), std::conj(pole)};
    Modes modes;
    for (size_t i = 0; i < modes.size(); ++i)
    {
        modes[i] = {poles[i], i == 0 ? 2 : 1}; // the first stands for its conjugate too
        for (size_t j = 0; j < 3; ++j)
            modes[i].gain /= (1.0 - poles[i] * poles[j]) * (i == j ? 1 : 1.0 - poles[j] / poles[i]);
    }
    return modes;
}

template <typename T>
std::vector<Section<T>> sectionsOf(const Modes& modes)
{
    double total = 0;
    for (const Mode& mode : modes)
        total += (mode.gain * (1.0 + mode.pole) / (1.0 - mode.pole)).real();
    std::vector<Section<T>> sections;
    for (const Mode& mode : modes)
        sections.push_back({static_cast<T>(mode.pole.real()), static_cast<T>(mode.pole.imag()),
                            static_cast<T>(mode.gain.real() / total),
                            static_cast<T>(mode.gain.imag() / total)});
    return sections;
}

// For the offsets 0 to radius.
std::vector<double> gaussianWeights(double sigma, int radius)
{
    std::vector<double> weights(radius + 1);
    for (int i = 0; i <= radius; ++i)
    {
        const double x = i / sigma;
        weights[i] = x < 9.5 ? std::exp(-0.5 * x * x) : 0; // the rest could make denormals
    }
    const double total = 2 * std::accumulate(weights.begin(), weights.end(), 0.0) - 1;
    for (double& weight : weights)
        weight /= total;
    return weights;
}

} // namespace

template <typename T>
Blur<T>::Blur(int kind, double sigma, int radius) : kind_(kind), margin_(radius)
{
    if (kind == FBF_BLUR_FIR)
    {
        for (const double weight : gaussianWeights(sigma, radius))
            weights_.push_back(static_cast<T>(weight));
    }
    else if (kind == FBF_BLUR_BOX)
        layBoxes(sigma);
    else
    {
        margin_ = std::min(radius, cvCeil(kRecursiveReach * sigma));
        sections_ = sectionsOf<T>(kind == FBF_BLUR_YOUNG      ? young(sigma)
                                  : kind == FBF_BLUR_DERICHE3 ? deriche3(sigma)
                                                              : deriche4(sigma));
    }
}

// Between two edges, the staircase has the Gaussian's mean.
template <typename T>
void Blur<T>::layBoxes(double sigma)
{
    for (const double edge : kBoxEdges)
        radii_.push_back(std::min(
            std::max(cvFloor(edge * sigma), radii_.empty() ? 0 : radii_.back() + 1), margin_ - 1));
    margin_ = radii_.back() + 1;

    const std::vector<double> gaussian = gaussianWeights(sigma, radii_.back());
    weights_.resize(kBoxes);
    double outerLevel = 0;
    for (int box = kBoxes - 1; box >= 0; --box)
    {
        const int first = box == 0 ? -radii_[0] : radii_[box - 1] + 1;
        double level = first > radii_[box] ? outerLevel : 0;
        for (int i = first; i <= radii_[box]; ++i)
            level += gaussian[std::abs(i)] / (radii_[box] - first + 1);
        weights_[box] = static_cast<T>(level - outerLevel);
        outerLevel = level;
    }
}

template <typename T>
void Blur<T>::apply(const Lines<T>& lines, T* result) const
{
    if (kind_ == FBF_BLUR_FIR)
        kernels_.convolve(lines, weights_.data(), result);
    else if (kind_ == FBF_BLUR_BOX)
        kernels_.boxes(lines, radii_.data(), weights_.data(), result);
    else
        kernels_.recursive(lines, sections_.data(), result);
}

template class Blur<float>;
template class Blur<double>;

double strayWeight(int kind, double sigma, int radius, double slack)
{
    const Blur<double> blur(kind, sigma, radius);
    const int count = cvCeil(8 * sigma) + 1;
    // An impulse at position 0, on a background that is too faint to matter.
    std::vector<double> values(kBundle, 1e-100);
    values.resize(2 * kBundle, 1);
    std::vector<int> at(count + 2 * blur.margin());
    at[blur.margin()] = 1;
    std::vector<double> response(kBundle * count);
    blur.apply({values.data(), at.data() + blur.margin(), count, blur.margin()}, response.data());

    const std::vector<double> gaussian = gaussianWeights(sigma, count - 1);
    double stray = 0;
    for (int i = 0; i < count; ++i)
        stray += (i == 0 ? 1 : 2) *
                 std::max(std::abs(response[kBundle * i] - gaussian[i]) - slack * gaussian[i], 0.0);
    return stray;
}

} // namespace cv::ximgproc::fbf
