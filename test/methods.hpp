// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_TEST_METHODS_HPP
#define OPENCV_FASTBILATERAL_TEST_METHODS_HPP

#include "reference.hpp"

namespace opencv_test {

// One of the published methods, with its options.
struct Method
{
    int method = FBF_METHOD_FOURIER;
    int fit = FBF_FIT_OPTIMIZED;
    int blur = FBF_BLUR_AUTO;
    double tolerance = 0;
    int order = 0;

    Ptr<FastBilateralFilter> create(const Options& options) const
    {
        Ptr<FastBilateralFilter> filter = options.create(method);
        filter->setKernelFit(fit);
        filter->setBlur(blur);
        filter->setTolerance(tolerance);
        filter->setOrder(order);
        return filter;
    }

    Mat apply(const Mat& src, const Options& options, const Mat& joint = Mat()) const
    {
        Mat dst;
        create(options)->filter(src, dst, joint);
        return dst;
    }
};

inline std::ostream& operator<<(std::ostream& stream, const Method& method)
{
    return stream << "method " << method.method << ", fit " << method.fit << ", blur "
                  << method.blur << ", tolerance " << method.tolerance << ", order "
                  << method.order;
}

} // namespace opencv_test

#endif
