// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_ENGINES_FILL_WHOLE_RATIO_HPP
#define OPENCV_FASTBILATERAL_ENGINES_FILL_WHOLE_RATIO_HPP

#include "engines/fill/known_band.hpp"
#include "engines/fill/recipe.hpp"

namespace cv::ximgproc::fbf {

// Enlarges a depth map by whole ratios. All pixels of a phase then see the source alike, so their
// neighbours can be listed once, the heaviest first, and a sum stops as soon as the rest cannot matter.
class WholeRatioEngine
{
public:
    static constexpr int kTileWidth = 256;

    static bool serves(const Job& job, const FillRecipe& recipe);

    WholeRatioEngine(const Job& job, const FillRecipe& recipe);

    // The tile starts where a source pixel's block of the result does. Writes every pixel of it.
    void fill(const Rect& tile, Mat& dst, Scratch& scratch) const;

    Size tileSize() const;

private:
    // For the rows of the result at one height within a block.
    struct RowPhase
    {
        std::vector<LatticeTap> taps;
        std::vector<float> tails;
    };

    double weightAt(int phase, int step, int ratio) const;
    RowPhase listTaps(int phase) const;
    void repeatPixels(const KnownPixels<float>& known, float* rows, Scratch& scratch) const;
    void findNeeds(const KnownBand<float>& band, const Rect& strip, float* needs) const;
    void write(const float* means, const Mat& strip, double* results) const;

    const Job& job_;
    const FillRecipe& recipe_;
    const Size ratio_;
    const Size margin_; // in the source's pixels
    const int guideChannels_;
    const ptrdiff_t planeStride_;
    const ptrdiff_t rowStride_;
    std::vector<float> columnWeights_; // [column of the window][pixel of the tile]
    std::vector<RowPhase> phases_;
};

} // namespace cv::ximgproc::fbf

#endif
