// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_PAIRS_FIXED_ROWS_HPP
#define OPENCV_FASTBILATERAL_ENGINES_PAIRS_FIXED_ROWS_HPP

#include "engines/pairs/algorithm.hpp"
#include "engines/pairs/held_rows.hpp"
#include "engines/pairs/other_frames.hpp"
#include "engines/taps/row_repair.hpp"
#include "rows/reader.hpp"
#include "rows/writer.hpp"

namespace cv::ximgproc::fbf {

// The steps of the algorithm in 16-bit lanes, from the pixels of the source to those of the result.
class FixedRows
{
public:
    FixedRows(const Job& job, const PairRecipe& recipe, const FixedFormat& format, const Rect& tile,
              Mat& dst, Scratch& scratch);

    void push(int y);
    void addPairs(size_t index) const;
    void skip() const { held_.clearUpperRow(); }
    void write(int y);

private:
    void load(int frame, int y, short* planes) const;
    void addOtherFrames(int y) const;
    void repair(int y, int doubts);

    const Job& job_;
    const PairRecipe& recipe_;
    const FixedFormat& format_;
    const Rect tile_;
    Mat& dst_;
    Scratch& scratch_;
    const FixedPairKernels kernels_;
    HeldRows<short> held_;
    uchar* const bytes_;
    int* const doubtful_;
    const OtherFrames others_;
    std::vector<int*> spilled_; // for each held row, if the schedule spills
    std::vector<short> peaks_;  // for the passes, and then the frame passes

    std::optional<MissingReader> missing_;

    // A quantised format passes through rows of float.
    struct FloatEnds
    {
        RowReader<float> reader;
        RowWriter<float> writer;
        float* row;
    };
    std::optional<FloatEnds> floats_;
    std::optional<RowRepair<float>> repair_; // many tiles never need it
};

} // namespace cv::ximgproc::fbf

#endif
