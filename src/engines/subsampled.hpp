// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_SUBSAMPLED_HPP
#define OPENCV_FASTBILATERAL_ENGINES_SUBSAMPLED_HPP

#include "engines/samplers.hpp"

#include <array>
#include <atomic>
#include <mutex>

namespace cv::ximgproc::fbf {

struct SubsampledRecipe
{
    SampledWindow window;
    Precision precision = Precision::Rough;
    int sampling = FBF_SAMPLING_REGULAR;
    int seed = 0;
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
    // Each level has the square root of two times the samples of the one before.
    static constexpr int kLevels = 21;

    struct Level
    {
        std::mutex making;
        std::atomic<bool> made{false};
        std::vector<Pattern<T>> patterns; // for each phase in turn
    };

    const std::vector<Pattern<T>>& patternsOf(int level);
    void sampleRun(Sampler<T>& sampler, Point start, double level, int draw, T* changes);
    Mat_<double> adaptedLevels(Sampler<T>& sampler, const Rect& tile, Scratch& scratch);
    void filterWith(Sampler<T>& sampler, const Rect& tile, Mat& dst, Scratch& scratch);

    const Job& job_;
    const SubsampledRecipe& recipe_;
    const Weigher<T> weigher_;
    const HeldLayout layout_;
    const double fewestSamples_;
    std::array<Level, kLevels> levels_;
};

} // namespace cv::ximgproc::fbf

#endif
