// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "engines/subsampled/runs.hpp"

#include "engines/subsampled/density.hpp"

namespace cv::ximgproc::fbf {

RunMaker::RunMaker(const SampledWindow& window, int reach, double count)
    : window_(window), reach_(reach)
{
    const int radius = cvFloor(window.radius);
    const int side = (radius + kRunSpan / 2) / kRunSpan;
    for (int frame = 0; frame < static_cast<int>(window.frameWeights.size()); ++frame)
    {
        for (int y = -radius; y <= radius; ++y)
        {
            for (int x = -side * kRunSpan; x <= side * kRunSpan; x += kRunSpan)
            {
                if (std::hypot(std::max(std::abs(x) - kRunSpan / 2, 0), y) > window.radius)
                    continue;
                const double typical =
                    std::hypot(std::max(std::abs(x) - kRunSpan / 4, kRunStep), y);
                blocks_.push_back(
                    {frame, Point(x - kRunSpan / 2, y),
                     window.frameWeights[frame] * relativeDensity(typical / window.sigma)});
            }
        }
    }

    // Runs that are certain take fewer samples than they were given, which the rest then share.
    for (int round = 0; round < 4; ++round)
    {
        double samples = 0;
        for (const Block& block : blocks_)
            samples += kRunSpan * block.chance;
        for (Block& block : blocks_)
            block.chance = std::min(block.chance * count / samples, 1.0);
    }
}

SampleRun RunMaker::runOf(const Block& block, int shift) const
{

    // A run at the rim moves inwards, and gives no weight to what it then shares with another.
    SampleRun run{block.frame, block.first + Point(shift, 0), {}};
    while (run.first.x < -reach_)
        run.first.x += kRunStep;
    while (run.first.x + kRunSpan - kRunStep > reach_)
        run.first.x -= kRunStep;
    for (int i = 0; i < kRunSamples; ++i)
    {
        const Point offset = run.first + Point(i * kRunStep, 0);
        const bool isOwn = offset.x >= block.first.x && offset.x < block.first.x + kRunSpan;
        run.decays[i] =
            isOwn && norm(offset) <= window_.radius
                ? static_cast<float>(window_.decayAt(block.frame, offset) + std::log2(block.chance))
                : kNoWeight;
    }
    return run;
}

std::vector<SampleRun> RunMaker::make(RNG& rng) const
{
    // With these irrational steps, the runs under any threshold are evenly spread.
    const Vec3d steps(0.8191725134, 0.6710436067, 0.5497004779);
    constexpr std::array<double, kRunStep> kShiftOrder = {0, 0.5, 0.25, 0.75};
    const double start = rng.uniform(0.0, 1.0);
    std::vector<SampleRun> runs;
    for (const Block& block : blocks_)
    {
        const double place =
            start + steps.dot(Vec3d(block.first.y, block.first.x / double{kRunSpan}, block.frame));
        const bool hasCentre =
            block.frame == window_.centreFrame && block.first == Point(-kRunSpan / 2, 0);
        for (int shift = 0; shift < kRunStep; ++shift)
        {
            const double threshold = place + kShiftOrder[shift];
            if (hasCentre && shift == 0)
                runs.push_back(runOf({block.frame, block.first, 1}, shift));
            else if (threshold - std::floor(threshold) < block.chance)
                runs.push_back(runOf(block, shift));
        }
    }
    return runs;
}

} // namespace cv::ximgproc::fbf
