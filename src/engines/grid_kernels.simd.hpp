// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "engines/grid_kernels.hpp"
#include "rows/pixels.hpp"
#include "support/sincos.hpp"

namespace cv::ximgproc::fbf {
CV_CPU_OPTIMIZATION_NAMESPACE_BEGIN

template <typename T>
GridKernels<T> gridKernels();

#ifndef CV_CPU_OPTIMIZATION_DECLARATIONS_ONLY

namespace {

// The cosines and sines of successive multiples of an angle, times an amplitude, by Chebyshev's
// recurrence.
template <typename T>
struct Harmonics
{
    Vector<T> twiceCosine;
    Vector<T> lastCosine;
    Vector<T> lastSine;
    Vector<T> cosine;
    Vector<T> sine;

    Harmonics(const Vector<T>& firstCosine, const Vector<T>& firstSine, const Vector<T>& amplitude)
        : twiceCosine(v_add(firstCosine, firstCosine)), lastCosine(amplitude), lastSine(zero<T>()),
          cosine(v_mul(firstCosine, amplitude)), sine(v_mul(firstSine, amplitude))
    {
    }

    void advance()
    {
        const Vector<T> nextCosine = v_sub(v_mul(twiceCosine, cosine), lastCosine);
        const Vector<T> nextSine = v_sub(v_mul(twiceCosine, sine), lastSine);
        lastCosine = cosine;
        lastSine = sine;
        cosine = nextCosine;
        sine = nextSine;
    }
};

template <typename T>
struct GuideAngle
{
    Vector<T> present; // a mask
    Vector<T> cosine;
    Vector<T> sine;

