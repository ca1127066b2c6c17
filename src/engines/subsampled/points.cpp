// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "engines/subsampled/points.hpp"

#include <array>

namespace cv::ximgproc::fbf {

namespace {

// The Poisson-disk set repeats after this many cells, and has as many points as cells.
constexpr int kPeriod = 12;

using Cells = std::array<std::vector<Point2d>, size_t{kPeriod} * kPeriod>;

double squaredGap(const Point2d& a, const Point2d& b)
{
    const double x = std::abs(a.x - b.x);
    const double y = std::abs(a.y - b.y);
    const Point2d shortest(std::min(x, kPeriod - x), std::min(y, kPeriod - y));
    return shortest.dot(shortest);
}

// Mitchell's method on a torus: each point is the candidate furthest from those before it. The
// points are listed by cell, relative to its corner.
Cells poissonCells()
{
    constexpr int kCandidates = 24;
    RNG rng;
    Cells cells;
    std::vector<Point2d> points;
    while (points.size() < cells.size())
    {
        Point2d best;
        double widestGap = -1;
        for (int i = 0; i < kCandidates; ++i)
        {
            Point2d candidate;
            candidate.x = rng.uniform(0.0, 1.0) * kPeriod;
            candidate.y = rng.uniform(0.0, 1.0) * kPeriod;
            double gap = kPeriod * kPeriod;
            for (auto point = points.begin(); point != points.end() && gap > widestGap; ++point)
                gap = std::min(gap, squaredGap(*point, candidate));
            if (gap > widestGap)
            {
                widestGap = gap;
                best = candidate;
            }
        }
        points.push_back(best);
        const Point cell(cvFloor(best.x), cvFloor(best.y));
        cells[cell.y % kPeriod * kPeriod + cell.x % kPeriod].push_back(best - Point2d(cell));
    }
    return cells;
}

Point2d inUnitSquare(RNG& rng)
{
    const double x = rng.uniform(0.0, 1.0);
    return {x, rng.uniform(0.0, 1.0)};
}

} // namespace

std::vector<Point2d> scatterPoints(int sampling, double radius, RNG& rng)
{
    const Point2d centre = inUnitSquare(rng) * kPeriod + Point2d(radius, radius);
    const double angle = rng.uniform(0.0, 2 * CV_PI);
    const Point2d axis(std::cos(angle), std::sin(angle));
    std::vector<Point2d> points;
    const auto add = [&](const Point2d& position) {
        const Point2d offset = position - centre;
        if (offset.dot(offset) < radius * radius)
            points.emplace_back(axis.dot(offset), axis.cross(offset));
    };

    const Point first(cvFloor(centre.x - radius), cvFloor(centre.y - radius));
    const int side = cvCeil(2 * radius) + 1;
    for (int i = 0; i < side * side; ++i)
    {
        const Point cell(std::max(first.x, 0) + i % side, std::max(first.y, 0) + i / side);
        if (sampling == FBF_SAMPLING_REGULAR)
            add(cell);
        else if (sampling == FBF_SAMPLING_STRATIFIED)
            add(Point2d(cell) + inUnitSquare(rng));
        else if (sampling == FBF_SAMPLING_RANDOM)
            add(Point2d(first) + inUnitSquare(rng) * side);
        else
        {
            static const Cells poisson = poissonCells();
            for (const Point2d& point : poisson[cell.y % kPeriod * kPeriod + cell.x % kPeriod])
                add(Point2d(cell) + point);
        }
    }
    return points;
}

} // namespace cv::ximgproc::fbf
