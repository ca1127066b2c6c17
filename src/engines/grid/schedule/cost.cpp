// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

// Costs are counts of AVX2 operations, of eight terms each. perf/kernels/grid.cpp times the kernels.

#include "engines/grid/schedule/cost.hpp"

namespace cv::ximgproc::fbf {

namespace {

// For one term, in nanoseconds: a multiply-add of a stream of them, at 0.24 for each vector; one with
// an operand from the tables, which lie in the second-level cache; and 4 bytes from memory at 10 GB/s.
constexpr double kProduct = 0.03;
constexpr double kLookup = 0.08;
constexpr double kFetch = 0.4;

// For one pixel of one plane: reading it and finding its level; and locating, slicing, dividing and
// writing it, which are about 6 and 20 operations on a vector of pixels, and 8 on one window of bells.
constexpr double kRead = 0.5;
constexpr double kSlice = 3;

// The calls that each row makes take as long as this many of its pixels.
constexpr double kRowStart = 40;

// Vectors hold half as many doubles, and their loops are not unrolled.
constexpr double kDoubleFactor = 2.2;

} // namespace

double gridCost(const Pixels& pixels, const GridLoad& load, Size tile)
{
    const double cell = load.shape.cell;
    const double margin = 2 * cell * load.shape.marginCells();
    const double widthWithMargin = 1 + (margin + kRowStart) / tile.width;
    const double heightWithMargin = 1 + margin / tile.height;
    const double planes = pixels.planes();
    const double terms = planes * load.terms;

    // A spline adds 5 operations to each pair of pixels across, and about 10 to each cell both ways.
    const double spline = cell == 1 ? 0 : kProduct * (5 / 3.0 + 10 / cell);
    const double splat = kRead * planes + terms * (kLookup + spline);
    const double frame =
        load.keepsNodes ? terms * kFetch / (cell * cell) : kRead * planes + terms * kLookup;
    const double time = pixels.frameCount() > 1 ? frame * pixels.frameCount() : 0;
    const double blur = terms * kProduct * (2 * load.shape.blurRadius + kMixBatch) / (cell * cell);
    // Bells are interpolated down for each node. Each harmonic is interpolated across for each pixel too.
    const double slice = kSlice * planes + terms * (load.bells ? 0.1 / cell : 0.25);
    const double cost = (splat + time) * widthWithMargin * heightWithMargin +
                        blur * (heightWithMargin + 1) + slice * (1 + kRowStart / tile.width);
    return cost * (load.inDouble ? kDoubleFactor : 1);
}

double tableCost(const Pixels& pixels)
{
    // About 150 nanoseconds a row, for 256 levels or for the 1400 of a spacing of bells in float.
    const Size size = pixels.size();
    return (pixels.guide.hasFewLevels() ? 50e3 : 220e3) / size.width / size.height;
}

} // namespace cv::ximgproc::fbf
