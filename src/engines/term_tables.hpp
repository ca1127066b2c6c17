// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_TERM_TABLES_HPP
#define OPENCV_FASTBILATERAL_ENGINES_TERM_TABLES_HPP

#include "engines/grid_kernels.hpp"
#include "range/cosine_fit.hpp"

namespace cv::ximgproc::fbf {

// The guide's values as equally spaced levels, from `low` up.
struct GuideLevels
{
    double low = 0;
    double step = 1;
    int count = 1;
};

// The terms of a fit at each level of the guide: a cosine and a sine for each harmonic, and perhaps
// the constant.
struct TermLayout
{
    int order = 0;
    // The blurred constant is 1, unless pixels are missing or it is multiplied by a source.
    bool hasConstant = false;

    int count() const { return std::max(2 * order + (hasConstant ? 1 : 0), 1); }

    // Whether a row for each level would be too many, so that rows are turned from nearby ones.
    bool turnsRows(int levels) const { return static_cast<double>(levels) * count() > (1 << 16); }
};

// Owns the memory that a TermTables points to.
template <typename T>
class TermTableStore
{
public:
    TermTableStore(const CosineFit& fit, const TermLayout& layout, const GuideLevels& levels);

    const TermTables<T>& tables() const { return tables_; }

private:
    Mat_<T> terms_;
    Mat_<T> factors_;
    Mat_<T> turns_;
    TermTables<T> tables_;
};

} // namespace cv::ximgproc::fbf

#endif
