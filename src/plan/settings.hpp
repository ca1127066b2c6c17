// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_PLAN_SETTINGS_HPP
#define OPENCV_FASTBILATERAL_PLAN_SETTINGS_HPP

#include "range/kernel.hpp"

namespace cv::ximgproc::fbf {

// Documented limits, far above real use. Past them a call would seem to hang, or exhaust memory.
constexpr int kMaxDiameter = 4097;
constexpr int kMaxSigmaSpace = 1024;
constexpr int kMaxSigmaTime = 100;
constexpr int kMaxOrder = 1024;
constexpr int kMaxTableSize = 65536;
constexpr int kMaxSide = 1 << 30;

// What the user chose, each value already checked by itself. FastBilateralFilter describes them.
struct Settings
{
    int diameter = 0;
    double sigmaColor = 0;
    double sigmaSpace = 0;
    int borderType = BORDER_DEFAULT;
    int method = FBF_METHOD_AUTO;
    int kernelFit = FBF_FIT_OPTIMIZED;
    int blur = FBF_BLUR_AUTO;
    int colorDistance = FBF_COLOR_L1;
    double tolerance = 0;
    int order = 0;
    std::vector<double> exactDistances = {0};
    int rangeKernel = FBF_RANGE_GAUSSIAN;
    std::vector<double> rangeTable = {};
    int sampling = FBF_SAMPLING_REGULAR;
    int sampleCount = 0;
    bool adaptiveSampling = true;
    int seed = 0;
    double missingValue = std::numeric_limits<double>::quiet_NaN();
    bool fillMissing = false;
    int windowShape = FBF_WINDOW_DISC;

    bool isFitted() const
    {
        return method == FBF_METHOD_FOURIER || method == FBF_METHOD_POLYNOMIAL;
    }
    bool copies() const { return sigmaColor <= 0 || sigmaSpace <= 0; }

    // OpenCV's window; 0 for the whole Gaussian.
    int windowRadius() const { return diameter > 0 ? std::max(diameter / 2, 1) : 0; }

    // In the guide's own units.
    RangeKernel kernel() const
    {
        RangeKernel result{rangeKernel, sigmaColor, {}};
        if (rangeKernel == FBF_RANGE_TABLE)
            for (const double weight : rangeTable)
                result.table.push_back(weight / rangeTable[0]);
        return result;
    }
};

} // namespace cv::ximgproc::fbf

#endif
