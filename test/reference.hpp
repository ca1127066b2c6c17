// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_TEST_REFERENCE_HPP
#define OPENCV_FASTBILATERAL_TEST_REFERENCE_HPP

#include "test_precomp.hpp"

namespace opencv_test {

// What defines a result, whichever way it is computed.
struct Options
{
    int d = 0;
    double sigmaColor = 30;
    double sigmaSpace = 4;
    int border = BORDER_DEFAULT;
    int distance = FBF_COLOR_L1;
    int kernel = FBF_RANGE_GAUSSIAN;
    std::vector<double> table = {};
    int window = FBF_WINDOW_DISC;

    Ptr<FastBilateralFilter> create(int method = FBF_METHOD_AUTO) const;
    Mat apply(const Mat& src, const Mat& joint = Mat(), int method = FBF_METHOD_AUTO) const;
};

std::ostream& operator<<(std::ostream& stream, const Options& options);

// As CV_64F, with this much of its parent or its border on each side.
Mat padded(const Mat& image, int radius, int border);

// As CV_64F, with NaN wherever a channel of the source or the guide is not finite.
Mat knownPixels(const Mat& src, const Mat& guide);

// The range of the finite values.
double spanOf(const Mat& image);

// The range kernel at u times sigmaColor.
double rangeWeight(const Options& options, double u);

// The filter's definition, term by term, as CV_64F. It shares no code with the module.
Mat naiveFilter(const Mat& src, const Options& options, const Mat& joint = Mat());
Mat naiveFrame(const std::vector<Mat>& frames, int index, const Options& options, double sigmaTime,
               const std::vector<Mat>& joints = {});

// Integers are compared with the rounded reference. A value that is not finite must be the same.
double largestError(const Mat& result, const Mat& reference);
double psnr(const Mat& result, const Mat& reference, double peak = 255);
double promisedError(const Mat& src, const Options& options, bool joint);

testing::AssertionResult keepsPromise(const Mat& src, const Options& options,
                                      const Mat& joint = Mat(), int method = FBF_METHOD_AUTO);
testing::AssertionResult sameBits(const Mat& a, const Mat& b);

// The message of the cv::Exception that a call raises, or "no error".
template <typename Call>
std::string errorOf(const Call& call)
{
    try
    {
        call();
    }
    catch (const cv::Exception& exception)
    {
        return exception.err;
    }
    return "no error";
}

testing::AssertionResult mentions(const std::string& message,
                                  const std::vector<std::string>& words);

} // namespace opencv_test

#endif
