// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "engines/pairs/fixed_rows.hpp"

#include "rows/fetch.hpp"

namespace cv::ximgproc::fbf {

FixedRows::FixedRows(const Job& job, const PairRecipe& recipe, const FixedFormat& format,
                     const Rect& tile, Mat& dst, Scratch& scratch)
    : job_(job), recipe_(recipe), format_(format), tile_(tile), dst_(dst), scratch_(scratch),
      kernels_(fixedPairKernels(format)), held_(job.pixels, tile, recipe.schedule.margin, scratch),
      bytes_(scratch.take<uchar>(size_t{4} * kMaxHeldWidth)),
      doubtful_(scratch.take<int>(kMaxHeldWidth + 1)),
      others_(job.pixels, tile, recipe.schedule.margin, scratch)
{
    const PairSchedule& schedule = recipe.schedule;
    peaks_.reserve((schedule.passes.size() + schedule.framePasses.size()) * kMaxPassRows);
    for (const PairSchedule::Pass& pass : schedule.passes)
        for (const double decay : pass.decays)
            peaks_.push_back(FixedGaussian::peakAt(decay));
    for (const PairSchedule::FramePass& pass : schedule.framePasses)
        for (const double decay : pass.decays)
            peaks_.push_back(FixedGaussian::peakAt(decay));
    if (format.quantised)
        floats_.emplace(FloatEnds{{job.pixels, held_.width(), scratch},
                                  {job.pixels, dst, tile.width, scratch},
                                  scratch.takeZeros<float>(2 * kMaxHeldWidth)});
    else if (job.pixels.hasMissing)
        missing_.emplace(job.pixels, held_.width(), scratch);
    if (!schedule.spills)
        return;
    const ptrdiff_t rowSize = (recipe.shape.source + 1) * kPairPlane;
    int* memory = scratch.take<int>(rowSize * (schedule.margin + 1));
    for (int row = 0; row <= schedule.margin; ++row)
        spilled_.push_back(memory + row * rowSize);
}

void FixedRows::load(int frame, int y, short* planes) const
{
    const Frame& images = job_.pixels.frames[frame];
    const Point start(held_.left(), y);
    if (floats_)
    {
        floats_->reader.read(frame, start, held_.width(), floats_->row, 0);
        return kernels_.quantise(format_, floats_->row, held_.width(), planes);
    }
    const auto loadImage = [&](const Image& image, int scale, short* first) {
        kernels_.load(fetchRow(image, start, held_.width(), bytes_), image.parent.channels(),
                      held_.width(), scale, first);
    };
    loadImage(images.guide, format_.guideScale, planes);
    if (job_.pixels.joint)
        loadImage(images.source, format_.sourceScale, planes + recipe_.shape.guide * kPairPlane);
    if (missing_)
        kernels_.markMissing(format_, missing_->read(frame, start, held_.width()), held_.width(),
                             planes);
}

void FixedRows::push(int y)
{
    const Pixels& pixels = job_.pixels;
    for (int frame = 0; frame < pixels.frameCount(); ++frame)
        load(frame, y, frame == pixels.centre ? held_.advance() : others_.row(frame, y));
    if (spilled_.empty())
        return;
    held_.clear(spilled_[0]);
    std::rotate(spilled_.begin(), spilled_.begin() + 1, spilled_.end());
}

void FixedRows::addPairs(size_t index) const
{
    const PairSchedule::Pass& pass = recipe_.schedule.passes[index];
    const int channels = recipe_.shape.source;
    if (pass.spillsUpper)
        kernels_.spill(held_.upperSums(), channels, true, held_.count(), spilled_[0]);
    for (int row = 0; row < pass.rows; ++row)
        if (pass.spillsLower[row])
            kernels_.spill(held_.lowerSums(pass.dy + row), channels, false, held_.count(),
                           spilled_[pass.dy + row]);
    kernels_.addPairs[pass.rows - 1](format_, held_.operandsOf(pass, &peaks_[index * kMaxPassRows]),
                                     held_.count());
}

void FixedRows::addOtherFrames(int y) const
{
    const PairSchedule& schedule = recipe_.schedule;
    const short* peaks = peaks_.data() + schedule.passes.size() * kMaxPassRows;
    for (const PairSchedule::FramePass& pass : schedule.framePasses)
    {
        if (pass.spillsUpper)
            kernels_.spill(held_.upperSums(), recipe_.shape.source, true, held_.count(),
                           spilled_[0]);
        PairPass<short> operands{held_.values(0), held_.upperSums(), {}, peaks};
        for (int i = 0; i < kMaxPassRows; ++i)
            operands.lower[i] =
                others_.row(pass.places[i].z, y + pass.places[i].y) + pass.places[i].x;
        kernels_.addNeighbours(format_, operands, held_.count());
        peaks += kMaxPassRows;
    }
}

void FixedRows::write(int y)
{
    addOtherFrames(y);
    const int margin = recipe_.schedule.margin;
    const int* spilled = spilled_.empty() ? nullptr : spilled_[0];
    if (floats_)
    {
        float* changes = floats_->row + kMaxHeldWidth;
        const int doubts = kernels_.finishChanges(format_, held_.values(0), held_.upperSums(),
                                                  spilled, held_.count(), changes, doubtful_);
        floats_->writer.write(Point(tile_.x, y), tile_.width, changes + margin, 0);
        return repair(y, doubts);
    }
    const int doubts =
        kernels_.finish(format_, held_.values(0), held_.upperSums(), spilled, held_.count(),
                        Range(margin, margin + tile_.width), dst_.ptr(y, tile_.x), doubtful_);
    if (y + 1 < dst_.rows)
        prefetch(dst_.ptr(y + 1, tile_.x), tile_.width * dst_.elemSize());
    repair(y, doubts);
}

void FixedRows::repair(int y, int doubts)
{
    // The margins have only a part of their sums, and are not written.
    int inside = 0;
    for (int i = 0; i < doubts; ++i)
    {
        const int x = doubtful_[i] - recipe_.schedule.margin;
        if (x >= 0 && x < tile_.width)
            doubtful_[inside++] = x;
    }
    if (inside == 0)
        return;
    if (!repair_)
        repair_.emplace(job_, recipe_.repairFootprint, Precision::Fine, tile_, dst_, scratch_);
    repair_->repair(y, doubtful_, inside);
}

} // namespace cv::ximgproc::fbf
