// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_GRID_TABLES_BASIS_HPP
#define OPENCV_FASTBILATERAL_ENGINES_GRID_TABLES_BASIS_HPP

#include "engines/grid/schedule/cost.hpp"
#include "engines/grid/sizing.hpp"
#include "range/fits/fit_cache.hpp"

namespace cv::ximgproc::fbf {

// Up to this many terms, closing the gaps between each tile's values costs more than it would save.
constexpr int kMaxWholeTerms = 96;
constexpr int kMaxWholeBells = 256;

template <typename T>
struct ReadyBasis
{
    OwnedTables<T> owned;
    Trust trust;
};

// Chooses the terms that the grid spreads, within a budget: bells where they serve, since they need no
// repair and are quicker to read, and otherwise the harmonics of the optimised fit.
class GridBasis
{
public:
    GridBasis(const Job& job, const Budget& budget, bool mayUseBells);

    // For guide values that span `range`. The terms are an estimate, and infinite if out of reach.
    GridLoad load(double range) const;

    bool inDouble() const { return inDouble_; }

    // How far apart values must be for it not to matter how far.
    double gap() const;

    // For values from `low` up that span `range`, perhaps after gaps were closed.
    template <typename T>
    std::optional<ReadyBasis<T>> make(double low, double range, bool folded, FitCache& fits) const;

private:
    bool chooseBells();

    bool isExactWhereFlat() const;
    FitRequest requestFor(double range) const;

    const Job& job_;
    Budget budget_;
    GridShape shape_;
    std::optional<Bells> bells_;
    bool inDouble_ = false;
    double leak_ = 0; // the weight by which values mix across a closed gap
};

inline bool needsConstantTerm(const Job& job)
{
    return job.pixels.joint || job.pixels.hasMissing;
}

// The tables of a given fit, which must include the moment unless the job is joint.
template <typename T>
OwnedTables<T> tablesOfFit(const Job& job, const CosineFit& fit, const GuideLevels& levels)
{
    return harmonicTables<T>(fit, needsConstantTerm(job), levels);
}

} // namespace cv::ximgproc::fbf

#endif
