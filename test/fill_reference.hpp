// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_TEST_FILL_REFERENCE_HPP
#define OPENCV_FASTBILATERAL_TEST_FILL_REFERENCE_HPP

#include "reference.hpp"

namespace opencv_test {

// The mean that fills a hole, term by term. It shares no code with the module.
class NaiveFill
{
public:
    // Frames have NaN at their missing pixels. Their pixels stand `spacing` apart in the result.
    NaiveFill(const std::vector<Mat>& frames, const std::vector<Mat>& guides,
              const Options& options, double sigmaTime = 1, Point2d spacing = {1, 1});

    // For fastJointBilateralUpsample.
    static NaiveFill enlarging(const Mat& src, const Mat& guide, const Options& options);

    // Whether the pixels of `targets` are within `allowed` of the mean, before they are rounded. Those
    // that are out of reach, or whose guide is not finite, must be as in `unfilled`.
    testing::AssertionResult matches(const Mat& result, const Mat& targets, const Mat& unfilled,
                                     double allowed, int frame = 0) const;

private:
    struct Mean
    {
        double value = std::nan("");
        double nearest = HUGE_VAL; // known pixel, in standard deviations
    };

    Mean meanAt(int frame, Point pixel, int channel) const;

    Options options_;
    double sigmaTime_;
    int radius_;
    double reach_ = 2.5;
    Point2d spacing_;
    std::vector<Mat> frames_; // padded
    std::vector<Mat> guides_;
    std::vector<Mat> holeGuides_;
};

} // namespace opencv_test

#endif
