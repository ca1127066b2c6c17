// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "command_line.hpp"
#include "image_files.hpp"

#include <opencv2/fastbilateral.hpp>

using namespace cv;
using namespace cv::ximgproc;

namespace {

const char* const kUsage = R"(usage: flash_no_flash NO_FLASH FLASH OUT [OPTION...]

Denoises a photograph taken in dim light, along the edges of an aligned one taken with a flash.

  --sigma-color=X  in the levels of the flash photograph (15)
  --sigma-space=X  in pixels (4)
)";

void run(const CommandLine& options)
{
    const Mat ambient = readImage(options.file(0), IMREAD_COLOR | IMREAD_ANYDEPTH);
    const Mat flash = readImage(options.file(1), IMREAD_COLOR);
    Mat result;
    fastJointBilateralFilter(flash, ambient, result, 0, options.positive("--sigma-color", 15.0),
                             options.positive("--sigma-space", 4.0));
    writeImage(options.file(2), result);
}

} // namespace

int main(int argc, char** argv)
{
    return runSample(argc, argv, kUsage, 3, run);
}
