// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_SAMPLES_FILES_LONG_JUMP_HPP
#define OPENCV_FASTBILATERAL_SAMPLES_FILES_LONG_JUMP_HPP

#include <csetjmp>
#include <cstdio>

// libpng and libjpeg leave a failed call by a long jump. This turns the jump into a result.
struct LongJump
{
    std::jmp_buf target;
    char message[256] = {}; // a string could throw within the library

    // `calls` may own nothing that needs a destructor.
    template <typename Calls>
    bool survives(Calls calls)
    {
        if (setjmp(target) != 0)
            return false;
        calls();
        return true;
    }

    [[noreturn]] void fail(const char* cause)
    {
        std::snprintf(message, sizeof message, "%s", cause);
        std::longjmp(target, 1);
    }
};

#endif
