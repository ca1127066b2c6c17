// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "blur/blur_kernels.hpp"
#include "support/simd.hpp"

namespace cv::ximgproc::fbf {
CV_CPU_OPTIMIZATION_NAMESPACE_BEGIN

template <typename T>
BlurKernels<T> blurKernels();

#ifndef CV_CPU_OPTIMIZATION_DECLARATIONS_ONLY

namespace {

// Two vectors at once hide the latency of a recursion, and their states still fit the registers.
template <typename T>
constexpr int kAbreast = kLanes<T> < kBundle ? 2 : 1;

// A section's complex state s becomes pole * s + input. Keeping Im(s) / Im(pole) in place of Im(s)
// saves a multiplication.
template <typename T, bool Complex>
struct Resonator
{
    Vector<T> pole;
    Vector<T> coupling;
    Vector<T> realGain;
    Vector<T> scaledGain;
    Vector<T> real[kAbreast<T>];
    Vector<T> scaled[kAbreast<T>];

    Resonator(const Section<T>& section, bool delayed)
        : pole(broadcast(section.poleReal)),
          coupling(broadcast(-section.poleImaginary * section.poleImaginary))
    {
        // A state that is read before it takes the centre's input needs gain * pole.
        const T re = delayed ? section.poleReal : 1;
        const T im = delayed ? section.poleImaginary : 0;
        realGain = broadcast(section.gainReal * re - section.gainImaginary * im);
        scaledGain = broadcast(-section.poleImaginary *
                               (section.gainReal * im + section.gainImaginary * re));
        for (int i = 0; i < kAbreast<T>; ++i)
            real[i] = scaled[i] = zero<T>();
    }

    void take(int i, const Vector<T>& input)
    {
        const Vector<T> last = real[i];
        real[i] = v_fma(last, pole, input);
        if constexpr (Complex)
        {
            real[i] = v_fma(scaled[i], coupling, real[i]);
            scaled[i] = v_fma(scaled[i], pole, last);
        }
    }

    Vector<T> addTo(int i, const Vector<T>& sum) const
    {
        return v_fma(real[i], realGain, Complex ? v_fma(scaled[i], scaledGain, sum) : sum);
    }
};

// The forward sweep stores the causal half of the response, and the backward one adds the rest.
template <typename T, bool Complex, bool Forward>
void sweep(const Lines<T> lines, const Section<T>* sections, T* result)
{
    constexpr int kStep = Forward ? 1 : -1;
    Resonator<T, true> first(sections[0], !Forward);
    Resonator<T, Complex> second(sections[1], !Forward);
    const auto take = [&](int position, int i) {
        const Vector<T> input =
            vx_load(lines.values + kBundle * lines.at[position] + i * kLanes<T>);
        first.take(i, input);
        second.take(i, input);
    };

    const int start = Forward ? 0 : lines.count - 1;
    for (int position = start - kStep * lines.margin; position != start; position += kStep)
        for (int i = 0; i < kAbreast<T>; ++i)
            take(position, i);
    for (int position = start; position != start + kStep * lines.count; position += kStep)
    {
        for (int i = 0; i < kAbreast<T>; ++i)
        {
            T* out = result + kBundle * position + i * kLanes<T>;
            if (Forward)
                take(position, i);
            v_store(out, second.addTo(i, first.addTo(i, Forward ? zero<T>() : vx_load(out))));
            if (!Forward)
                take(position, i);
        }
    }
}

template <typename T, bool Complex>
void sweepBothWays(Lines<T> lines, const Section<T>* sections, T* result)
{
    constexpr int kWidth = kAbreast<T> * kLanes<T>;
    static_assert(kBundle % kWidth == 0);
    for (int line = 0; line < kBundle; line += kWidth, lines.values += kWidth)
    {
        sweep<T, Complex, true>(lines, sections, result + line);
        sweep<T, Complex, false>(lines, sections, result + line);
    }
}

template <typename T>
void recursive(const Lines<T>& lines, const Section<T>* sections, T* result)
{
    if (sections[1].poleImaginary == 0)
        sweepBothWays<T, false>(lines, sections, result);
    else
        sweepBothWays<T, true>(lines, sections, result);
}

template <typename T>
void convolve(const Lines<T>& lines, const T* weights, T* result)
{
    // Wide vectors take several positions at once, so that four sums hide each other's latency.
    constexpr int kVectors = kBundle / kLanes<T>;
    constexpr int kPositions = kVectors < 4 ? 4 / kVectors : 1;
    for (int first = 0; first < lines.count; first += kPositions)
    {
        int positions[kPositions];
        Vector<T> sums[kPositions][kVectors];
        for (int p = 0; p < kPositions; ++p)
        {
            positions[p] = first + p < lines.count ? first + p : first;
            for (Vector<T>& sum : sums[p])
                sum = zero<T>();
        }
        // Small weights first, so that they are not lost to rounding. The centre is taken twice.
        for (int offset = lines.margin; offset >= 0; --offset)
        {
            const Vector<T> weight = broadcast(offset == 0 ? weights[0] / 2 : weights[offset]);
            for (int p = 0; p < kPositions; ++p)
            {
                const T* before = lines.values + kBundle * lines.at[positions[p] - offset];
                const T* after = lines.values + kBundle * lines.at[positions[p] + offset];
                for (int i = 0; i < kVectors; ++i)
                    sums[p][i] = v_fma(
                        v_add(vx_load(before + i * kLanes<T>), vx_load(after + i * kLanes<T>)),
                        weight, sums[p][i]);
            }
        }
        for (int p = 0; p < kPositions; ++p)
            for (int i = 0; i < kVectors; ++i)
                v_store(result + kBundle * positions[p] + i * kLanes<T>, sums[p][i]);
    }
}

// One running sum serves all boxes: each step, a value enters and a value leaves each of them.
template <typename T>
void boxes(const Lines<T>& lines, const int* radii, const T* heights, T* result)
{
    CV_DbgAssert(radii[0] >= 0 && radii[kBoxes - 1] < lines.margin);
    for (int line = 0; line < kBundle; line += kLanes<T>)
    {
        const auto value = [&](int position) {
            return vx_load(lines.values + kBundle * lines.at[position] + line);
        };
        Vector<T> sum = zero<T>();
        Vector<T> inside = value(0);
        for (int box = 0, offset = 1; box < kBoxes; ++box)
        {
            for (; offset <= radii[box]; ++offset)
                inside = v_add(inside, v_add(value(-offset), value(offset)));
            sum = v_fma(inside, broadcast(heights[box]), sum);
        }
        for (int position = 0; position < lines.count; ++position)
        {
            v_store(result + kBundle * position + line, sum);
            Vector<T> change = zero<T>();
            for (int box = 0; box < kBoxes; ++box)
                change =
                    v_fma(v_sub(value(position + 1 + radii[box]), value(position - radii[box])),
                          broadcast(heights[box]), change);
            sum = v_add(sum, change);
        }
    }
}

} // namespace

template <typename T>
BlurKernels<T> blurKernels()
{
    return {recursive<T>, convolve<T>, boxes<T>};
}

template BlurKernels<float> blurKernels();
template BlurKernels<double> blurKernels();

#endif

CV_CPU_OPTIMIZATION_NAMESPACE_END
} // namespace cv::ximgproc::fbf
