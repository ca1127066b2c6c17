// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_PAIRS_OTHER_FRAMES_HPP
#define OPENCV_FASTBILATERAL_ENGINES_PAIRS_OTHER_FRAMES_HPP

#include "engines/pairs/pair_kernels.hpp"
#include "support/scratch.hpp"

namespace cv::ximgproc::fbf {

// For each frame but the centre, the rows of a tile that lie within the window of one row. They have no sums.
class OtherFrames
{
public:
    OtherFrames(const Pixels& pixels, const Rect& tile, int margin, Scratch& scratch)
        : centre_(pixels.centre), top_(tile.y - margin), height_(2 * margin + 1),
          rowSize_(pixels.planes() * kPairPlane),
          // A shifted row runs off both ends. What lies there reaches the margins alone.
          rows_(scratch.takeZeros<short>(kMaxPairRadius +
                                         rowSize_ * height_ * (pixels.frameCount() - 1)) +
                kMaxPairRadius)
    {
    }

    // The planes of a row, which takes the place of the one that has left the window.
    short* row(int frame, int y) const
    {
        const int index = frame < centre_ ? frame : frame - 1;
        return rows_ + (index * height_ + (y - top_) % height_) * rowSize_;
    }

private:
    const int centre_;
    const int top_;
    const int height_;
    const ptrdiff_t rowSize_;
    short* const rows_;
};

} // namespace cv::ximgproc::fbf

#endif
