// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_API_STORAGE_HPP
#define OPENCV_FASTBILATERAL_API_STORAGE_HPP

#include "precomp.hpp"

namespace cv::ximgproc::fbf {

// A filter is stored as a map: "version", then each setting under the name of its setter, such as
// "sigmaColor". A number that FileStorage would not give back to the bit is stored as a string.

void writeSettings(FileStorage& storage, const FastBilateralFilter& filter);

// Calls the setters of a new filter, which check each value. An error may leave some of them called.
// Returns false for the empty node that release 0.1.0 stored.
bool readSettings(const FileNode& node, FastBilateralFilter& filter);

} // namespace cv::ximgproc::fbf

#endif
