// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_FILL_RECIPE_HPP
#define OPENCV_FASTBILATERAL_ENGINES_FILL_RECIPE_HPP

#include "engines/fill/tail.hpp"
#include "engines/taps/tap_kernels.hpp"

namespace cv::ximgproc::fbf {

// The spatial weight that may be left out of a mean, as a function of that mean's total weight.
struct TailLimit
{
    double perWeight;     // by the source's whole range
    double nearPerWeight; // by the range nearby,
    double far;           // less this for what lies beyond

    double at(double weight) const
    {
        return std::max(perWeight * weight, nearPerWeight * weight - far);
    }
};

// How far the sums of a fill must go.
//
// What lies outside a window can move a mean of total weight W by at most T R / W. T is the spatial weight
// out there, and R is the range of the values. Depth is smooth but for its steps, so R is that of the
// pixels nearby, and the source's whole range counts only for the tiny T beyond those.
class FillRecipe
{
public:
    // `guide` is the result's, and `error` is in the source's working units.
    FillRecipe(const Job& job, const Image& guide, double error);

    TailLimit limitFor(double nearRange) const;

    const Pixels guides; // the result's guide by itself, as a source that guides itself
    const Lattice lattice;
    const Tail tail;
    const bool inDouble;
    const Precision precision;
    const double reach;      // a hole is filled if a known pixel lies this near
    const double reachDecay; // the same as the decay of its spatial weight
    const double nearRadius;
    double widestRadius; // enough for any hole that is in reach

private:
    const double error_;
    const double span_;
    const double farTail_;
};

} // namespace cv::ximgproc::fbf

#endif
