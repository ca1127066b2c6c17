// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_SUBSAMPLED_PATTERN_HPP
#define OPENCV_FASTBILATERAL_ENGINES_SUBSAMPLED_PATTERN_HPP

#include "precomp.hpp"

namespace cv::ximgproc::fbf {

// A Gaussian cut to a disc, in one frame or several.
struct SampledWindow
{
    double sigma = 1;
    double radius = 0;
    std::vector<double> frameWeights;
    int centreFrame = 0;

    double decayAt(int frame, Point offset) const
    {
        return 0.5 / CV_LOG2 * (offset.ddot(offset) / sigma) / sigma -
               std::log2(frameWeights[frame]);
    }

    double pixelCount() const
    {
        return (CV_PI * radius * radius + 1) * static_cast<double>(frameWeights.size());
    }
};

// A pixel of the window, which stands for the spatial weight 2^-decay.
struct Sample
{
    int frame;
    Point offset;
    float decay;
};

// Draws patterns of about one size. Samples are densest where the window weighs most, so the number
// needed does not grow with its width. Where that would be more than one to a pixel, each pixel is
// taken once, with its exact weight. The centre itself is left out.
class PatternMaker
{
public:
    PatternMaker(const SampledWindow& window, double count);

    std::vector<Sample> make(int sampling, RNG& rng) const;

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

    Sample sampleAt(int frame, Point offset, double logDensity) const;

    const SampledWindow& window_;

    std::vector<Sample> core_;
    std::vector<Ring> rings_;
};

} // namespace cv::ximgproc::fbf

#endif
