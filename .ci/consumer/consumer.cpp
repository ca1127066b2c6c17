// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

// Succeeds if the library removes the noise from a step and keeps its edge.

#include <opencv2/fastbilateral.hpp>

#include <iostream>

int main()
{
    cv::Mat step(64, 64, CV_8UC1, cv::Scalar(50));
    step.colRange(32, 64).setTo(200);
    cv::Mat noise(step.size(), step.type());
    cv::RNG(1).fill(noise, cv::RNG::UNIFORM, 0, 21);

    cv::Mat result;
    cv::ximgproc::fastBilateralFilter(step + noise - 10, result, 0, 30, 5);
    const double error = cv::norm(result, step, cv::NORM_INF);
    std::cout << "noise of 10 levels fell to " << error << '\n';
    return error <= 3 ? 0 : 1;
}
