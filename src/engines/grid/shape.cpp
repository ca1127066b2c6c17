// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "engines/grid/shape.hpp"

namespace cv::ximgproc::fbf {

double GridShape::blurSigma() const
{
    // Variances add, and each of the two cubic B-splines has a third of a square cell.
    const double cells = sigma / cell;
    return cell == 1 ? cells : std::sqrt(cells * cells - 2 / 3.0);
}

Vec<double, kSplineNodes> GridShape::splineWeights(int position) const
{
    if (cell == 1)
        return {1, 0, 0, 0};
    const double u = (position + 0.5) / cell;
    const double v = 1 - u;
    const Vec4d spline(v * v * v, 4 - 3 * u * u * (1 + v), 4 - 3 * v * v * (1 + u), u * u * u);
    // The B-spline errs by this wave times the Gaussian's fourth derivative. Some of the second
    // derivative offsets that in the tails, which decide a lone pixel, and cuts its error by a fifth.
    // doc/tools/fit_grid_error.py finds the amount.
    const double wave = (u * u * v * v - 1 / 30.0) / 24;
    const Vec4d secondDerivative(v, 3 * u - 2, 3 * v - 2, u);
    return spline / 6 + 2.2 * std::pow(cell / sigma, 2) * wave * secondDerivative;
}

std::vector<double> GridShape::blurWeights() const
{
    const double width = blurSigma();
    // The splines are flatter than a Gaussian: together, their fourth cumulant is -1/15.
    const double flatness = cell == 1 ? 0 : 1 / (15 * 24 * std::pow(width, 4));
    std::vector<double> weights;
    double sum = 0;
    for (int i = -blurRadius; i <= blurRadius; ++i)
    {
        const double square = std::min((i / width) * (i / width), 1e4);
        weights.push_back(std::exp(-square / 2) * (1 + flatness * (square * (square - 6) + 3)));
        sum += weights.back();
    }
    for (double& weight : weights)
        weight /= sum * cell;
    return weights;
}

} // namespace cv::ximgproc::fbf