    GuideAngle(const GridTerms<T>& terms, const T* guide)
    {
        const Vector<T> value = vx_load(guide);
        present = v_lt(value, broadcast(kMissing<T>));
        const Vector<T> turns = v_mul(v_and(present, v_sub(value, broadcast(terms.guideMiddle))),
                                      broadcast(terms.frequency));
        const Vector<T> whole = v_sub(v_add(turns, broadcast(kRounder<T>)), broadcast(kRounder<T>));
        sinCosOfTurns<T>(v_sub(turns, whole), sine, cosine);
    }
};

// Writes the terms of one vector of pixels, one after the other.
template <typename T>
inline void expand(const GridTerms<T>& terms, const T* pixels, ptrdiff_t planeStride, T* out)
{
    const GuideAngle<T> angle(terms, pixels);
    for (int set = 0; set < terms.sets; ++set)
    {
        const Vector<T> factor =
            set == 0 ? broadcast(T(1))
                     : v_sub(vx_load(pixels + set * planeStride), broadcast(terms.sourceMiddle));
        Harmonics<T> harmonics(angle.cosine, angle.sine, v_and(angle.present, factor));
        v_store(out, harmonics.lastCosine);
        out += kLanes<T>;
        for (int k = 0; k < terms.order; ++k, out += 2 * kLanes<T>)
        {
            v_store(out, harmonics.cosine);
            v_store(out + kLanes<T>, harmonics.sine);
            harmonics.advance();
        }
    }
}

// Sums in[position][item] over the positions of a cell with each node's spline weights, and calls
// take(node, item, sum). Several items at once share the weights and hide the latency.
template <int Items, typename T, typename Take>
CV_ALWAYS_INLINE void spreadSome(const T* spline, int cell, const T* in, int items, int first,
                                 const Take& take)
{
    Vector<T> sums[Items][kSplineNodes];
    in += static_cast<ptrdiff_t>(first) * kLanes<T>;
    for (int item = 0; item < Items; ++item)
        for (int node = 0; node < kSplineNodes; ++node)
            sums[item][node] = v_mul(vx_load(in + item * kLanes<T>), broadcast(spline[node]));
    for (int position = 1; position < cell; ++position)
    {
        in += static_cast<ptrdiff_t>(items) * kLanes<T>;
        spline += kSplineNodes;
        for (int item = 0; item < Items; ++item)
        {
            const Vector<T> value = vx_load(in + item * kLanes<T>);
            for (int node = 0; node < kSplineNodes; ++node)
                sums[item][node] = v_fma(value, broadcast(spline[node]), sums[item][node]);
        }
    }
    for (int item = 0; item < Items; ++item)
        for (int node = 0; node < kSplineNodes; ++node)
            take(node, first + item, sums[item][node]);
}

template <typename T, typename Take>
inline void spread(const T* spline, int cell, const T* in, int items, const Take& take)
{
    constexpr int kAtOnce = 3;
    int item = 0;
    for (; item + kAtOnce <= items; item += kAtOnce)
        spreadSome<kAtOnce>(spline, cell, in, items, item, take);
    for (; item < items; ++item)
        spreadSome<1>(spline, cell, in, items, item, take);
}

template <typename T>
void splat(const GridTerms<T>& shared, const T* pixelRows, ptrdiff_t stride, int cells, T weight,
           T* const* nodeRows, T* work)
{
    // Local copies, because the compiler must assume that a vector store changes anything else.
    const GridTerms<T> terms = shared;
    T* const nodes[kSplineNodes] = {nodeRows[0], nodeRows[1], nodeRows[2]};
    const int cell = terms.cell;
    const int count = terms.sets * (2 * terms.order + 1);
    const ptrdiff_t block = static_cast<ptrdiff_t>(count) * kLanes<T>;
    const ptrdiff_t planeStride = cell * stride;
    T* expanded = work;              // [column in the cell][term]
    T* across = work + cell * block; // [row in the cell][part][term]

    for (int x = 0; x < cells; x += kLanes<T>)
    {
        for (int row = 0; row < cell; ++row)
        {
            const T* pixels = pixelRows + row * planeStride * terms.sets + x;
            for (int column = 0; column < cell; ++column)
                expand(terms, pixels + column * stride, planeStride, expanded + column * block);
            T* parts = across + row * block * kSplineNodes;
            spread(terms.spline, cell, expanded, count,
                   [=](int part, ptrdiff_t term, Vector<T> sum) {
                       v_store(parts + part * block + term * kLanes<T>, sum);
                   });
        }
        spread(terms.spline, cell, across, kSplineNodes * count,
               [=](int row, int item, Vector<T> sum) {
                   T* node = nodes[row] + item * stride + x;
                   v_store(node, v_fma(sum, broadcast(weight), vx_load(node)));
               });
    }
}

template <int Planes, typename T>
CV_ALWAYS_INLINE void mixSome(const T* const* rows, const T* weights, int count, ptrdiff_t first,
                              ptrdiff_t stride, int cells, T* result)
{
    for (ptrdiff_t at = first; at < first + cells; at += kLanes<T>)
    {
        Vector<T> sums[Planes];
        for (Vector<T>& sum : sums)
            sum = zero<T>();
        for (int i = 0; i < count; ++i)
            for (int plane = 0; plane < Planes; ++plane)
                sums[plane] = v_fma(vx_load(rows[i] + at + plane * stride), broadcast(weights[i]),
                                    sums[plane]);
        for (int plane = 0; plane < Planes; ++plane)
            v_store(result + at + plane * stride, sums[plane]);
    }
}

template <typename T>
void mix(const T* const* rows, const T* weights, int count, int planes, ptrdiff_t stride, int cells,
         T* result)
{
    constexpr int kAtOnce = 6;
    int plane = 0;
    for (; plane + kAtOnce <= planes; plane += kAtOnce)
        mixSome<kAtOnce>(rows, weights, count, plane * stride, stride, cells, result);
    for (; plane < planes; ++plane)
        mixSome<1>(rows, weights, count, plane * stride, stride, cells, result);
}

template <typename T>
struct SlicedSums
{
    Vector<T> weight; // the blurred kernel(t)
    Vector<T> moment; // the blurred t kernel(t)
};

// Sums one set of terms by the angle-difference formulas.
template <bool WithMoment, typename T>
CV_ALWAYS_INLINE SlicedSums<T> sliceSet(const GridTerms<T>& terms, const GuideAngle<T>& angle,
                                        const T* spline, const T* nodes, ptrdiff_t stride)
{
    const Vector<T> before = broadcast(spline[0]);
    const Vector<T> inside = broadcast(spline[1]);
    const Vector<T> after = broadcast(spline[2]);
    const auto nextTerm = [&] {
        const T* term = nodes;
        nodes += stride;
        return v_fma(vx_load(term), before,
                     v_fma(vx_load(term + 1), inside, v_mul(vx_load(term + 2), after)));
    };

    SlicedSums<T> sums{v_mul(nextTerm(), broadcast(terms.cosines[0])), zero<T>()};
    Harmonics<T> own(angle.cosine, angle.sine, broadcast(T(1)));
    for (int k = 1; k <= terms.order; ++k, own.advance())
    {
        const Vector<T> cosine = nextTerm();
        const Vector<T> sine = nextTerm();
        sums.weight = v_fma(v_fma(own.cosine, cosine, v_mul(own.sine, sine)),
                            broadcast(terms.cosines[k]), sums.weight);
        if constexpr (WithMoment)
            sums.moment = v_fma(v_sub(v_mul(own.cosine, sine), v_mul(own.sine, cosine)),
                                broadcast(terms.sines[k]), sums.moment);
    }
    return sums;
}

// Stores the changes of one vector of pixels, and returns the mask of those that are in doubt.
template <typename T>
CV_ALWAYS_INLINE Vector<T> slicePixels(const GridTerms<T>& terms, const T* pixels, const T* spline,
                                       const T* nodes, ptrdiff_t stride, T* changes)
{
    const GuideAngle<T> angle(terms, pixels);
    Vector<T> weight;
    Vector<T> needed = broadcast(terms.trustFloor);
    Vector<T> firstChange;
    if (terms.sets == 1)
    {
        const SlicedSums<T> sums = sliceSet<true>(terms, angle, spline, nodes, stride);
        weight = sums.weight;
        firstChange = v_and(angle.present, v_div(sums.moment, v_max(weight, needed)));
        needed = v_fma(v_abs(firstChange), broadcast(terms.trustSlope), needed);
    }
    else
    {
        weight = sliceSet<false>(terms, angle, spline, nodes, stride).weight;
        const Vector<T> inverse = v_div(broadcast(T(1)), v_max(weight, needed));
        for (int set = 1; set < terms.sets; ++set)
        {
            nodes += (2 * terms.order + 1) * stride;
            const Vector<T> sum = sliceSet<false>(terms, angle, spline, nodes, stride).weight;
            const ptrdiff_t planeStride = terms.cell * stride;
            const Vector<T> start =
                v_sub(broadcast(terms.sourceMiddle), vx_load(pixels + set * planeStride));
            v_store(changes + (set - 1) * planeStride,
                    v_and(angle.present, v_fma(sum, inverse, start)));
        }
        firstChange = vx_load(changes);
    }
    const Vector<T> doubtful = v_and(angle.present, v_le(weight, needed));
    v_store(changes, v_select(doubtful, broadcast(kMissing<T>), firstChange));
    return doubtful;
}

template <typename T>
bool slice(const GridTerms<T>& shared, const T* pixelRow, const T* nodes, ptrdiff_t stride,
           int cells, T* changes)
{
    const GridTerms<T> terms = shared;
    Vector<T> doubtful = zero<T>();
    for (int x = 0; x < cells; x += kLanes<T>)
    {
        for (ptrdiff_t column = 0; column < terms.cell; ++column)
        {
            const ptrdiff_t at = column * stride + x;
            doubtful = v_or(doubtful,
                            slicePixels(terms, pixelRow + at, terms.spline + column * kSplineNodes,
                                        nodes + x, stride, changes + at));
        }
    }
    return !v_check_any(doubtful);
}

} // namespace

template <typename T>
GridKernels<T> gridKernels()
{
    return {splat<T>, mix<T>, slice<T>};
}

template GridKernels<float> gridKernels();
template GridKernels<double> gridKernels();

#endif

CV_CPU_OPTIMIZATION_NAMESPACE_END
} // namespace cv::ximgproc::fbf
