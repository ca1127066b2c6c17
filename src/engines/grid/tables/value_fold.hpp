// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_GRID_TABLES_VALUE_FOLD_HPP
#define OPENCV_FASTBILATERAL_ENGINES_GRID_TABLES_VALUE_FOLD_HPP

#include "engines/job.hpp"
#include "support/scratch.hpp"

#include <optional>

namespace cv::ximgproc::fbf {

// Maps the guide values around a tile onto a short range that starts at zero, by closing every empty
// interval to the width of `gap`. Values further apart than that never mix, so the filter stays the
// same while outliers and steps in depth stop costing terms.
class ValueFold
{
public:
    // Returns nothing if the values lie in so many places that no tables could hold them.
    template <typename T>
    static std::optional<ValueFold> of(const Job& job, const Rect& area, double gap,
                                       Scratch& scratch);

    double span() const { return span_; }

    // kMissing must follow the values, up to a whole kFoldChunk.
    template <typename T>
    void apply(T* values, int count) const;

private:
    // The values that round to one multiple of the bins' width, and later where they move to.
    struct Bin
    {
        double key = 0;
        double low = std::numeric_limits<double>::infinity();
        double high = -std::numeric_limits<double>::infinity();
        double foldedLow = 0;

        bool empty() const { return low > high; }
    };

    ValueFold(double gap, double leastBinWidth);

    double keyOf(double value) const;

    // Where the bin of this key is, or would be put.
    size_t slotOf(double key) const;

    void include(double value);
    template <typename T>
    void includeChunk(const T* values, T low, T high);
    void closeGaps();
    double folded(double value) const;

    // A hash table, so that the width of a bin does not depend on how far away an outlier lies.
    std::vector<Bin> bins_;
    size_t binCount_ = 0;
    double gap_;
    double binsPerUnit_;
    double span_ = 0;
};

} // namespace cv::ximgproc::fbf

#endif
