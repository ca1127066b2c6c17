// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "precomp.hpp"

#include "engines/choice.hpp"

#include <cstring>

namespace cv::ximgproc {

namespace {

thread_local const char* latestEngine = "";
thread_local const char* forcedEngine = "";

} // namespace

const char* detail::lastEngine()
{
    return latestEngine;
}

void detail::forceEngine(const char* name)
{
    forcedEngine = name;
}

void fbf::recordEngine(const char* name)
{
    latestEngine = name;
}

bool fbf::forcesEngine()
{
    return *forcedEngine != 0;
}

bool fbf::allowsEngine(const char* name)
{
    return !forcesEngine() || std::strcmp(name, forcedEngine) == 0;
}

} // namespace cv::ximgproc
