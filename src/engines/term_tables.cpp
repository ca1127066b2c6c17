// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "engines/term_tables.hpp"

#include "support/workers.hpp"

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

// Harmonic k of the three parts of a row. The weights and moments are the angle-difference formulas.
template <typename T>
void setHarmonic(const CosineFit& fit, int k, double cosine, double sine, ptrdiff_t width, T* row)
{
    const double moment = fit.sines.empty() ? 0 : fit.sines[k];
    T* pair = row + 2 * ptrdiff_t{k - 1};
    pair[0] = static_cast<T>(cosine);
    pair[1] = static_cast<T>(sine);
    pair[width] = static_cast<T>(fit.cosines[k] * cosine);
    pair[width + 1] = static_cast<T>(fit.cosines[k] * sine);
    pair[2 * width] = static_cast<T>(-moment * sine);
    pair[2 * width + 1] = static_cast<T>(moment * cosine);
}

} // namespace

template <typename T>
TermTableStore<T>::TermTableStore(const CosineFit& fit, const TermLayout& layout,
                                  const GuideLevels& levels)
{
    const int width = roundUp(layout.count(), gridKernels<T>().lanes);
    const int constant = 2 * layout.order;
    const bool turned = layout.turnsRows(levels.count);
    const int shift = turned ? (std::ilogb(levels.count) + 2) / 2 : 0;
    const int rowCount = ((levels.count - 1) >> shift) + 1;
    const double angleStep = 2 * CV_PI * (levels.step / fit.period);

    rows_ = Mat_<T>::zeros(rowCount + 1, kRowParts * width * (turned ? 2 : 1));
    for (int i = 0; i < rowCount; ++i)
    {
        T* row = rows_[i];
        forHarmonics(angleStep * (i << shift), layout.order,
                     [&](int k, double cosine, double sine) {
                         setHarmonic(fit, k, cosine, sine, width, row);
                         if (turned)
                             setHarmonic(fit, k, -sine, cosine, width, row + kRowParts * width);
                     });
        if (!layout.hasConstant)
            continue;
        row[constant] = 1;
        row[width + constant] = static_cast<T>(fit.cosines[0]);
    }

    if (turned)
        turns_ = Mat_<T>::zeros(1 << shift, 2 * width);
    for (int i = 0; i < turns_.rows; ++i)
    {
        T* turn = turns_[i];
        std::fill_n(turn, width, T(1));
        forHarmonics(angleStep * i, layout.order, [&](ptrdiff_t k, double cosine, double sine) {
            std::fill_n(turn + 2 * (k - 1), 2, static_cast<T>(cosine));
            std::fill_n(turn + 2 * (k - 1) + width, 2, static_cast<T>(sine));
        });
    }

    tables_ = {rows_[0],
               turned ? turns_[0] : nullptr,
               width,
               shift,
               static_cast<T>(levels.low),
               static_cast<T>(1 / levels.step),
               rowCount << shift,
               static_cast<T>(layout.hasConstant ? 0 : fit.cosines[0])};
}

template class TermTableStore<float>;
template class TermTableStore<double>;

} // namespace cv::ximgproc::fbf
