// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "command_line.hpp"
#include "image_files.hpp"

#include <opencv2/fastbilateral.hpp>
#include <opencv2/imgproc.hpp>

using namespace cv;
using namespace cv::ximgproc;

namespace {

const char* const kUsage = R"(usage: abstraction IN OUT [OPTION...]

Turns a photograph into a cartoon: repeated filtering flattens it, and its edges are inked.

  --passes=N       (4)
  --sigma-color=X  in CIELAB units (7)
  --sigma-space=X  in pixels (4)
)";

// 1 for paper, and towards 0 on the dark side of an edge.
Mat ink(const Mat& lightness)
{
    Mat narrow;
    Mat wide;
    GaussianBlur(lightness, narrow, Size(), 1);
    GaussianBlur(lightness, wide, Size(), 1.6);
    Mat lines;
    exp(min(narrow - wide + 0.8, 0) * 0.4, lines);
    return lines;
}

void run(const CommandLine& options)
{
    Mat image;
    readImage(options.file(0), IMREAD_COLOR).convertTo(image, CV_32F, 1 / 255.0);
    cvtColor(image, image, COLOR_BGR2Lab);

    const Ptr<FastBilateralFilter> filter = createFastBilateralFilter(
        0, options.positive("--sigma-color", 7.0), options.positive("--sigma-space", 4.0));
    filter->setColorDistance(FBF_COLOR_L2);
    for (int pass = 0; pass < options.positive("--passes", 4); ++pass)
    {
        // With the same patterns in each pass, their errors would add up.
        filter->setSeed(pass);
        filter->filter(image, image);
    }

    Mat lightness;
    extractChannel(image, lightness, 0);
    insertChannel(lightness.mul(ink(lightness)), image, 0);
    cvtColor(image, image, COLOR_Lab2BGR);
    image.convertTo(image, CV_8U, 255);
    writeImage(options.file(1), image);
}

} // namespace

int main(int argc, char** argv)
{
    return runSample(argc, argv, kUsage, 2, run);
}
