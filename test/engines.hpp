// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_TEST_ENGINES_HPP
#define OPENCV_FASTBILATERAL_TEST_ENGINES_HPP

#include "../src/engines/choice.hpp"

#include <string>

namespace opencv_test {

// The engines that FBF_METHOD_AUTO chooses among.
constexpr const char* kExact = "exact";
constexpr const char* kFixedPairs = "pairs in 16 bits";
constexpr const char* kFloatPairs = "pairs in float";
constexpr const char* kFixedDisc = "disc in 16 bits";
constexpr const char* kFloatDisc = "disc in float";
constexpr const char* kGrid = "grid";
constexpr const char* kSubsampled = "subsampled";

inline std::string lastEngine()
{
    return cv::ximgproc::detail::lastEngine();
}

// Until the end of its scope, this engine gets every call that it accepts, whatever it costs.
class ForcedEngine
{
public:
    explicit ForcedEngine(const char* name) { cv::ximgproc::detail::forceEngine(name); }
    ForcedEngine(const ForcedEngine&) = delete;
    ForcedEngine& operator=(const ForcedEngine&) = delete;
    ~ForcedEngine() { cv::ximgproc::detail::forceEngine(""); }
};

} // namespace opencv_test

#endif
