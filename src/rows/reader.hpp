// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ROWS_READER_HPP
#define OPENCV_FASTBILATERAL_ROWS_READER_HPP

#include "rows/missing.hpp"
#include "rows/row_kernels.hpp"
#include "support/workers.hpp"

#include <optional>

namespace cv::ximgproc::fbf {

// Reads rows as planes of float or double in working units. Pixel types, borders and missing pixels
// end here: engines see none of them.
template <typename T>
class RowReader
{
public:
    RowReader(const Pixels& pixels, int maxCount, Scratch& scratch);

    // Fills pixels.planes() planes, `stride` apart. The row may lie anywhere, in or out of the image.
    void read(int frame, Point start, int count, T* planes, ptrdiff_t stride) const;

private:
    void convert(const uchar* row, const RowFetcher& fetcher, const Operand& operand, int count,
                 T* planes, ptrdiff_t stride) const;

    const Pixels& pixels_;
    RowKernels<T> kernels_;
    MissingKernels missingKernels_;
    RowFetcher guide_;
    RowFetcher source_;
    T* interleaved_;
    std::optional<MissingReader> missing_;
};

} // namespace cv::ximgproc::fbf

#endif
