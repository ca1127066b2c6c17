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

const char* const kUsage = R"(usage: edge_aware_brush IN OUT [OPTION...]

Paints one dab that spreads over the colour under it, and stops at edges.

  --x=N            where, in pixels (the centre)
  --y=N
  --reach=X        in pixels (an eighth of the longer side)
  --sigma-color=X  how unlike the dab's colour a pixel may be (30)
  --hue=X          of the paint, in degrees (220)
)";

void run(const CommandLine& options)
{
    Mat image;
    readImage(options.file(0), IMREAD_COLOR).convertTo(image, CV_32F);
    const Point centre(options.number("--x", image.cols / 2),
                       options.number("--y", image.rows / 2));
    if (!Rect(Point(), image.size()).contains(centre))
        throw std::runtime_error(
            format("--x and --y must lie in the %dx%d image", image.cols, image.rows));
    const double reach = options.positive("--reach", std::max(image.cols, image.rows) / 8.0);

    // The guide is the distance of each pixel from the colour under the dab. A disc is cut down to what
    // is like it. The filter then fills the gaps and softens the rim, but not across an edge.
    Mat sample;
    getRectSubPix(image, Size(5, 5), centre, sample);
    Mat distance;
    absdiff(image, mean(sample), distance);
    transform(distance, distance, Matx13f(1, 1, 1) / 3.0F);
    const double sigmaColor = options.positive("--sigma-color", 30.0);
    Mat dab = Mat::zeros(image.size(), CV_32F);
    circle(dab, centre, cvCeil(std::min(reach, 1e4)), 1, FILLED);
    dab.setTo(0, distance > 1.5 * sigmaColor);
    Mat cover;
    fastJointBilateralFilter(distance, dab, cover, 0, sigmaColor / 3, reach / 4);

    Mat painted;
    cvtColor(image / 255, painted, COLOR_BGR2HSV);
    insertChannel(Mat(image.size(), CV_32F, options.number("--hue", 220.0)), painted, 0);
    insertChannel(Mat(image.size(), CV_32F, 0.7), painted, 1);
    cvtColor(painted, painted, COLOR_HSV2BGR);
    Mat result;
    blendLinear(255 * painted, image, cover, 1 - cover, result);
    result.convertTo(result, CV_8U);
    writeImage(options.file(1), result);
}

} // namespace

int main(int argc, char** argv)
{
    return runSample(argc, argv, kUsage, 2, run);
}
