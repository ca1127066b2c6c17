// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_SUBSAMPLED_ALGORITHM_HPP
#define OPENCV_FASTBILATERAL_ENGINES_SUBSAMPLED_ALGORITHM_HPP

#include "engines/subsampled/pattern_library.hpp"

namespace cv::ximgproc::fbf {

struct SubsampledRecipe
{
    PatternChoice patterns;
    Precision precision = Precision::Rough;
    double count = 0;    // of samples, at every pixel; 0 to adapt it to the image
    double rmsError = 0; // what adaptive sampling aims for
    Size tile;
    bool gathers = false; // whether the window is too large to hold around a tile
};

// The weighted sum over a well-spread subset of the window (Banterle 2012).
template <typename T>
class SubsampledEngine
{
public:
    SubsampledEngine(const Job& job, const SubsampledRecipe& recipe);

    // Workers may call this at once. The tile must be one of the recipe's tiling of the image.
    void filter(const Rect& tile, Mat& dst, Scratch& scratch);

private:
    void sampleStretch(Sampler<T>& sampler, Point start, double level, int draw, T* results);
    template <typename SomeSampler>
    void resampleLonely(SomeSampler& sampler, Point start, int count, double level, T* results);
    Mat_<double> adaptedLevels(Sampler<T>& sampler, const Rect& tile, Scratch& scratch);
    template <typename SomeSampler>
    void filterWith(SomeSampler& sampler, const Rect& tile, Mat& dst, Scratch& scratch);

    const Job& job_;
    const SubsampledRecipe& recipe_;
    const int channels_;
    const Weigher<T> weigher_;
    const HeldLayout layout_;
    PatternLibrary<T> library_;
};

} // namespace cv::ximgproc::fbf

#endif
