// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "engines/grid/tables/tables.hpp"

#include "support/tiling.hpp"

namespace cv::ximgproc::fbf {

namespace {

// Further than this many spacings from its peak, a bell counts as zero.
constexpr int kReach = 12;
// With these, nothing in the grid is denormal. The height cancels in the end.
constexpr double kWideHeight = 0x1p40;
constexpr double kNegligible = 1e-12;

// Sets row[k] to the height at `place` of the bell at k, for k in `bells`. All is in spacings.
void fillRow(float* row, Range bells, double place, double sigma, double height)
{
    const int first = std::max(bells.start, cvCeil(place - kReach));
    const int last = std::min(bells.end - 1, cvFloor(place + kReach));
    const double rate = -0.5 / (sigma * sigma);
    const double change = std::exp(2 * rate);
    double value = std::exp(rate * (first - place) * (first - place));
    double ratio = std::exp(rate * (2 * (first - place) + 1));
    for (int k = first; k <= last; ++k, value *= ratio, ratio *= change)
        row[k] = value < kNegligible ? 0 : static_cast<float>(height * value);
}

// The mean of bell - place over one window, weighted as in a flat region.
double flatMean(const TermTables<float>& tables, int entry, int start, double place)
{
    double weight = 0;
    double moment = 0;
    for (int k = start; k < start + kBellWindow; ++k)
    {
        const double product = double{tables.terms[entry + k]} * tables.weights[entry + k];
        weight += product;
        moment += product * (k - place);
    }
    return moment / weight;
}

void addRipple(OwnedTables<float>& owned, double first, double perLevel)
{
    TermTables<float>& tables = owned.tables;
    const int period = tables.bells.period;
    const int count = period > 0 ? kBellWindow * period : tables.missingLevel;
    float* ripple = owned.zeros(1, count + 1);
    for (int i = 0; i < count; ++i)
    {
        const double place = first + i * perLevel;
        const int start =
            std::clamp(cvFloor(place) + 1 - kBellWindow / 2, 0, tables.bells.lastStart);
        const double mean =
            period > 0 ? flatMean(tables, i % period * tables.rowStep - i / period, 0, place)
                       : flatMean(tables, i * tables.rowStep, start, place);
        ripple[i] = static_cast<float>(mean * tables.bells.differencePerBell);
    }
    tables.bells.ripple = ripple;
    tables.bells.lastRipple = count;
}

} // namespace

OwnedTables<float> bellTables(const Bells& bells, bool exactWhereFlat, const GuideLevels& levels)
{
    const double count = bells.countFor(levels.span);
    const int width = roundUp(static_cast<int>(count), gridKernels<float>().lanes);
    const double overhang = ((count - 1) * bells.spacing - levels.span) / 2;

    // Whole values stay whole levels if the spacing is whole too.
    const bool whole = levels.integer && bells.spacing == std::floor(bells.spacing);
    const double perSpacing =
        std::ceil(bells.spacing / (whole ? levels.step() : levels.coarsestStep));
    // A row for each level is quicker to read, as it lies within cache lines.
    const bool shifts = levels.count() > std::max(perSpacing, 256.0);
    const int period = shifts ? static_cast<int>(perSpacing) : 0;
    const double step = shifts ? bells.spacing / period : levels.step();
    const double first = shifts ? 0 : overhang / bells.spacing;

    // A shifted row has zeros on both sides, enough to move its bells out of the width.
    const int rows = shifts ? period : levels.count();
    const int padding = shifts ? width + kReach + 1 : 0;
    const int rowStep = shifts ? padding + kReach + 1 : width;
    const Range held = shifts ? Range(-kReach, kReach + 1) : Range(0, width);
    OwnedTables<float> owned;
    float* terms = owned.zeros(rows + 1, rowStep) + padding;
    float* weights = owned.zeros(rows + 1, rowStep) + padding;
    for (int i = 0; i < rows; ++i)
    {
        const double place = first + i * step / bells.spacing;
        fillRow(terms + i * rowStep, held, place, bells.wideSigma / bells.spacing, kWideHeight);
        fillRow(weights + i * rowStep, held, place, bells.narrowSigma / bells.spacing, 1);
    }

    TermTables<float>& tables = owned.tables;
    tables.terms = terms;
    tables.weights = weights;
    tables.width = width;
    tables.rowStep = rowStep;
    tables.low = static_cast<float>(levels.low);
    tables.lowLevel = static_cast<float>(shifts ? std::round(overhang / step) : 0);
    tables.levelsPerUnit = static_cast<float>(1 / step);
    tables.missingLevel = shifts ? period * padding : rows;
    tables.hasBells = true;
    tables.bells = {static_cast<float>(first),
                    static_cast<float>(step / bells.spacing),
                    static_cast<float>(bells.spacing * bells.slope()),
                    period,
                    0,
                    static_cast<int>(count) - kBellWindow};
    const double sigmas = std::sqrt(-2 * std::log(kNegligible));
    tables.bells.reach = std::min(kReach, cvCeil(sigmas * bells.wideSigma / bells.spacing));
    if (exactWhereFlat)
        addRipple(owned, first, step / bells.spacing);
    return owned;
}

} // namespace cv::ximgproc::fbf
