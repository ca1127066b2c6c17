// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ROWS_MISSING_HPP
#define OPENCV_FASTBILATERAL_ROWS_MISSING_HPP

#include "rows/fetch.hpp"
#include "rows/missing_kernels.hpp"
#include "rows/pixels.hpp"

namespace cv::ximgproc::fbf {

// Finds the missing pixels of rows: those that are not finite in the source or the guide, have the
// missing value, or are masked.
class MissingReader
{
public:
    MissingReader(const Pixels& pixels, int maxCount, Scratch& scratch);

    // One byte for each pixel, 255 where it is missing and otherwise 0. The row may lie anywhere, in or
    // out of the image. The bytes are aligned, kFlagPadding more may be read, and they are valid until
    // the next call.
    const uchar* read(int frame, Point start, int count) const;

    // The same, for a caller that has fetched the rows. `guide` is used only if the pixels are joint.
    const uchar* find(int frame, Point start, int count, const uchar* source,
                      const uchar* guide) const;

private:
    void flagMasked(const Frame& frame, Point start, int count) const;
    void addNotFinite(const uchar* row, const RowFetcher& fetcher, int count) const;

    const Pixels& pixels_;
    MissingKernels kernels_ = missingKernels();
    int maxCount_;
    bool sourceIsFloat_;
    bool guideIsFloat_;
    RowFetcher source_;
    RowFetcher guide_;
    uchar* flags_;
    uchar* valueFlags_;
};

} // namespace cv::ximgproc::fbf

#endif
