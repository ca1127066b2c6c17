// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "support/scratch.hpp"

namespace cv::ximgproc::fbf {

void* Scratch::takeBytes(size_t bytes)
{
    constexpr int kCacheLine = 64;
    blocks_.reserve(16);
    if (taken_ == blocks_.size())
        blocks_.emplace_back();
    Block& block = blocks_[taken_];
    if (block.bytes < bytes + kCacheLine)
    {
        block = Block();
        block.memory.reset(fastMalloc(bytes + kCacheLine));
        block.bytes = bytes + kCacheLine;
    }
    ++taken_;
    return alignPtr(static_cast<uchar*>(block.memory.get()), kCacheLine);
}

} // namespace cv::ximgproc::fbf
