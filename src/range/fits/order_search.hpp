// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_RANGE_FITS_ORDER_SEARCH_HPP
#define OPENCV_FASTBILATERAL_RANGE_FITS_ORDER_SEARCH_HPP

#include "precomp.hpp"

namespace cv::ximgproc::fbf {

// The fit of the lowest order whose excess, the ratio of its error to the tolerance, is at most 1;
// failing that, the fit of the least excess. Doubles the order from `first`, then bisects. High
// orders, where fits are dear and one more hardly matters, are found to about 6%.
template <typename FitAt, typename Excess>
auto lowestOrder(int first, int highest, const FitAt& fitAt, const Excess& excess)
{
    int tooLow = -1;
    int order = std::min(first, highest);
    auto best = fitAt(order);
    while (excess(best) > 1 && order < highest)
    {
        tooLow = order;
        order = std::min(2 * order + 1, highest);
        auto fit = fitAt(order);
        if (excess(fit) < excess(best))
            best = std::move(fit);
    }
    while (excess(best) <= 1 && order - tooLow > 1 + order / 64 * 4)
    {
        const int middle = (tooLow + order) / 2;
        auto fit = fitAt(middle);
        if (excess(fit) > 1)
        {
            tooLow = middle;
            continue;
        }
        best = std::move(fit);
        order = middle;
    }
    return best;
}

} // namespace cv::ximgproc::fbf

#endif
