// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_TERMS_TERMS_HPP
#define OPENCV_FASTBILATERAL_ENGINES_TERMS_TERMS_HPP

#include "engines/job.hpp"
#include "range/polynomial_fit.hpp"
#include "support/workers.hpp"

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

struct TermRecipe
{
    Expansion expansion;
    int blur = FBF_BLUR_DERICHE;
    int radius = 1; // of the window, for the blur and for repairs
    Trust trust;
};

// Blurs each term at full resolution. `memory` holds the planes that all workers share: a fixed
// number for one tile, whatever the number of terms or threads.
template <typename T>
void filterByTerms(const Job& job, const TermRecipe& recipe, Mat& dst, Workers& workers,
                   Scratch& memory);

} // namespace cv::ximgproc::fbf

#endif
