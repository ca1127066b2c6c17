// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

// The algorithm of algorithm.cpp, in 16-bit lanes.

#include "engines/disc/algorithm.hpp"

#include "engines/disc/disc_rows.hpp"
#include "engines/disc/result_rows.hpp"

namespace cv::ximgproc::fbf {

namespace {

class FixedDiscTile
{
public:
    FixedDiscTile(const Job& job, const FixedDiscRecipe& recipe, const Rect& tile, Scratch& scratch)
        : job_(job), recipe_(recipe), tile_(tile), radius_(recipe.window.margin()),
          width_(roundUp(tile.width, kFixedDiscBlock)),
          held_(roundUp(tile.width + 2 * radius_, kFixedDiscBlock)),
          rows_(recipe.window, recipe.down, recipe.across, held_, scratch),
          phases_(scratch.take<short>(size_t{1} * held_ * (tile.height + 2 * radius_))),
          present_(job.pixels.hasMissing ? scratch.takeZeros<short>(size_t{1} * held_ *
                                                                    (tile.height + 2 * radius_ + 1))
                                         : nullptr),
          sums_(scratch.take<short>(size_t{2} * width_ * tile.height))
    {
    }

    void filter(Mat& dst, Scratch& scratch)
    {
        read(scratch);
        for (int y = 0; y < tile_.height; ++y)
        {
            std::fill_n(kernelSums(y), width_, present_ != nullptr ? short{0} : recipe_.constant);
            std::fill_n(momentSums(y), width_, short{0});
        }
        for (size_t k = present_ != nullptr ? 0 : 1; k < recipe_.kernelFactors.size(); ++k)
            addHarmonic(static_cast<int>(k));
        write(dst, scratch);
    }

private:
    short* phases(int y) const { return phases_ + ptrdiff_t{y + radius_} * held_; }
    short* kernelSums(int y) const { return sums_ + ptrdiff_t{2} * y * width_; }
    short* momentSums(int y) const { return kernelSums(y) + width_; }

    short* present(int x, int y) const
    {
        return present_ != nullptr ? present_ + ptrdiff_t{y + radius_} * held_ + radius_ + x
                                   : nullptr;
    }

    void read(Scratch& scratch) const
    {
        const Operand& guide = job_.pixels.guide;
        const int count = tile_.width + 2 * radius_;
        const RowReader<float> reader(job_.pixels, count, scratch);
        auto* values = scratch.takeZeros<float>(held_);
        const TermRow<float> row{values, static_cast<float>(guide.low + guide.span() / 2),
                                 static_cast<float>(1 / recipe_.period), false, held_};
        for (int y = -radius_; y < tile_.height + radius_; ++y)
        {
            reader.read(0, tile_.tl() + Point(-radius_, y), count, values, held_);
            kernels_.makePhases(row, phases(y), present(-radius_, y));
        }
    }

    void addHarmonic(int harmonic)
    {
        const int kernelFactor = asFactor<short>(recipe_.kernelFactors[harmonic]);
        const int momentFactor = asFactor<short>(recipe_.momentFactors[harmonic]);
        for (int y = -2 * radius_; y < tile_.height; ++y)
        {
            kernels_.makeTerms(phases(y + radius_), present(-radius_, y + radius_), harmonic, held_,
                               rows_.advance());
            if (y >= 0)
                rows_.addBlurred(kernels_, held_, tile_.width,
                                 {rows_.middle() + radius_, kernelFactor, momentFactor,
                                  kernelSums(y), momentSums(y)});
        }
    }

    void write(Mat& dst, Scratch& scratch) const
    {
        ResultRows<float> results(job_, recipe_.repairFootprint, Precision::Fine, tile_, dst,
                                  scratch);
        auto* changes = scratch.take<float>(width_);
        int* doubtful = scratch.take<int>(width_ + 1);
        for (int y = 0; y < tile_.height; ++y)
        {
            const int doubts = kernels_.divide(recipe_.division, present(0, y), kernelSums(y),
                                               momentSums(y), tile_.width, changes, doubtful);
            results.write(y, changes, width_, doubtful, doubts);
        }
    }

    const Job& job_;
    const FixedDiscRecipe& recipe_;
    const FixedDiscKernels kernels_ = fixedDiscKernels();
    const Rect tile_;
    const int radius_;
    const int width_; // in whole blocks
    const int held_;  // the same with the margins
    DiscRows<short> rows_;
    short* const phases_;
    short* const present_;
    short* const sums_;
};

} // namespace

void filterUnderDisc(const Job& job, const FixedDiscRecipe& recipe, const Rect& tile, Mat& dst,
                     Scratch& scratch)
{
    FixedDiscTile(job, recipe, tile, scratch).filter(dst, scratch);
}

} // namespace cv::ximgproc::fbf
