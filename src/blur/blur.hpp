// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_BLUR_BLUR_HPP
#define OPENCV_FASTBILATERAL_BLUR_BLUR_HPP

#include "blur/blur_kernels.hpp"

namespace cv::ximgproc::fbf {

// An approximation of the Gaussian along lines, whose weights sum to 1.
template <typename T>
class Blur
{
public:
    // `kind` is a FastBilateralBlur other than AUTO and GRID. No margin exceeds the positive `radius`.
    Blur(int kind, double sigma, int radius);

    int margin() const { return margin_; }

    // The lines must have that margin. To keep clear of denormals, none may hold many zeros in a row.
    void apply(const Lines<T>& lines, T* result) const;

private:
    void layBoxes(double sigma);

    int kind_;
    int margin_;
    BlurKernels<T> kernels_ = blurKernels<T>();
    std::vector<Section<T>> sections_;
    std::vector<T> weights_; // of offsets or of boxes
    std::vector<int> radii_;
};

// The weight that a blur puts in the wrong place: its absolute error, summed over the offsets where
// it is more than `slack` times the Gaussian's own weight.
double strayWeight(int kind, double sigma, int radius, double slack);

} // namespace cv::ximgproc::fbf

#endif
