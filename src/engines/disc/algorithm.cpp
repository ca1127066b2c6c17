// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

// With the range kernel as a sum of cosines, the filter is a sum of linear ones: for each harmonic,
// blur the cosine and the sine of the guide under the disc, and combine them with the pixel's own.
// The disc's columns are one Gaussian cut at different heights, so a single running sum down the
// image serves them all, and a blur takes 4 operations for each pixel of the radius.

#include "engines/disc/algorithm.hpp"

#include "engines/disc/disc_rows.hpp"
#include "engines/disc/result_rows.hpp"

namespace cv::ximgproc::fbf {

namespace {

template <typename T>
class DiscTile
{
public:
    DiscTile(const Job& job, const DiscRecipe& recipe, const Rect& tile, Scratch& scratch)
        : job_(job), pixels_(job.pixels), recipe_(recipe), tile_(tile),
          radius_(recipe.footprint.margin), width_(roundUp(tile.width, kDiscBlock)),
          held_(roundUp(width_ + 2 * radius_, kDiscBlock)), window_(job, recipe.footprint),
          rows_(window_, window_.weights, window_.weights, held_, scratch),
          hasMoment_(!recipe.fit.sines.empty()), channels_(pixels_.source.channels.size()),
          values_(scratch.take<T>(size_t{1} * held_ * pixels_.planes() * pixels_.frameCount() *
                                  (tile.height + 2 * radius_))),
          sums_(scratch.take<T>(size_t{1} * width_ * (1 + channels_) * tile.height)),
          terms_(scratch.take<T>(size_t{2} * held_))
    {
    }

    void filter(Mat& dst, Scratch& scratch)
    {
        read(scratch);
        // Blurred, the constant term is 1, unless pixels are missing or a source multiplies it.
        const bool knownConstant = hasMoment_ && !pixels_.hasMissing;
        for (int y = 0; y < tile_.height; ++y)
        {
            std::fill_n(sums(0, y), width_,
                        static_cast<T>(knownConstant ? recipe_.fit.cosines[0] : 0));
            std::fill_n(sums(1, y), width_ * channels_, T(0));
        }
        for (int harmonic = knownConstant ? 1 : 0; harmonic <= recipe_.fit.order(); ++harmonic)
            for (int set = 0; set <= (hasMoment_ ? 0 : channels_); ++set)
                addHarmonic(harmonic, set);
        write(dst, scratch);
    }

private:
    T* values(int frame, int y, int plane) const
    {
        const ptrdiff_t row = ptrdiff_t{y + radius_} * pixels_.frameCount() + frame;
        return values_ + (row * pixels_.planes() + plane) * held_;
    }

    // Set 0 is the denominator, and set 1 + c the numerator of channel c.
    T* sums(int set, int y) const
    {
        return sums_ + (ptrdiff_t{y} * (1 + channels_) + set) * width_;
    }

    static T middleOf(const Operand& operand)
    {
        return static_cast<T>(operand.low + operand.span() / 2);
    }

    void read(Scratch& scratch) const
    {
        const int count = tile_.width + 2 * radius_;
        const RowReader<T> reader(pixels_, count, scratch);
        for (int y = -radius_; y < tile_.height + radius_; ++y)
        {
            for (int frame = 0; frame < pixels_.frameCount(); ++frame)
            {
                reader.read(frame, tile_.tl() + Point(-radius_, y), count, values(frame, y, 0),
                            held_);
                for (int plane = 0; plane < pixels_.planes(); ++plane)
                    std::fill_n(values(frame, y, plane) + count, held_ - count,
                                values(frame, y, plane)[0]);
            }
        }
    }

    void makeTerms(int harmonic, int frame, int y, T* terms) const
    {
        kernels_.makeTerms({values(frame, y, 0), middleOf(pixels_.guide),
                            static_cast<T>(harmonic / recipe_.fit.period), pixels_.hasMissing,
                            held_},
                           terms);
    }

