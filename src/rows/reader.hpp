// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ROWS_READER_HPP
#define OPENCV_FASTBILATERAL_ROWS_READER_HPP

#include "rows/pixels.hpp"
#include "rows/row_kernels.hpp"
#include "support/workers.hpp"

namespace cv::ximgproc::fbf {

// Reads rows as planes of float or double in working units. Pixel types, borders and values that are
// not finite end here: engines see none of them.
template <typename T>
class RowReader
{
public:
    RowReader(const Pixels& pixels, int maxCount, Scratch& scratch);

    // Fills pixels.planes() planes, `stride` apart. The row may lie anywhere, in or out of the image.
    void read(int frame, Point start, int count, T* planes, ptrdiff_t stride) const;

private:
    void convert(const uchar* row, int type, const Operand& operand, int count, T* planes,
                 ptrdiff_t stride) const;
    void markMissing(const uchar* row, int type, int count, T* planes, ptrdiff_t stride) const;

    const Pixels& pixels_;
    RowKernels<T> kernels_;
    uchar* guideRow_;
    uchar* sourceRow_;
    T* interleaved_;
};

} // namespace cv::ximgproc::fbf

#endif
