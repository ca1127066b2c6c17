// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "engines/job.hpp"

namespace cv::ximgproc::fbf {

namespace {

// The weight of a whole Gaussian over that of its centre pixel.
double gaussianArea(double sigma)
{
    return std::max(1.0, 2 * CV_PI * sigma * sigma);
}

// The distance to the furthest pixel of the window. A square's is rounded up, to include its corners.
double outerRadius(const Job& job)
{
    return job.windowRadius * (job.square ? 1.41422 : 1);
}

} // namespace

double gaussianRadius(double sigma, double weight)
{
    // A single pixel just outside can outweigh the integral over the tail when sigma is small.
    const double area = gaussianArea(sigma) + 8;
    return sigma * std::sqrt(2 * std::log(area / std::min(weight, 1.0)));
}

double Job::centreShare() const
{
    // However wide the Gaussian, a window weighs no more than it has pixels.
    const double pixelCount = square ? std::pow(2 * windowRadius + 1, 2)
                                     : CV_PI * std::pow(windowRadius + std::sqrt(0.5), 2);
    const double area = gaussianArea(sigmaSpace);
    return 1 / ((windowRadius > 0 ? std::min(area, pixelCount) : area) * pixels.totalWeight());
}

double Job::radiusLeaving(double weight) const
{
    const double radius = gaussianRadius(sigmaSpace, weight / pixels.totalWeight());
    return footprint(radius).radius;
}

Footprint Job::footprint(double radius) const
{
    // With a sigmaSpace near the largest double, the radius may not be a number.
    if (windowRadius > 0 && !(radius < outerRadius(*this)))
        return {outerRadius(*this), windowRadius, true};
    if (windowRadius > 0)
        return {radius, std::min(static_cast<int>(radius), windowRadius)};
    radius = std::min(radius, std::ceil(kGaussianReach * sigmaSpace));
    return {radius, static_cast<int>(radius)};
}

double Job::decayAt(int frame, double squaredDistance) const
{
    return 0.5 / CV_LOG2 * (squaredDistance / sigmaSpace) / sigmaSpace -
           std::log2(pixels.frames[frame].weight);
}

} // namespace cv::ximgproc::fbf