    // The terms times the set's source, and blurred across the frames.
    void makeProducts(int harmonic, int set, int y, T* products) const
    {
        for (int frame = 0; frame < pixels_.frameCount(); ++frame)
        {
            makeTerms(harmonic, frame, y, terms_);
            const T* source =
                set == 0 ? nullptr : values(frame, y, pixels_.firstSourcePlane() + set - 1);
            kernels_.multiply(terms_, source, middleOf(pixels_.source),
                              static_cast<T>(pixels_.frames[frame].weight), held_, frame > 0,
                              products);
        }
    }

    void addHarmonic(int harmonic, int set)
    {
        const double share = 1 / (window_.weight * pixels_.totalWeight());
        const T kernelFactor = static_cast<T>(share * recipe_.fit.cosines[harmonic]);
        const T momentFactor = static_cast<T>(hasMoment_ ? share * recipe_.fit.sines[harmonic] : 0);
        const bool ringHasOwnTerms = set == 0 && pixels_.frameCount() == 1;
        for (int y = -2 * radius_; y < tile_.height; ++y)
        {
            if (ringHasOwnTerms)
                makeTerms(harmonic, 0, y + radius_, rows_.advance());
            else
                makeProducts(harmonic, set, y + radius_, rows_.advance());
            if (y < 0)
                continue;
            if (!ringHasOwnTerms)
                makeTerms(harmonic, pixels_.centre, y, terms_);
            rows_.addBlurred(kernels_, held_, width_,
                             {(ringHasOwnTerms ? rows_.middle() : terms_) + radius_, kernelFactor,
                              momentFactor, sums(set, y), hasMoment_ ? sums(1, y) : nullptr});
        }
    }

    void write(Mat& dst, Scratch& scratch) const
    {
        ResultRows<T> results(job_, recipe_.footprint, recipe_.repairPrecision, tile_, dst,
                              scratch);
        int* doubtful = scratch.take<int>(width_ + 1);
        const T floor =
            std::max(static_cast<T>(recipe_.trust.floor), std::numeric_limits<T>::epsilon());
        // Without the moment the weights alone decide, so all channels agree.
        CV_DbgAssert(hasMoment_ ? channels_ == 1 : recipe_.trust.slope == 0);
        for (int y = 0; y < tile_.height; ++y)
        {
            const T* guide = values(pixels_.centre, y, 0) + radius_;
            int doubts = 0;
            for (int c = 0; c < channels_; ++c)
                doubts = kernels_.divide(
                    guide, sums(0, y), sums(1 + c, y),
                    hasMoment_ ? nullptr : guide + (pixels_.firstSourcePlane() + c) * held_,
                    middleOf(pixels_.source), floor, static_cast<T>(recipe_.trust.slope), width_,
                    sums(1 + c, y), doubtful);
            results.write(y, sums(1, y), width_, doubtful, doubts);
        }
    }

    const Job& job_;
    const Pixels& pixels_;
    const DiscRecipe& recipe_;
    const DiscKernels<T> kernels_ = discKernels<T>();
    const Rect tile_;
    const int radius_;
    const int width_; // in whole blocks
    const int held_;  // the same with the margins
    const DiscWindow window_;
    DiscRows<T> rows_;
    const bool hasMoment_;
    const int channels_;
    T* const values_; // [row][frame][plane][column]
    T* const sums_;
    T* const terms_;
};

} // namespace

template <typename T>
void filterUnderDisc(const Job& job, const DiscRecipe& recipe, const Rect& tile, Mat& dst,
                     Scratch& scratch)
{
    DiscTile<T>(job, recipe, tile, scratch).filter(dst, scratch);
}

template void filterUnderDisc<float>(const Job&, const DiscRecipe&, const Rect&, Mat&, Scratch&);
template void filterUnderDisc<double>(const Job&, const DiscRecipe&, const Rect&, Mat&, Scratch&);

} // namespace cv::ximgproc::fbf
