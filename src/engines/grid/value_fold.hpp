// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_GRID_VALUE_FOLD_HPP
#define OPENCV_FASTBILATERAL_ENGINES_GRID_VALUE_FOLD_HPP

#include "engines/job.hpp"
#include "support/workers.hpp"

namespace cv::ximgproc::fbf {

// Maps the guide values around a tile onto a short range that starts at zero, by closing every empty
// stretch to the width of `gap`. Values further apart than that never mix, so the filter stays the
// same while outliers and steps in depth stop costing terms.
class ValueFold
{
public:
    template <typename T>
    static ValueFold of(const Job& job, const Rect& area, double gap, Scratch& scratch);

    double span() const { return span_; }

    template <typename T>
    void apply(T* values, int count) const;

private:
    // The values in one slice of the whole range, and later where they move to.
    struct Bin
    {
        double low = std::numeric_limits<double>::infinity();
        double high = -std::numeric_limits<double>::infinity();
        double foldedLow = 0;
    };

    size_t binOf(double value) const { return static_cast<size_t>((value - low_) * binsPerUnit_); }

    void closeGaps(double gap);

    std::vector<Bin> bins_;
    double low_ = 0;
    double binsPerUnit_ = 0;
    double span_ = 0;
};

} // namespace cv::ximgproc::fbf

#endif
