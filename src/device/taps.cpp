// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "device/taps.hpp"

#include "engines/subsampled/pattern.hpp"
#include "engines/subsampled/sample_cache.hpp"

namespace cv::ximgproc::fbf {

namespace {

// A sum costs its area. Past these, the CPU's engines need far less work.
constexpr double kWidestWholeSigma = 3;
constexpr int kWidestMargin = 32;

// The weight that a sum may leave out, in centre pixels. It moves a result by at most that part of
// the range in reach or, without a joint image, of 2 sigmaColor. That is half of the promise.
double negligibleWeight(int depth, bool readsOutside)
{
    if (depth == CV_8U)
        return 0.5 / 255;
    if (!readsOutside)
        return 0.5 / 128;
    // The source's own span may then be as nothing beside what lies around it.
    return depth == CV_32F ? 1e-13 : 0.5 / 65535;
}

DeviceTaps sampledTaps(const Job& job, const Settings& settings)
{
    // The CPU cuts at 3 to 4 sigmas, by the image's span. Under 1% of the samples lie between those.
    DeviceTaps taps{job.footprint(4 * job.sigmaSpace + 0.5), {}};
    SubsampledRecipe recipe;
    recipe.radius = taps.footprint.radius;
    recipe.sampling = settings.sampling;
    const SampledWindow window{job, recipe.radius};
    const double count = std::min<double>(settings.sampleCount, window.pixelCount());
    const std::vector<Pattern> patterns = drawPatterns(
        job, recipe, densitiesFrom(window, count, 1)[0], hashed(hashed(0, settings.seed), 0));

    // Samples of no weight give all patterns one length.
    int length = 1;
    for (const Pattern& pattern : patterns)
        length = std::max(length, static_cast<int>(pattern.size()));
    taps.patterns.create(static_cast<int>(patterns.size()), length);
    std::fill(taps.patterns.begin(), taps.patterns.end(), Vec4f(0, 0, kNoWeight, 0));
    for (int i = 0; i < taps.patterns.rows; ++i)
        std::transform(patterns[i].begin(), patterns[i].end(), taps.patterns[i],
                       [](const Sample& sample) {
                           const Point2f offset = sample.offset;
                           return Vec4f(offset.x, offset.y, sample.decay, 0);
                       });
    return taps;
}

} // namespace

std::optional<DeviceTaps> chooseTaps(const Settings& settings, int depth, bool readsOutside)
{
    Job job;
    job.pixels.frames.resize(1);
    job.sigmaSpace = settings.sigmaSpace;
    job.windowRadius = settings.windowRadius();
    job.square = settings.windowShape == FBF_WINDOW_SQUARE;
    const bool whole = job.windowRadius == 0;

    if (settings.method == FBF_METHOD_SUBSAMPLED && settings.sampleCount > 0 &&
        (!whole || job.sigmaSpace <= kMaxSigmaSpace))
        return sampledTaps(job, settings);
    if (settings.method != FBF_METHOD_AUTO || (whole && job.sigmaSpace > kWidestWholeSigma))
        return {};
    const Footprint footprint =
        job.footprint(job.radiusLeaving(negligibleWeight(depth, readsOutside)));
    if (footprint.margin > kWidestMargin)
        return {};
    return DeviceTaps{footprint, {}};
}

} // namespace cv::ximgproc::fbf
