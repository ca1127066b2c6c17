// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_SUPPORT_SCRATCH_HPP
#define OPENCV_FASTBILATERAL_SUPPORT_SCRATCH_HPP

#include "precomp.hpp"

#include <memory>

namespace cv::ximgproc::fbf {

// One worker's memory. Blocks are handed out in order and kept, so the next tile allocates nothing.
class Scratch
{
public:
    // Uninitialised, aligned to a cache line, and valid until the enclosing Scope ends.
    template <typename T>
    T* take(size_t count)
    {
        return static_cast<T*>(takeBytes(count * sizeof(T)));
    }

    template <typename T>
    T* takeZeros(size_t count)
    {
        T* values = take<T>(count);
        std::fill_n(values, count, T(0));
        return values;
    }

    class Scope
    {
    public:
        explicit Scope(Scratch& scratch) : scratch_(scratch), taken_(scratch.taken_) {}
        Scope(const Scope&) = delete;
        Scope& operator=(const Scope&) = delete;
        ~Scope() { scratch_.taken_ = taken_; }

    private:
        Scratch& scratch_;
        size_t taken_;
    };

private:
    struct Block
    {
        std::unique_ptr<void, void (*)(void*)> memory{nullptr, fastFree};
        size_t bytes = 0;
    };

    void* takeBytes(size_t bytes);

    std::vector<Block> blocks_;
    size_t taken_ = 0;
};

} // namespace cv::ximgproc::fbf

#endif
