// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "device/device_image.hpp"

#include "rows/image.hpp"

namespace cv::ximgproc::fbf {

bool isOnDevice(const UMat& image)
{
    // The kernels count bytes, and twice a side, in an int.
    constexpr size_t kMostBytes = (1U << 30U) - 1;
    // One that was made with OpenCL off has no handle, and one that a Mat maps is the host's for now.
    return image.u != nullptr && image.u->handle != nullptr && image.u->refcount == 0 &&
           image.u->size <= kMostBytes;
}

DeviceImage::DeviceImage(InputArray image, int borderType, int margin)
{
    if (!image.isUMat())
    {
        // A copy, as the caller may change the Mat before the kernel has run.
        const Image host(image.getMat(), borderType);
        const Rect read = host.reachable(margin);
        host.parent(read).copyTo(parent);
        roi = host.roi - read.tl();
        return;
    }
    parent = image.getUMat();
    roi = Rect(Point(), parent.size());
    if ((borderType & BORDER_ISOLATED) != 0 || !parent.isSubmatrix())
        return;
    Size whole;
    Point offset;
    parent.locateROI(whole, offset);
    roi += offset;
    parent.adjustROI(roi.y, whole.height - roi.br().y, roi.x, whole.width - roi.br().x);
}

} // namespace cv::ximgproc::fbf
