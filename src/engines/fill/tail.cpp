// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "engines/fill/tail.hpp"

#include "engines/fill/fill_kernels.hpp"

namespace cv::ximgproc::fbf {

namespace {

// Both are for a line with s pixels to a sigma. By Poisson's summation formula, the whole of it weighs
// s sqrt(2 pi) (1 + 2 exp(-2 pi^2 s^2) + ...) at most, and that only falls with s.
double wholeLine(double s)
{
    return 1.02 * std::max(s, 0.5) * std::sqrt(2 * CV_PI);
}

// From z sigmas on, each pixel weighs under exp(-z / s) times the one before.
double endOfLine(double s, double z)
{
    return std::exp(-z * z / 2) / std::max(-std::expm1(-z / s), 1 / (1 + wholeLine(s) / 2));
}

} // namespace

Tail::Tail(const Job& job, Point2d spacing)
{
    // No window is wide enough to tell a wider Gaussian from this one, nor a narrower one from that.
    const double sigma = std::clamp(job.sigmaSpace, 1e-3, 1e6);
    stepsPerPixel_ = kStepsPerSigma / sigma;
    const Point2d s(sigma / spacing.x, sigma / spacing.y);
    const double frames = job.pixels.totalWeight() * (1 + kFillFloor);

    for (int step = 0; step < kSteps; ++step)
    {
        const double z = 1.0 * step / kStepsPerSigma;
        beside_[step] = frames * endOfLine(s.x, z) * wholeLine(s.y);
        above_[step] = frames * endOfLine(s.y, z) * wholeLine(s.x);
    }
}

double Tail::outside(const Lattice& lattice, const Rect& summed, const Rect& box) const
{
    // The two sides of an axis make a convex sum, which is largest for a hole at one end of the box.
    const auto ofAxis = [&](const auto& table, double before, double after, int first, int last) {
        const auto seenFrom = [&](int hole) {
            return table[stepAt(hole - before)] + table[stepAt(after - hole)];
        };
        return std::max(seenFrom(first), seenFrom(last));
    };
    const Point2d before = lattice.placeOf(summed.tl() - Point(1, 1));
    const Point2d after = lattice.placeOf(summed.br());
    return ofAxis(beside_, before.x, after.x, box.x, box.br().x - 1) +
           ofAxis(above_, before.y, after.y, box.y, box.br().y - 1);
}

double Tail::beyond(double radius) const
{
    return 2 * (beside_[stepAt(radius)] + above_[stepAt(radius)]);
}

double Tail::radiusLeaving(double weight, double least) const
{
    int step = stepAt(least);
    while (step < kSteps && 2 * (beside_[step] + above_[step]) > weight)
        ++step;
    return std::max(step / stepsPerPixel_, least);
}

} // namespace cv::ximgproc::fbf
