// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_TERMS_EXPANSION_HPP
#define OPENCV_FASTBILATERAL_ENGINES_TERMS_EXPANSION_HPP

#include "range/fits/polynomial_fit.hpp"

namespace cv::ximgproc::fbf {

// A fitted kernel as a sum of products of a neighbour's terms and the centre's. See TermBasis.
struct Expansion
{
    bool polynomial = false;
    int count = 0;
    double scale = 0;
    std::vector<double> weights;
    // If so, the source is its own guide, and the blurred terms give the numerator too. Otherwise, as
    // in the papers, each term is blurred again for each channel, multiplied by that channel.
    bool hasMoment = false;

    explicit Expansion(const CosineFit& fit);
    // The fit's range must be the span of the guide.
    Expansion(const PolynomialFit& fit, bool withMoment);
};

} // namespace cv::ximgproc::fbf

#endif
