// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_TEST_IMAGES_HPP
#define OPENCV_FASTBILATERAL_TEST_IMAGES_HPP

#include "test_precomp.hpp"

namespace opencv_test {

inline Mat readPhoto(const std::string& name, int flags = IMREAD_GRAYSCALE)
{
    Mat photo = imread(FBF_TEST_DATA_DIR "/" + name, flags);
    CV_Assert(!photo.empty());
    return photo;
}

// A busy part of a photograph, as an image of its own.
inline Mat portrait(Size size, int flags = IMREAD_GRAYSCALE)
{
    static const Mat gray = readPhoto("astronaut.png");
    static const Mat colour = readPhoto("astronaut.png", IMREAD_COLOR);
    return (flags == IMREAD_COLOR ? colour : gray)(Rect(Point(140, 280), size)).clone();
}

inline Mat converted(const Mat& image, int depth, double scale = 1, double offset = 0)
{
    Mat result;
    image.convertTo(result, depth, scale, offset);
#ifdef __wasm_simd128__
    // OpenCV's vector code makes wrong halves here.
    if (depth == CV_16F)
    {
        const Mat_<float> floats = converted(image, CV_32F, scale, offset).reshape(1);
        std::transform(floats.begin(), floats.end(), result.ptr<hfloat>(),
                       [](float value) { return hfloat(value); });
    }
#endif
    return result;
}

// Any number of 8-bit channels, each from a slightly different place.
inline Mat portraitChannels(Size size, int channels)
{
    const Mat larger = portrait(size + Size(4, 4));
    std::vector<Mat> planes(channels);
    for (int c = 0; c < channels; ++c)
        planes[c] = larger(Rect(Point(c % 4, c / 4 % 4), size));
    Mat image;
    merge(planes, image);
    return image;
}

// Sets OpenCV's thread count until the end of a scope.
class ThreadCount
{
public:
    explicit ThreadCount(int threads) { setNumThreads(threads); }
    ThreadCount(const ThreadCount&) = delete;
    ThreadCount& operator=(const ThreadCount&) = delete;
    ~ThreadCount() { setNumThreads(before_); }

private:
    int before_ = getNumThreads();
};

} // namespace opencv_test

#endif
