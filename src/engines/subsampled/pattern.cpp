// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "engines/subsampled/pattern.hpp"

#include "engines/subsampled/density.hpp"
#include "engines/subsampled/points.hpp"

#include <array>

namespace cv::ximgproc::fbf {

namespace {

constexpr int kSteps = 64;
// How far from a pixel a point can be that rounds to it.
constexpr double kPixelReach = 0.7072;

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

// Tilts the weights until they balance about the centre. On a smooth slope, a pattern that leans would
// give all of its pixels the same error, which shows as a streak.
void balance(std::vector<Sample>& samples)
{
    for (int round = 0; round < 2; ++round)
    {
        Point2d lean;
        double inertia = 1; // keeps a pattern of next to no weight as it is
        for (const Sample& sample : samples)
        {
            const double weight = std::exp2(-sample.decay);
            lean += weight * Point2d(sample.offset);
            inertia += weight * sample.offset.ddot(sample.offset) / 2;
        }
        for (Sample& sample : samples)
            sample.decay += static_cast<float>(lean.dot(sample.offset) / (inertia * CV_LOG2));
    }
}

} // namespace

PatternMaker::PatternMaker(const SampledWindow& window, double count) : window_(window)
{
    const double peakDensity = peakDensityFor(window, count);
    for (int frame = 0; frame < static_cast<int>(window.frameWeights.size()); ++frame)
        addFrame(frame, peakDensity * window.frameWeights[frame]);
}

Sample PatternMaker::sampleAt(int frame, Point offset, double logDensity) const
{
    return {frame, offset, static_cast<float>(window_.decayAt(frame, offset) + logDensity)};
}

void PatternMaker::addFrame(int frame, double peakDensity)
{
    const auto density = [&](double distance) {
        return std::clamp(peakDensity * relativeDensity(distance / window_.sigma), 1e-30, 1.0);
    };
    Ring ring;
    ring.frame = frame;
    int reach = 0;
    while (reach < window_.radius && density(reach) == 1)
        ++reach;
    for (int i = 0; i < (2 * reach + 1) * (2 * reach + 1); ++i)
    {
        const Point offset(i % (2 * reach + 1) - reach, i / (2 * reach + 1) - reach);
        const double distance = norm(offset);
        const bool isCentre = distance == 0 && frame == window_.centreFrame;
        if (distance > window_.radius || (density(distance) < 1 && !isCentre))
            continue;
        if (!isCentre)
            core_.push_back(sampleAt(frame, offset, 0));
        ring.core = std::max(ring.core, offset.ddot(offset));
    }
    if (density(window_.radius) == 1)
        return;

    // A point at the radius r moves to the distance within which lie pi r^2 samples.
    ring.inner = std::max(std::sqrt(std::max(ring.core, 0.0)) - kPixelReach, 0.0);
    const double step = (window_.radius + kPixelReach - ring.inner) / kSteps;
    std::array<double, kSteps + 1> radii{ring.inner};
    for (int i = 0; i < kSteps; ++i)
    {
        const double middle = ring.inner + (i + 0.5) * step;
        radii[i + 1] = std::sqrt(radii[i] * radii[i] + 2 * middle * step * density(middle));
    }
    ring.outer = radii.back();
    for (int i = 0, under = kSteps - 1; i <= kSteps; ++i)
    {
        // The steps shorten towards the outside, where the samples thin out fast.
        const double radius =
            ring.outer - (ring.outer - ring.inner) * std::pow(1.0 * i / kSteps, 2);
        while (under > 0 && radii[under] > radius)
            --under;
        const double width = radii[under + 1] - radii[under];
        const double part = width > 0 ? std::clamp((radius - radii[under]) / width, 0.0, 1.0) : 0;
        ring.distances.push_back(ring.inner + (under + part) * step);
        ring.logDensities.push_back(std::log2(density(ring.distances.back())));
    }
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
            if (radius <= ring.inner || radius >= ring.outer)
                continue;
            const double position =
                std::sqrt((ring.outer - radius) / (ring.outer - ring.inner)) * kSteps;
            const int under = std::min(cvFloor(position), kSteps - 1);
            const auto interpolated = [&](const std::vector<double>& table) {
                return table[under] + (position - under) * (table[under + 1] - table[under]);
            };
            const Point offset(point * (interpolated(ring.distances) / radius));
            const double square = offset.ddot(offset);
            if (square > ring.core && square <= window_.radius * window_.radius)
                samples.push_back(sampleAt(ring.frame, offset, interpolated(ring.logDensities)));
        }
    }
    balance(samples);
    return samples;
}

} // namespace cv::ximgproc::fbf
