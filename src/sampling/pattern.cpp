// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "sampling/pattern.hpp"

#include "sampling/points.hpp"

#include <array>

double tuned(const char* name, double value);

namespace cv::ximgproc::fbf {

namespace {

constexpr int kSteps = 64;

// The density of samples at a distance in sigmas, relative to that at the centre.
double relativeDensity(double sigmas)
{
    static const double beta = tuned("BETA", 1), gam = tuned("GAM", 0);
    return std::exp(-0.5 * beta * sigmas * sigmas) / (1 + gam * sigmas);
}

double decayAt(const SampledWindow& window, int frame, double distance)
{
    const double sigmas = distance / window.sigma;
    return 0.5 / CV_LOG2 * sigmas * sigmas - std::log2(window.frameWeights[frame]);
}

// The density at the centre that gives `count` samples in all.
double peakDensityFor(const SampledWindow& window, double count)
{
    const double step = window.radius / kSteps;
    std::array<double, kSteps> densities{};
    for (int i = 0; i < kSteps; ++i)
        densities[i] = relativeDensity((i + 0.5) * step / window.sigma);

    double low = -40; // as powers of two
    double high = 100;
    while (high - low > 0.01)
    {
        const double middle = (low + high) / 2;
        double samples = 0;
        for (const double weight : window.frameWeights)
        {
            const double peak = std::exp2(middle) * weight;
            for (int i = 0; i < kSteps; ++i)
                samples += CV_PI * (2 * i + 1) * step * step * std::min(peak * densities[i], 1.0);
        }
        (samples < count ? low : high) = middle;
    }
    return std::exp2(high);
}

} // namespace

PatternMaker::PatternMaker(const SampledWindow& window, double count)
{
    const double peakDensity = peakDensityFor(window, count);
    for (int frame = 0; frame < static_cast<int>(window.frameWeights.size()); ++frame)
        addFrame(window, frame, peakDensity * window.frameWeights[frame]);
}

void PatternMaker::addFrame(const SampledWindow& window, int frame, double peakDensity)
{
    const auto density = [&](double distance) {
        return std::min(peakDensity * relativeDensity(distance / window.sigma), 1.0);
    };
    int reach = 0;
    while (reach < window.radius && density(reach) == 1)
        ++reach;
    int corePixels = 0;
    for (int i = 0; i < (2 * reach + 1) * (2 * reach + 1); ++i)
    {
        const Point offset(i % (2 * reach + 1) - reach, i / (2 * reach + 1) - reach);
        const double distance = norm(offset);
        const bool isCentre = distance == 0 && frame == window.centreFrame;
        if (distance > window.radius || (density(distance) < 1 && !isCentre))
            continue;
        core_.push_back({frame, offset, static_cast<float>(decayAt(window, frame, distance))});
        ++corePixels;
    }
    const double inner = std::sqrt(corePixels / CV_PI);
    if (inner >= window.radius || density(window.radius) == 1)
        return;

    // A point at the radius r moves to the distance within which lie pi r^2 samples.
    const double step = (window.radius - inner) / kSteps;
    std::array<double, kSteps + 1> radii{inner};
    for (int i = 0; i < kSteps; ++i)
    {
        const double middle = inner + (i + 0.5) * step;
        radii[i + 1] = std::sqrt(radii[i] * radii[i] + 2 * middle * step * density(middle));
    }
    Ring ring{frame, inner, radii.back(), {}, {}};
    for (int i = 0, under = 0; i <= kSteps && ring.outer > inner; ++i)
    {
        const double radius = inner + (ring.outer - inner) * i / kSteps;
        while (under < kSteps - 1 && radii[under + 1] < radius)
            ++under;
        const double width = radii[under + 1] - radii[under];
        const double part = width > 0 ? std::min((radius - radii[under]) / width, 1.0) : 0;
        const double distance = inner + (under + part) * step;
        ring.distances.push_back(distance);
        ring.decays.push_back(decayAt(window, frame, distance) + std::log2(density(distance)));
    }
    if (!ring.distances.empty())
        rings_.push_back(std::move(ring));
}

std::vector<Sample> PatternMaker::make(int sampling, RNG& rng) const
{
    std::vector<Sample> samples = core_;
    for (const Ring& ring : rings_)
    {
        for (const Point2d& point : scatterPoints(sampling, ring.outer, rng))
        {
            const double radius = norm(point);
            if (radius <= ring.inner)
                continue;
            const double position = (radius - ring.inner) / (ring.outer - ring.inner) * kSteps;
            const int under = std::min(cvFloor(position), kSteps - 1);
            const auto interpolated = [&](const std::vector<double>& table) {
                return table[under] + (position - under) * (table[under + 1] - table[under]);
            };
            samples.push_back({ring.frame, Point(point * (interpolated(ring.distances) / radius)),
                               static_cast<float>(interpolated(ring.decays))});
        }
    }
    return samples;
}

} // namespace cv::ximgproc::fbf
