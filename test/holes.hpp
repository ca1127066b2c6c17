// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_TEST_HOLES_HPP
#define OPENCV_FASTBILATERAL_TEST_HOLES_HPP

#include "images.hpp"
#include "reference.hpp"

namespace opencv_test {

// 255 at a random part of the pixels, and 0 at the rest.
inline Mat randomMask(Size size, double knownPart, int seed = 1)
{
    Mat draws(size, CV_32F);
    RNG(seed).fill(draws, RNG::UNIFORM, 0, 1);
    return draws < knownPart;
}

// The image with `value` wherever the mask is zero.
inline Mat withHoles(const Mat& image, const Mat& mask, double value)
{
    Mat result(image.rows, image.cols * image.channels(), CV_64F, Scalar(value));
    result = converted(result, image.depth()).reshape(image.channels());
    image.copyTo(result, mask);
    return result;
}

// As the naive filter takes missing pixels.
inline Mat withNaNs(const Mat& image, const Mat& mask)
{
    return withHoles(converted(image, CV_64F), mask, std::numeric_limits<double>::quiet_NaN());
}

// Whether the known pixels are within `allowed` of the reference, and the others are the source's.
inline testing::AssertionResult isRightAroundHoles(const Mat& result, const Mat& src,
                                                   const Mat& mask, const Mat& reference,
                                                   double allowed)
{
    Mat expected = src.clone();
    result.copyTo(expected, mask);
    if (!sameBits(result, expected))
        return testing::AssertionFailure() << "a missing pixel changed";
    const double error = largestError(withHoles(result, mask, 0), withHoles(reference, mask, 0));
    if (error > allowed)
        return testing::AssertionFailure() << "error " << error << ", allowed " << allowed;
    return testing::AssertionSuccess();
}

} // namespace opencv_test

#endif
