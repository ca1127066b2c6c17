// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "engines/grid/tables/tables.hpp"

#include "support/tiling.hpp"

#include <utility>

namespace cv::ximgproc::fbf {

namespace {

// Past this many values, a row for each level would not stay in the cache.
constexpr double kMaxPlainTable = 1 << 16;

// Calls visit(k, cos(k angle), sin(k angle)) for k from 1 to the order.
template <typename Visit>
void forHarmonics(double angle, int order, const Visit& visit)
{
    const Point2d first(std::cos(angle), std::sin(angle));
    Point2d harmonic = first;
    for (int k = 1; k <= order; ++k)
    {
        visit(k, harmonic.x, harmonic.y);
        harmonic = {harmonic.x * first.x - harmonic.y * first.y,
                    harmonic.x * first.y + harmonic.y * first.x};
    }
}

// Harmonic k has the terms 2k - 2 and 2k - 1. The constant comes last.
template <typename T>
void setHarmonic(T* row, int k, double first, double second)
{
    row[2 * k - 2] = static_cast<T>(first);
    row[2 * k - 1] = static_cast<T>(second);
}

template <typename T>
void fillTurns(T* turns, const TermTables<T>& tables, int order, bool withConstant,
               double angleStep)
{
    for (int i = 0; i < 1 << tables.shift; ++i, turns += 2 * tables.width)
    {
        forHarmonics(angleStep * i, order, [&](int k, double cosine, double sine) {
            setHarmonic(turns, k, cosine, cosine);
            setHarmonic(turns + tables.width, k, sine, sine);
        });
        if (withConstant)
            turns[2 * order] = 1;
    }
}

} // namespace

template <typename T>
OwnedTables<T> harmonicTables(const CosineFit& fit, bool withConstant, const GuideLevels& levels)
{
    const int order = fit.order();
    const int count = harmonicTerms(order, withConstant);
    const int width = roundUp(count, gridKernels<T>().lanes);
    const bool turned = static_cast<double>(levels.count()) * count > kMaxPlainTable;
    const int phases = turned ? 2 : 1;
    const int shift = turned ? (std::ilogb(levels.count()) + 2) / 2 : 0;
    const int rows = ((levels.count() - 1) >> shift) + 1;
    const double angleStep = 2 * CV_PI * (levels.step() / fit.period);

    OwnedTables<T> owned;
    T* terms = owned.zeros(rows + 1, phases * width);
    T* weights = owned.zeros(rows + 1, phases * width);
    T* moments = owned.zeros(rows + 1, phases * width);
    for (int i = 0, row = 0; i < rows; ++i, row += phases * width)
    {
        forHarmonics(angleStep * (i << shift), order, [&](int k, double cosine, double sine) {
            const double moment = fit.sines.empty() ? 0 : fit.sines[k];
            for (int at = row; at < row + phases * width; at += width)
            {
                // These are the formulas for the cosine and the sine of a difference of angles.
                setHarmonic(terms + at, k, cosine, sine);
                setHarmonic(weights + at, k, fit.cosines[k] * cosine, fit.cosines[k] * sine);
                setHarmonic(moments + at, k, -moment * sine, moment * cosine);
                sine = std::exchange(cosine, -sine);
            }
        });
        if (!withConstant)
            continue;
        terms[row + 2 * order] = 1;
        weights[row + 2 * order] = static_cast<T>(fit.cosines[0]);
    }

    TermTables<T>& tables = owned.tables;
    tables.terms = terms;
    tables.weights = weights;
    tables.moments = moments;
    tables.width = width;
    tables.rowStep = turned ? 1 : width;
    tables.low = static_cast<T>(levels.low);
    tables.levelsPerUnit = static_cast<T>(1 / levels.step());
    tables.missingLevel = rows << shift;
    tables.constantWeight = static_cast<T>(withConstant ? 0 : fit.cosines[0]);
    tables.shift = shift;
    if (turned)
    {
        T* turns = owned.zeros(1 << shift, 2 * width);
        fillTurns(turns, tables, order, withConstant, angleStep);
        tables.turns = turns;
    }
    return owned;
}

template OwnedTables<float> harmonicTables(const CosineFit&, bool, const GuideLevels&);
template OwnedTables<double> harmonicTables(const CosineFit&, bool, const GuideLevels&);

} // namespace cv::ximgproc::fbf
