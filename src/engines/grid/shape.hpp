// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_GRID_SHAPE_HPP
#define OPENCV_FASTBILATERAL_ENGINES_GRID_SHAPE_HPP

#include "engines/grid/kernels/grid_kernels.hpp"
#include "support/tiling.hpp"

namespace cv::ximgproc::fbf {

// A spatial Gaussian as three steps along each axis: a spline onto the nodes at the corners of square
// cells, a blur of the nodes, and the same spline back.
struct GridShape
{
    double sigma = 1;   // in pixels
    int cell = 1;       // in pixels
    int blurRadius = 0; // in cells

    int splineNodes() const { return cell == 1 ? 1 : kSplineNodes; }

    // The cells on each side whose pixels can reach a tile.
    int marginCells() const { return blurRadius + splineNodes() - 1; }

    Rect areaRead(const Rect& tile) const
    {
        const Size wholeCells(roundUp(tile.width, cell), roundUp(tile.height, cell));
        return grown(Rect(tile.tl(), wholeCells), marginCells() * cell);
    }

    // The standard deviation, in cells, that the two splines leave for the blur to add.
    double blurSigma() const;

    // The weights of the nodes around the pixel at this position within its cell.
    Vec<double, kSplineNodes> splineWeights(int position) const;

    // Scaled so that the whole window weighs 1.
    std::vector<double> blurWeights() const;
};

} // namespace cv::ximgproc::fbf

#endif
