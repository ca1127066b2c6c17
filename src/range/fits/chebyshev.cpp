// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "range/fits/chebyshev.hpp"

namespace cv::ximgproc::fbf {

// Clenshaw's recurrence.
double chebyshevSum(const std::vector<double>& coefficients, double x)
{
    double next = 0;
    double afterNext = 0;
    for (size_t k = coefficients.size() - 1; k > 0; --k)
    {
        const double sum = coefficients[k] - afterNext + 2 * x * next;
        afterNext = next;
        next = sum;
    }
    return coefficients[0] - afterNext + x * next;
}

std::vector<double> chebyshevNodes(int count)
{
    std::vector<double> nodes(count);
    for (int i = 0; i < count; ++i)
        nodes[i] = std::sin(CV_PI * (count - 1 - 2 * i) / (2 * count));
    return nodes;
}

Mat_<double> chebyshevTransform(int count)
{
    Mat_<double> transform(count, count);
    for (int k = 0; k < count; ++k)
        for (int i = 0; i < count; ++i)
            transform(k, i) = std::cos(CV_PI * (k * (2 * i + 1) % (4 * count)) / (2 * count)) *
                              (k == 0 ? 1 : 2) / count;
    return transform;
}

std::vector<double> chebyshevTimesX(const std::vector<double>& coefficients)
{
    std::vector<double> product(coefficients.size() + 1);
    for (size_t k = 0; k < coefficients.size(); ++k)
    {
        product[k + 1] += coefficients[k] / 2;
        product[k == 0 ? 1 : k - 1] += coefficients[k] / 2;
    }
    return product;
}

Mat_<double> chebyshevOfDifference(const std::vector<double>& coefficients)
{
    const int count = static_cast<int>(coefficients.size());
    const std::vector<double> nodes = chebyshevNodes(count);
    Mat_<double> values(count, count);
    for (int i = 0; i < count; ++i)
        for (int j = 0; j < count; ++j)
            values(i, j) = chebyshevSum(coefficients, (nodes[i] - nodes[j]) / 2);
    const Mat_<double> transform = chebyshevTransform(count);
    // Without vectors of doubles, OpenCV 4.14 multiplies wrongly by a matrix that it must transpose.
    return Mat(transform * values * Mat(transform.t()));
}

} // namespace cv::ximgproc::fbf
