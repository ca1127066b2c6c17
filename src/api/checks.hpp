// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_API_CHECKS_HPP
#define OPENCV_FASTBILATERAL_API_CHECKS_HPP

#include "precomp.hpp"

#include <string>

namespace cv::ximgproc::fbf {

// Each check raises an error that names the argument, the value given and what is accepted.

[[noreturn]] void refuse(const std::string& argument, const std::string& given,
                         const std::string& accepted);

void checkFinite(const char* argument, double value);
void checkBetween(const char* argument, double value, double lowest, double highest);
// For an enum that counts from zero to `last`.
void checkChoice(const char* argument, int value, const char* prefix, int last);
void checkDiameter(int d);
void checkWindow(int d, double sigmaSpace);
void checkSigmaTime(double sigmaTime);
void checkBorder(int borderType);
void checkRangeTable(const std::vector<double>& table);

// A source, its guide, which is empty if the source guides itself, and perhaps its mask.
struct Inputs
{
    Mat source;
    Mat joint;
    Mat mask = {};
};

void checkImage(const std::string& argument, const Mat& image);
void checkInputs(const Inputs& inputs, const std::string& sourceName, const std::string& jointName);
// Frame `index` of a sequence, against the size and types of its first.
void checkFrame(const Inputs& frame, const Inputs& first, int64 index);
void checkDestination(OutputArray dst, Size size, int type);
void checkDestination(OutputArray dst, const Mat& source);

} // namespace cv::ximgproc::fbf

#endif
