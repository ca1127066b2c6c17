// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "engines/subsampled/density.hpp"

#include <array>

namespace cv::ximgproc::fbf {

namespace {

// This bounds what a lone pixel costs, however wide the window.
constexpr double kEnoughSamples = 24000;

// The window as rings, over which the density is integrated.
class Rings
{
public:
    explicit Rings(const SampledWindow& window) : frames_(window.job.pixels.frames)
    {
        const double width = window.radius / static_cast<double>(rings_.size());
        double radius = width / 2;
        for (Ring& ring : rings_)
        {
            const double sigmas = radius / window.job.sigmaSpace;
            ring = {2 * CV_PI * radius * width, std::max(relativeDensity(sigmas), 1e-30),
                    std::exp(-0.5 * sigmas * sigmas)};
            radius += width;
        }
    }

    Density densityAt(double peak) const
    {
        Density density{peak};
        double total = std::numeric_limits<double>::min();
        for (const Frame& frame : frames_)
        {
            for (const Ring& ring : rings_)
            {
                const double chance = std::min(peak * frame.weight * ring.density, 1.0);
                density.count += ring.area * chance;
                const double weight = frame.weight * ring.weight;
                density.variance += ring.area * weight * weight * (1 / chance - 1);
                total += ring.area * weight;
            }
        }
        density.variance /= total;
        return density;
    }

private:
    struct Ring
    {
        double area;
        double density;
        double weight;
    };

    const std::vector<Frame>& frames_;
    std::array<Ring, 64> rings_{};
};

} // namespace

std::vector<Density> densitiesFrom(const SampledWindow& window, double count, int most)
{
    const Rings rings(window);
    double low = -40; // as powers of two
    double high = 100;
    while (high - low > 0.01)
    {
        const double middle = (low + high) / 2;
        (rings.densityAt(std::exp2(middle)).count < count ? low : high) = middle;
    }
    std::vector<Density> densities{rings.densityAt(std::exp2(high))};
    while (static_cast<int>(densities.size()) < most && densities.back().variance > 0 &&
           densities.back().count < kEnoughSamples)
        densities.push_back(rings.densityAt(densities.back().peak * std::sqrt(2.0)));
    return densities;
}

} // namespace cv::ximgproc::fbf
