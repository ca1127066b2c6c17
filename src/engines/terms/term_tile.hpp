// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_TERMS_TERM_TILE_HPP
#define OPENCV_FASTBILATERAL_ENGINES_TERMS_TERM_TILE_HPP

#include "blur/blur.hpp"
#include "engines/taps/pointwise.hpp"
#include "engines/terms/strip_tile.hpp"
#include "engines/terms/terms.hpp"
#include "rows/writer.hpp"

namespace cv::ximgproc::fbf {

// The groups that are blurred at the same time.
constexpr int kBatchGroups = 2;

// A group of terms of one set. Set 0 is the terms alone, and set 1 + c has channel c as a factor.
struct TermGroup
{
    int set = 0;
    int first = 0;
};

// The planes of one tile, and the steps that fill them. Different strips may be worked on at once.
template <typename T>
class TermTile
{
public:
    TermTile(const Job& job, const TermRecipe& recipe, const Blur<T>& blur, const Rect& tile,
             Workers& workers, Scratch& memory)
        : job_(job), recipe_(recipe), source_(job.pixels.source), blur_(blur), tile_(tile),
          weights_(recipe.expansion.weights.begin(), recipe.expansion.weights.end()),
          basis_{recipe.expansion.polynomial, recipe.expansion.count,
                 static_cast<T>(job.pixels.guide.low + job.pixels.guide.span() / 2),
                 static_cast<T>(recipe.expansion.scale), weights_.data()},
          sourceMiddle_(static_cast<T>(source_.low + source_.span() / 2)),
          sourceReach_(std::max(static_cast<T>(source_.span() / 2), std::numeric_limits<T>::min())),
          strips_(job.pixels, tile, blur.margin(), kBatchGroups * kGroupTerms, workers, memory),
          sums_(memory.take<T>(strips_.columnStripSize() * strips_.columnStrips() *
                               (1 + source_.channels.size())))
    {
    }

    const StripTile<T>& strips() const { return strips_; }

    // Makes a group's terms for a strip of rows, blurs them along time and across, and keeps them in a slot.
    void blurAcross(const TermGroup& group, int slot, int strip, Scratch& scratch) const
    {
        CV_DbgAssert(slot < kBatchGroups && group.first % kGroupTerms == 0);
        const ptrdiff_t size = strips_.rowStripSize();
        const ptrdiff_t stride = size | kBundle;
        T* guide = scratch.take<T>(size);
        T* values = scratch.take<T>(size);
        T* terms = scratch.take<T>(stride * kGroupTerms);
        if (group.set == 0)
            values = nullptr;
        const int plane = group.set == 0 ? 0 : job_.pixels.firstSourcePlane() + group.set - 1;
        const double totalWeight = job_.pixels.totalWeight();
        for (int frame = 0; frame < job_.pixels.frameCount(); ++frame)
        {
            const T weight = static_cast<T>(job_.pixels.frames[frame].weight / totalWeight);
            strips_.read(frame, strip, guide, plane, values, scratch);
            kernels_.expand(basis_, group.first, guide,
                            {values, sourceMiddle_, 1 / sourceReach_, weight}, size, frame > 0,
                            terms, stride);
        }
        T* blurred = guide;
        for (int i = 0; i < kGroupTerms; ++i)
        {
            if (!matters(group.first + i))
                continue;
            blur_.apply(strips_.across(terms + i * stride), blurred);
            strips_.keep(slot * kGroupTerms + i, strip, blurred);
        }
    }

    // Adds what the group in a slot gives to the sums of a strip of columns.
    void blurDownAndSum(const TermGroup& group, int slot, int strip, Scratch& scratch) const
    {
        const Scratch::Scope scope(scratch);
        const ptrdiff_t size = strips_.columnStripSize();
        const ptrdiff_t stride = size | kBundle;
        T* terms = scratch.take<T>(stride * kGroupTerms);
        for (int i = 0; i < kGroupTerms; ++i)
        {
            if (matters(group.first + i))
                blur_.apply(strips_.down(slot * kGroupTerms + i, strip), terms + i * stride);
            else
                std::fill_n(terms + i * stride, size, T(0));
        }
        T* kernelSums = sums(group.set, strip);
        T* momentSums = recipe_.expansion.hasMoment ? sums(1, strip) : nullptr;
        for (T* started : {kernelSums, momentSums})
            if (group.first == 0 && started != nullptr)
                std::fill_n(started, size, T(0));
        kernels_.gather(basis_, group.first, strips_.centres(strip), terms, stride, size,
                        kernelSums, momentSums);
    }

