// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ROWS_BLOCKS_SIMD_INL_HPP
#define OPENCV_FASTBILATERAL_ROWS_BLOCKS_SIMD_INL_HPP

#include "support/simd.hpp"

namespace cv::ximgproc::fbf {
CV_CPU_OPTIMIZATION_NAMESPACE_BEGIN

// Calls step(i) for blocks that cover 0 to count, the last overlapping the one before it. Returns
// how much is covered: nothing, if count is less than one block.
template <typename Step>
inline int inBlocks(int count, int block, const Step& step)
{
    if (count < block)
        return 0;
    for (int i = 0; i < count - block; i += block)
        step(i);
    step(count - block);
    return count;
}

CV_CPU_OPTIMIZATION_NAMESPACE_END
} // namespace cv::ximgproc::fbf

#endif
