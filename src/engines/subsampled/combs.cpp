// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "engines/subsampled/combs.hpp"

#include "support/tiling.hpp"

namespace cv::ximgproc::fbf {

namespace {

// A piece of a row as long as a comb's span. `spacing` combs, each a pixel further on, cover it.
struct Slot
{
    int frame;
    Point first;
    double chance; // of each comb
};

std::vector<Slot> slotsOf(const SampledWindow& window, CombShape shape, double peak)
{
    const Job& job = window.job;
    const int reach = window.reach();
    const int overhang = shape.overhang(reach);
    // The samples of a comb share one chance, so the middle one cannot follow the density's sharp peak.
    const double middle = std::min(effectiveSigma(job) / 2, shape.span() / 4.0);
    std::vector<Slot> slots;
    for (int frame = 0; frame < job.pixels.frameCount(); ++frame)
    {
        for (int y = -reach; y <= reach; ++y)
        {
            for (int x = -overhang; x < overhang; x += shape.span())
            {
                const int nearest = std::max({x, 1 - x - shape.span(), 0});
                if (norm(Point(nearest, y)) > window.radius)
                    continue;
                const double distance = norm(Point2d(std::max<double>(nearest, middle), y));
                const double density = std::max(relativeDensity(distance / job.sigmaSpace), 1e-30);
                slots.push_back({frame, Point(x, y),
                                 std::min(peak * job.pixels.frames[frame].weight * density, 1.0)});
            }
        }
    }
    return slots;
}

void addComb(const SampledWindow& window, CombShape shape, const Slot& slot, int shift,
             CombSet& set)
{
    const Job& job = window.job;
    const Point first = slot.first + Point(shift, 0);
    const Footprint footprint = window.footprint();
    const double logChance = std::log2(slot.chance);
    set.combs.push_back({slot.frame, first});
    for (int sample = 0; sample < shape.length; ++sample)
    {
        const Point offset = first + Point(sample * shape.spacing, 0);
        const double square = offset.ddot(offset);
        const bool isCentre = square == 0 && slot.frame == job.pixels.centre;
        const bool counts = !isCentre && footprint.contains(offset);
        set.decays.push_back(counts ? static_cast<float>(std::min<double>(
                                          job.decayAt(slot.frame, square) + logChance, kNoWeight))
                                    : kNoWeight);
    }
}

} // namespace

std::vector<CombSet> drawCombs(const SampledWindow& window, CombShape shape, const Density& density,
                               uint64 seed)
{
    CV_DbgAssert(shape.spacing <= kPhases && kPhases % shape.spacing == 0);
    // With these irrational steps, the combs under any threshold are evenly spread.
    const Vec3d steps(1.3819660113 / shape.spacing, 0.6710436067 / shape.span(), 0.5497004779);
    constexpr double kShiftOrder[kPhases] = {0, 0.5, 0.25, 0.75};
    const std::vector<Slot> slots = slotsOf(window, shape, density.peak);
    RNG rng(seed);
    // Lone pixels are rarely neighbours, so they need less variety than the patterns. Large sets serve
    // the rarest, and several of them would crowd the cache.
    std::vector<CombSet> sets(density.count < 800 ? 4 : density.count < 2400 ? 2 : 1);
    for (CombSet& set : sets)
    {
        set.phase = rng.uniform(0.0, 1.0);
        for (const Slot& slot : slots)
        {
            const double place =
                set.phase + steps.dot(Vec3d(slot.first.y, slot.first.x, slot.frame));
            for (int shift = 0; shift < shape.spacing; ++shift)
            {
                const double threshold = place + kShiftOrder[shift];
                if (threshold - std::floor(threshold) < slot.chance)
                    addComb(window, shape, slot, shift, set);
            }
        }
        const int count = roundUp(static_cast<int>(set.combs.size()), kCombMultiple);
        set.combs.resize(count, {window.job.pixels.centre, Point(-shape.span() / 2, 0)});
        set.decays.resize(static_cast<size_t>(count) * shape.length, kNoWeight);
    }
    return sets;
}

} // namespace cv::ximgproc::fbf