    // Divides the sums, repairs the pixels that cannot be trusted, and writes the result.
    void finish(const Rect& band, Mat& dst, Scratch& scratch) const
    {
        const Pixels& pixels = job_.pixels;
        const int channels = source_.channels.size();
        const ptrdiff_t stride = rowStride(band.width);
        const RowReader<T> reader(pixels, band.width, scratch);
        const RowWriter<T> writer(pixels, dst, band.width, scratch);
        PointwiseFilter<T> repair(job_, job_.footprint(recipe_.radius), scratch);
        T* row = scratch.take<T>(stride * pixels.planes());
        T* changes = scratch.take<T>(stride * channels);
        T* denominators = scratch.take<T>(stride);
        T* largest = scratch.take<T>(stride);
        const T floor =
            std::max(static_cast<T>(recipe_.trust.floor), std::numeric_limits<T>::epsilon());
        const T slope = static_cast<T>(recipe_.trust.slope);
        for (int y = band.y; y < band.br().y; ++y)
        {
            reader.read(pixels.centre, Point(band.x, y), band.width, row, stride);
            readSums(0, y, denominators);
            std::fill_n(largest, band.width, T(0));
            for (int c = 0; c < channels; ++c)
            {
                readSums(1 + c, y, changes + c * stride);
                divide(row + (pixels.firstSourcePlane() + c) * stride, denominators,
                       changes + c * stride, largest);
            }
            for (int x = 0; x < band.width; ++x)
            {
                if (row[x] == kMissing<T>)
                    for (int c = 0; c < channels; ++c)
                        changes[c * stride + x] = 0;
                else if (!(denominators[x] >= floor + slope * largest[x]))
                    repair.changeAt(Point(band.x + x, y), changes + x, stride);
            }
            writer.write(Point(band.x, y), band.width, changes, stride);
        }
    }

private:
    // The sine of harmonic 0 and the padding of the last group need no blur.
    bool matters(int term) const { return term < basis_.count && (basis_.polynomial || term != 1); }

    // Set 0 has the denominator, and the others the numerators.
    T* sums(int set, int strip) const
    {
        return sums_ + strips_.columnStripSize() * (set * strips_.columnStrips() + strip);
    }

    void readSums(int set, int y, T* row) const
    {
        for (int strip = 0; strip < strips_.columnStrips(); ++strip)
            std::copy_n(sums(set, strip) + (y - tile_.y) * kBundle, kBundle, row + strip * kBundle);
    }

    // Turns one channel's numerators into changes, and raises each pixel's largest change to them.
    void divide(const T* values, const T* denominators, T* changes, T* largest) const
    {
        const bool hasMoment = recipe_.expansion.hasMoment;
        const T reach = sourceReach_;
        const T middle = sourceMiddle_;
        // A moment gives the change itself. Without one, the quotient is the mean less the middle.
        const T scale = hasMoment ? 1 : reach;
        const T sourceShare = hasMoment ? 0 : 1;
        for (int x = 0; x < tile_.width; ++x)
        {
            const T offset = values[x] - middle;
            const T denominator = std::max(denominators[x], std::numeric_limits<T>::epsilon());
            const T change = changes[x] / denominator * scale - sourceShare * offset;
            // No average lies outside the values.
            changes[x] = std::min(std::max(change, -reach - offset), reach - offset);
            largest[x] = std::max(largest[x], std::abs(change));
        }
    }

    const Job& job_;
    const TermRecipe& recipe_;
    const Operand& source_;
    const Blur<T>& blur_;
    const TermKernels<T> kernels_ = termKernels<T>();
    const Rect tile_;
    const std::vector<T> weights_;
    const TermBasis<T> basis_;
    const T sourceMiddle_;
    const T sourceReach_; // half of its span
    const StripTile<T> strips_;
    T* const sums_;
};

} // namespace cv::ximgproc::fbf

#endif
