// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_SUBSAMPLED_SAMPLERS_HPP
#define OPENCV_FASTBILATERAL_ENGINES_SUBSAMPLED_SAMPLERS_HPP

#include "engines/subsampled/runs.hpp"
#include "engines/taps/weigher.hpp"
#include "rows/reader.hpp"

namespace cv::ximgproc::fbf {

// A stretch of a row is sampled in kPhases parts, each with a pattern of its own.
constexpr int kPhases = kRunStep;
constexpr int kStretch = kPhases * kRowAlignment;

// Where a tile and its margin lie in memory: [frame][row][plane][phase][column / kPhases]. A vector
// thus holds every fourth pixel, and pixels that share a pattern are never neighbours.
struct HeldLayout
{
    int reach; // of the window. What the margin holds beyond it is padding, without weight.
    Point margin;
    ptrdiff_t phaseStride;
    ptrdiff_t planeStride;
    ptrdiff_t rowStride;
    ptrdiff_t frameStride;
    int centreFrame;

    HeldLayout(const Pixels& pixels, Size tile, double radius);

    // From a pixel of this phase to its sample.
    int offset(int phase, int frame, Point step) const;
};

template <typename T>
struct Pattern
{
    std::vector<Sample> samples;
    std::vector<Tap<T>> taps; // or else the same, in a HeldLayout
};

// The SampleRuns for one pixel, in a HeldLayout.
template <typename T>
struct RunPattern
{
    std::array<std::vector<int>, kPhases> offsets;
    std::vector<T> decays;
};

// Filters kStretch pixels with given patterns. The results are planes of that length: each channel's
// changes, and then the sums of the weights.
template <typename T>
class Sampler
{
public:
    Sampler() = default;
    Sampler(const Sampler&) = delete;
    Sampler& operator=(const Sampler&) = delete;
    virtual ~Sampler() = default;

    virtual void sample(Point start, const Pattern<T>* const* patterns, T* results) = 0;
};

// Reads a whole tile with its margin, once.
template <typename T>
class HeldSampler final : public Sampler<T>
{
public:
    HeldSampler(const Pixels& pixels, const Weigher<T>& weigher, const HeldLayout& layout,
                const Rect& tile, Scratch& scratch);

    void sample(Point start, const Pattern<T>* const* patterns, T* results) override;

    // Replaces the changes of one pixel.
    void resample(Point pixel, const RunPattern<T>& pattern, T* changes);

private:
    const T* heldAt(Point pixel) const;

    const Weigher<T>& weigher_;
    const HeldLayout& layout_;
    const RowKernels<T> kernels_ = rowKernels<T>();
    Point corner_;
    int channels_;
    const T* centreFrame_;
    T* phases_;
    std::vector<T> centre_;
    std::vector<double> sums_;
};

// Reads each sample where it lies, for windows too large to hold.
template <typename T>
class GatheringSampler final : public Sampler<T>
{
public:
    GatheringSampler(const Pixels& pixels, const Weigher<T>& weigher, Scratch& scratch);

    void sample(Point start, const Pattern<T>* const* patterns, T* results) override;

private:
    const Pixels& pixels_;
    const Weigher<T>& weigher_;
    const RowReader<T> reader_;
    std::vector<T> values_;
    std::vector<Tap<T>> taps_;
};

} // namespace cv::ximgproc::fbf

#endif
