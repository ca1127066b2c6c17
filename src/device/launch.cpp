// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "device/launch.hpp"

#include "device/probe.hpp"
#include "engines/subsampled/recipe.hpp"
#include "rows/depth.hpp"

#include "opencl_kernels_fastbilateral.hpp"

namespace cv::ximgproc::fbf {

namespace {

// In pixels. A row of them lies in as many banks of a GPU's local memory, so its reads never collide.
constexpr size_t kTileSide = 32;
constexpr size_t kMostItems = 256;
// With fewer, a work-group would spend its time on reading the margin.
constexpr size_t kFewestRows = 4;

// A GPU prefers single floats, and a CPU as many as its vectors hold.
int preferredLanes()
{
    const int forced = detail::deviceProbe().lanes;
    const int lanes = forced > 0 ? forced : ocl::Device::getDefault().preferredVectorWidthFloat();
    return lanes == 4 || lanes == 8 || lanes == 16 ? lanes : 1;
}

} // namespace

Launch::Launch(const DeviceImage& source, const DeviceImage& joint, const DeviceTaps& taps,
               const Settings& settings)
    : source_(source), joint_(joint), taps_(taps), settings_(settings),
      missingValue_(static_cast<float>(heldAs(source.parent.depth(), settings.missingValue))),
      lanes_(isSampled() ? 1 : preferredLanes())
{
#ifdef HAVE_OPENCL
    kernel_.create(isSampled() ? "sumSamples" : "sumWindow", ocl::fastbilateral::bilateral_oclsrc,
                   buildOptions());
#endif
    if (kernel_.empty())
        return;

    const ocl::Device& device = ocl::Device::getDefault();
    size_t longest[32] = {1, 1}; // OpenCV asks for this many dimensions
    device.maxWorkItemSizes(longest);
    const size_t items = std::clamp<size_t>(kernel_.workGroupSize(), 1, kMostItems);
    group_[0] = std::min({kTileSide / lanes_, items, longest[0]});
    group_[1] = std::min({kTileSide, items / group_[0], longest[1]});
    if (isSampled())
        return;
    const auto fits = [&] { return kernel_.localMemSize() + tileBytes() <= device.localMemSize(); };
    while (!fits() && group_[1] > kFewestRows)
        group_[1] /= 2;
    if (!fits())
        kernel_ = ocl::Kernel();
}

std::string Launch::buildOptions() const
{
    const UMat& source = source_.parent;
    const UMat& guide = joint_.parent.empty() ? source : joint_.parent;
    const bool floatSource = source.depth() == CV_32F;
    const bool mayBeMissing = floatSource || guide.depth() == CV_32F || !std::isnan(missingValue_);
    const bool euclidean = settings_.colorDistance == FBF_COLOR_L2 && guide.channels() > 1;
    std::string options = format(
        "-D SOURCE_T=%s -D SOURCE_CN=%d -D GUIDE_T=%s -D GUIDE_CN=%d -D FLOAT_SOURCE=%d "
        "-D MAY_BE_MISSING=%d -D EUCLIDEAN=%d -D LANES=%d",
        ocl::typeToStr(source.depth()), source.channels(), ocl::typeToStr(guide.depth()),
        joint_.parent.empty() ? 0 : guide.channels(), floatSource, mayBeMissing, euclidean, lanes_);
    if (isSampled())
        options += format(" -D PHASES=%d -D SEGMENT=%d -D VARIETY=%d", kPhases, kFloatSegment,
                          taps_.patterns.rows / kPhases);
    return options;
}

size_t Launch::tileBytes() const
{
    const size_t margins = 2 * static_cast<size_t>(taps_.footprint.margin);
    const int planes =
        source_.parent.channels() + (joint_.parent.empty() ? 0 : joint_.parent.channels());
    return (group_[0] * lanes_ + margins) * (group_[1] + margins) * planes * sizeof(float);
}

bool Launch::queue(const UMat& dst)
{
    using ocl::KernelArg;
    const DeviceImage& guide = joint_.parent.empty() ? source_ : joint_;
    const double halfLog = 0.5 / CV_LOG2;
    const auto setArguments = [&](const auto&... own) {
        kernel_.args(KernelArg::ReadOnly(source_.parent), source_.roi.tl(),
                     KernelArg::ReadOnly(guide.parent), guide.roi.tl(), KernelArg::WriteOnly(dst),
                     settings_.borderType & ~BORDER_ISOLATED, missingValue_,
                     static_cast<float>(std::sqrt(halfLog) / settings_.sigmaColor), own...);
    };
    if (isSampled())
    {
        // A copy would wait for all that is in the queue. The kernel keeps this alive.
        const UMat patterns = taps_.patterns.getUMat(ACCESS_READ);
        setArguments(KernelArg::PtrReadOnly(patterns), patterns.cols, settings_.seed);
    }
    else
    {
        const double spaceRate = halfLog / settings_.sigmaSpace / settings_.sigmaSpace;
        const Footprint& footprint = taps_.footprint;
        setArguments(static_cast<float>(std::min<double>(spaceRate, kNoWeight)), footprint.margin,
                     cvFloor(footprint.radius * footprint.radius), KernelArg::Local(tileBytes()));
    }
    size_t items[2] = {static_cast<size_t>(divUp(dst.cols, lanes_)), static_cast<size_t>(dst.rows)};
    if (!kernel_.run(2, items, group_, false))
        return false;
    ++detail::deviceProbe().launches;
    return true;
}

} // namespace cv::ximgproc::fbf

cv::ximgproc::detail::DeviceProbe& cv::ximgproc::detail::deviceProbe()
{
    thread_local DeviceProbe probe;
    return probe;
}
