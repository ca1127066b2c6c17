// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "device/device.hpp"

#include "device/launch.hpp"

namespace cv::ximgproc::fbf {

namespace {

bool servesImage(InputArray image)
{
    if (!(image.isUMat() || image.isMat()) || image.empty() || image.dims() != 2 ||
        image.channels() > 4)
        return false;
    const int depth = image.depth();
    // A device that takes the tiniest floats for zero could not keep the promise on them.
    constexpr int kFullFloats = ocl::Device::FP_DENORM | ocl::Device::FP_INF_NAN;
    if (depth == CV_32F)
        return (ocl::Device::getDefault().singleFPConfig() & kFullFloats) == kFullFloats;
    return depth == CV_8U || depth == CV_16U || depth == CV_16S;
}

bool servesSettings(const Settings& settings, int guideChannels)
{
    // Between these, the kernels' scales leave the inverse of sigmaColor in a float's range.
    return settings.sigmaColor >= 0x1p-90 && settings.sigmaColor <= 0x1p90 &&
           settings.sigmaSpace > 0 && settings.rangeKernel == FBF_RANGE_GAUSSIAN &&
           settings.tolerance == 0 && !settings.fillMissing &&
           (settings.colorDistance != FBF_COLOR_PER_CHANNEL || guideChannels == 1);
}

bool serves(InputArray src, InputArray joint, OutputArray dst, const Settings& settings)
{
    return servesImage(src) &&
           (joint.empty() || (servesImage(joint) && joint.size() == src.size())) &&
           servesSettings(settings, (joint.empty() ? src : joint).channels()) &&
           (!dst.fixedType() || dst.type() == src.type()) &&
           (!dst.fixedSize() || dst.size() == src.size());
}

bool tryToFilter(InputArray src, InputArray joint, OutputArray dst, const Settings& settings)
{
    const bool isolated = (settings.borderType & BORDER_ISOLATED) != 0;
    const bool readsOutside = (settings.borderType & ~BORDER_ISOLATED) == BORDER_CONSTANT ||
                              (!isolated && src.isSubmatrix());
    const std::optional<DeviceTaps> taps = chooseTaps(settings, src.depth(), readsOutside);
    if (!taps)
        return false;
    const int margin = taps->footprint.margin;
    const DeviceImage source(src, settings.borderType, margin);
    const DeviceImage guide =
        joint.empty() ? DeviceImage() : DeviceImage(joint, settings.borderType, margin);
    if (!isOnDevice(source.parent) || (!joint.empty() && !isOnDevice(guide.parent)))
        return false;
    Launch launch(source, guide, *taps, settings);
    if (!launch.isReady())
        return false;

    // Two UMats that were made from Mats can share memory with no sign of it.
    const UMatData* held = dst.getUMatRef().u;
    const bool mayOverlap =
        held != nullptr && (held == source.parent.u || held == guide.parent.u || held->tempUMat());
    UMat separate;
    OutputArray target = mayOverlap ? _OutputArray(separate) : dst;
    target.create(src.size(), src.type());
    if (!isOnDevice(target.getUMatRef()) || !launch.queue(target.getUMatRef()))
        return false;
    if (mayOverlap)
        separate.copyTo(dst);
    return true;
}

} // namespace

bool filterOnDevice(InputArray src, InputArray joint, OutputArray dst, const Settings& settings)
{
    if (!dst.isUMat() || !ocl::useOpenCL())
        return false;
    try
    {
        return serves(src, joint, dst, settings) && tryToFilter(src, joint, dst, settings);
    }
    catch (const Exception&)
    {
        return false;
    }
}

} // namespace cv::ximgproc::fbf
