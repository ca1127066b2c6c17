// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "engines/term_tables.hpp"

#include "support/workers.hpp"

#include <utility>

namespace cv::ximgproc::fbf {

namespace {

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

// One level of a table. Harmonic k has the terms 2k - 2 and 2k - 1, and the constant comes last.
template <typename T>
struct TableLevel
{
    T* values;
    int parts;
    int lanes; // a power of two

    T& at(int part, int term) const
    {
        const int lane = term & (lanes - 1);
        return values[(term - lane) * parts + part * lanes + lane];
    }

    void set(int part, int k, double first, double second) const
    {
        at(part, 2 * k - 2) = static_cast<T>(first);
        at(part, 2 * k - 1) = static_cast<T>(second);
    }
};

} // namespace

template <typename T>
TermTableStore<T>::TermTableStore(const CosineFit& fit, const TermLayout& layout,
                                  const GuideLevels& levels)
{
    const int lanes = gridKernels<T>().lanes;
    const int width = roundUp(layout.count(), lanes);
    const bool turned = layout.turnsRows(levels.count);
    const int phases = turned ? 2 : 1;
    const int shift = turned ? (std::ilogb(levels.count) + 2) / 2 : 0;
    const int rows = ((levels.count - 1) >> shift) + 1;
    const double angleStep = 2 * CV_PI * (levels.step / fit.period);

    terms_ = Mat_<T>::zeros(rows + 1, phases * width);
    factors_ = Mat_<T>::zeros(rows + 1, 2 * phases * width);
    for (int i = 0; i < rows; ++i)
    {
        const TableLevel<T> terms{terms_[i], phases, lanes};
        const TableLevel<T> factors{factors_[i], 2 * phases, lanes};
        forHarmonics(angleStep * (i << shift), layout.order,
                     [&](int k, double cosine, double sine) {
                         const double moment = fit.sines.empty() ? 0 : fit.sines[k];
                         for (int phase = 0; phase < phases; ++phase)
                         {
                             // The factors are the formulas for the cosine and sine of a difference of angles.
                             terms.set(phase, k, cosine, sine);
                             factors.set(phase, k, fit.cosines[k] * cosine, fit.cosines[k] * sine);
                             factors.set(phases + phase, k, -moment * sine, moment * cosine);
                             sine = std::exchange(cosine, -sine);
                         }
                     });
        if (!layout.hasConstant)
            continue;
        terms.at(0, 2 * layout.order) = 1;
        factors.at(0, 2 * layout.order) = static_cast<T>(fit.cosines[0]);
    }

    if (turned)
        turns_ = Mat_<T>::zeros(1 << shift, 2 * width);
    for (int i = 0; i < turns_.rows; ++i)
    {
        const TableLevel<T> turn{turns_[i], 2, lanes};
        forHarmonics(angleStep * i, layout.order, [&](int k, double cosine, double sine) {
            turn.set(0, k, cosine, cosine);
            turn.set(1, k, sine, sine);
        });
        if (layout.hasConstant)
            turn.at(0, 2 * layout.order) = 1;
    }

    tables_ = {terms_[0],
               factors_[0],
               turned ? turns_[0] : nullptr,
               width,
               shift,
               static_cast<T>(levels.low),
               static_cast<T>(1 / levels.step),
               rows << shift,
               static_cast<T>(layout.hasConstant ? 0 : fit.cosines[0])};
}

template class TermTableStore<float>;
template class TermTableStore<double>;

} // namespace cv::ximgproc::fbf
