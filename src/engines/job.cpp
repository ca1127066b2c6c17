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

} // namespace

double gaussianRadius(double sigma, double weight)
{
    // A single pixel just outside can outweigh the integral over the tail when sigma is small.
    const double area = gaussianArea(sigma) + 8;
    return sigma * std::sqrt(2 * std::log(area / std::min(weight, 1.0)));
}

double Job::centreShare() const
{
    // However wide the Gaussian, a disc weighs no more than it has pixels.
    const double discArea = CV_PI * std::pow(discRadius + std::sqrt(0.5), 2);
    const double area = gaussianArea(sigmaSpace);
    return 1 / ((discRadius > 0 ? std::min(area, discArea) : area) * pixels.totalWeight());
}

double Job::radiusLeaving(double weight) const
{
    const double radius = gaussianRadius(sigmaSpace, weight / pixels.totalWeight());
    return discRadius > 0 ? std::min<double>(radius, discRadius) : radius;
}

double Job::decayAt(int frame, double squaredDistance) const
{
    return 0.5 / CV_LOG2 * (squaredDistance / sigmaSpace) / sigmaSpace -
           std::log2(pixels.frames[frame].weight);
}

} // namespace cv::ximgproc::fbf
