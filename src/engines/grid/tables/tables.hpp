// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_GRID_TABLES_TABLES_HPP
#define OPENCV_FASTBILATERAL_ENGINES_GRID_TABLES_TABLES_HPP

#include "engines/grid/kernels/grid_kernels.hpp"
#include "range/fits/bells.hpp"
#include "range/fits/cosine_fit.hpp"

namespace cv::ximgproc::fbf {

// A float holds the number of a level, and the half-way point to the next, exactly.
constexpr double kMaxLevels = 1 << 21;

// The guide's values, and how coarsely they may be rounded.
struct GuideLevels
{
    double low = 0;
    double span = 0;
    bool integer = false;
    double coarsestStep = 1;

    double step() const { return std::max(coarsestStep, integer ? 1 : span / kMaxLevels); }
    int count() const { return cvCeil(span / step()) + 1; }
};

// Tables, with the memory that they point to.
template <typename T>
struct OwnedTables
{
    TermTables<T> tables;
    std::vector<Mat_<T>> memory;

    T* zeros(int rows, int columns) { return memory.emplace_back(rows, columns, T(0))[0]; }
};

// A cosine and a sine for each harmonic, and perhaps the constant. Blurred, that is 1, unless pixels
// are missing or it is multiplied by a source.
inline int harmonicTerms(int order, bool withConstant)
{
    return std::max(2 * order + (withConstant ? 1 : 0), 1);
}

template <typename T>
OwnedTables<T> harmonicTables(const CosineFit& fit, bool withConstant, const GuideLevels& levels);

// `exactWhereFlat` takes the ripple out of a flat region's moment, which may double it elsewhere.
OwnedTables<float> bellTables(const Bells& bells, bool exactWhereFlat, const GuideLevels& levels);

} // namespace cv::ximgproc::fbf

#endif
