// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_PAIRS_FLOAT_ROWS_HPP
#define OPENCV_FASTBILATERAL_ENGINES_PAIRS_FLOAT_ROWS_HPP

#include "engines/pairs/algorithm.hpp"
#include "engines/pairs/held_rows.hpp"
#include "rows/reader.hpp"
#include "rows/writer.hpp"

namespace cv::ximgproc::fbf {

// The steps of the algorithm in float, for pixels of any type.
class FloatRows
{
public:
    FloatRows(const Job& job, const PairRecipe& recipe, const Rect& tile, Mat& dst,
              Scratch& scratch)
        : recipe_(recipe), tile_(tile), inverseWidth_(static_cast<float>(1 / job.kernel.width)),
          kernels_(floatPairKernels(recipe.shape)),
          held_(job.pixels, tile, recipe.schedule.margin, scratch),
          reader_(job.pixels, held_.width(), scratch),
          writer_(job.pixels, dst, tile.width, scratch),
          count_(roundUp(held_.width(), kRowAlignment)),
          changes_(scratch.take<float>(recipe.shape.source * kPairPlane))
    {
        for (const PairSchedule::Pass& pass : recipe.schedule.passes)
            for (const double decay : pass.decays)
                decays_.push_back(static_cast<float>(decay + kernels_.decayOffset));
    }

    void push(int y)
    {
        reader_.read(0, Point(held_.left(), y), held_.width(), held_.advance(), kPairPlane);
    }

    void addPairs(size_t index) const
    {
        const PairSchedule::Pass& pass = recipe_.schedule.passes[index];
        kernels_.addPairs[pass.rows - 1](
            inverseWidth_, held_.operandsOf(pass, &decays_[index * kMaxPassRows]), count_);
    }

    void skip() const { held_.clearUpperRow(); }

    void write(int y) const
    {
        kernels_.finish(held_.lowerSums(0), held_.upperSums(), recipe_.shape.source, count_,
                        changes_);
        writer_.write(Point(tile_.x, y), tile_.width, changes_ + recipe_.schedule.margin,
                      kPairPlane);
    }

private:
    const PairRecipe& recipe_;
    const Rect tile_;
    const float inverseWidth_;
    const FloatPairKernels kernels_;
    HeldRows<float> held_;
    const RowReader<float> reader_;
    const RowWriter<float> writer_;
    const int count_;
    float* const changes_;
    std::vector<float> decays_;
};

} // namespace cv::ximgproc::fbf

#endif
