// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "engines/subsampled/pattern.hpp"

#include "engines/subsampled/points.hpp"

#include <array>

namespace cv::ximgproc::fbf {

namespace {

constexpr int kSteps = 64;
// How far from a pixel a point can be that rounds to it.
constexpr double kPixelReach = 0.7072;

// Tilts the weights until they balance about the centre. On a smooth slope, a pattern that leans would
// give all of its pixels the same error, which shows as a streak.
void balance(Pattern& samples)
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

class PatternMaker
{
public:
    PatternMaker(const SampledWindow& window, double peakDensity) : window_(window)
    {
        const Pixels& pixels = window.job.pixels;
        for (int frame = 0; frame < pixels.frameCount(); ++frame)
            addFrame(frame, peakDensity * pixels.frames[frame].weight);
    }

    Pattern make(int sampling, RNG& rng) const;

private:
    // One frame's samples outside its exact core. Evenly spread points, one to a unit of area, are
    // moved outwards until they have the wanted density.
    struct Ring
    {
        int frame = 0;
        double core = -1; // the largest squared distance that is taken exactly
        double inner = 0; // radii among the evenly spread points
        double outer = 0;
        // From the outer radius to the inner.
        std::vector<double> distances;
        std::vector<double> logDensities;
    };

    void addFrame(int frame, double peakDensity);

    Sample sampleAt(int frame, Point offset, double logDensity) const
    {
        const double decay = window_.job.decayAt(frame, offset.ddot(offset)) + logDensity;
        return {frame, offset, static_cast<float>(std::min<double>(decay, kNoWeight))};
    }

    const SampledWindow window_;
    const Footprint footprint_ = window_.footprint();
    Pattern core_;
    std::vector<Ring> rings_;
};

void PatternMaker::addFrame(int frame, double peakDensity)
{
    const auto density = [&](double distance) {
        return std::clamp(peakDensity * relativeDensity(distance / window_.job.sigmaSpace), 1e-30,
                          1.0);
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
        const bool isCentre = distance == 0 && frame == window_.job.pixels.centre;
        if (!footprint_.contains(offset) || (density(distance) < 1 && !isCentre))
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

Pattern PatternMaker::make(int sampling, RNG& rng) const
{
    Pattern samples = core_;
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
            if (square > ring.core && footprint_.contains(offset))
                samples.push_back(sampleAt(ring.frame, offset, interpolated(ring.logDensities)));
        }
    }
    balance(samples);
    return samples;
}

} // namespace

std::vector<Pattern> drawPatterns(const Job& job, const SubsampledRecipe& recipe,
                                  const Density& density, uint64 seed)
{
    const PatternMaker maker({job, recipe.radius}, density.peak);
    RNG rng(seed);
    std::vector<Pattern> patterns(size_t{recipe.variety} * kPhases);
    for (size_t i = 0; i < patterns.size(); ++i)
    {
        // Drawing takes long, so each phase gets the pattern of the one before, a quarter turn on.
        patterns[i] = i % kPhases == 0 ? maker.make(recipe.sampling, rng) : patterns[i - 1];
        for (Sample& sample : patterns[i])
            sample.offset = {-sample.offset.y, sample.offset.x};
    }
    return patterns;
}

} // namespace cv::ximgproc::fbf
