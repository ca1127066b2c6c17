// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

// CImg's bilateral grid, for peers.py to call.

#define cimg_display 0
#include <CImg.h>

// Filters 8-bit planes in place, each by itself, with CImg's own choice of cells.
extern "C" void cimgGrid(unsigned char* planes, int count, int rows, int columns, float sigmaColor,
                         float sigmaSpace)
{
    cimg_library::CImg<unsigned char> image(planes, columns, rows, 1, count, true);
    // On integers, CImg would truncate its results.
    cimg_library::CImg<float> values(image);
    image = values.blur_bilateral(values, sigmaSpace, sigmaColor).round();
}
