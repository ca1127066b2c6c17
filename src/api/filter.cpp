// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "api/destination.hpp"
#include "api/sequence.hpp"
#include "api/storage.hpp"
#include "device/device.hpp"
#include "engines/subsampled/subsampled.hpp"
#include "plan/fitted_plan.hpp"

namespace cv::ximgproc {

namespace fbf {
namespace {

// Holds the settings, and checks each as it is set. Those that depend on each other are checked when
// they are used, so that the order of the calls does not matter.
class Filter final : public FastBilateralFilter
{
public:
    Filter(int d, double sigmaColor, double sigmaSpace)
    {
        checkWindow(d, sigmaSpace);
        checkFinite("sigmaColor", sigmaColor);
        settings_.diameter = d;
        settings_.sigmaColor = sigmaColor;
        settings_.sigmaSpace = sigmaSpace;
    }

    void filter(InputArray src, OutputArray dst, InputArray joint) override
    {
        filterMasked(src, noArray(), dst, joint);
    }

    void filterMasked(InputArray src, InputArray mask, OutputArray dst, InputArray joint) override
    {
        CV_INSTRUMENT_REGION();
        if (mask.empty() && filterOnDevice(src, joint, dst, settings_))
            return;
        const UMat kept = pixelsToKeep(dst);
        const Inputs inputs{src.getMat(), joint.getMat(), mask.getMat()};
        checkInputs(inputs, "src", "joint");
        // A call that finds the workspace in use works without what it has kept.
        const std::unique_lock<std::mutex> lock(workspaceMutex_, std::try_to_lock);
        Workspace spare;
        filterImage(inputs, dst, checkedSettings(), lock.owns_lock() ? *workspace_ : spare);
    }

    void filterSequence(InputArrayOfArrays frames, OutputArrayOfArrays dst, double sigmaTime,
                        InputArrayOfArrays joints) override
    {
        CV_INSTRUMENT_REGION();
        checkSigmaTime(sigmaTime);
        fbf::filterSequence(frames, joints, dst, sigmaTime, checkedSettings());
    }

    Ptr<FastBilateralStream> createStream(double sigmaTime) const override
    {
        checkSigmaTime(sigmaTime);
        return fbf::createStream(sigmaTime, checkedSettings());
    }

    Ptr<RangeKernelFit> fitKernel(double range, bool integerValues) const override
    {
        CV_INSTRUMENT_REGION();
        checkBetween("range", range, 0, std::numeric_limits<double>::max());
        if (settings_.sigmaColor <= 0)
            refuse("sigmaColor", format("%g", settings_.sigmaColor), "positive to fit a kernel");
        return fbf::fitKernel(checkedSettings(), range, integerValues);
    }

    String getDefaultName() const override { return "FastBilateralFilter"; }

    void write(FileStorage& storage) const override { writeSettings(storage, *this); }

    void read(const FileNode& node) override
    {
        Filter stored(0, 0, 0);
        if (readSettings(node, stored))
            settings_ = std::move(stored.settings_);
    }

    void clear() override
    {
        const std::lock_guard<std::mutex> lock(workspaceMutex_);
        workspace_ = std::make_unique<Workspace>();
    }

    void setDiameter(int d) override
    {
        checkDiameter(d);
        settings_.diameter = d;
    }
    int getDiameter() const override { return settings_.diameter; }

    void setSigmaColor(double sigmaColor) override
    {
        checkFinite("sigmaColor", sigmaColor);
        settings_.sigmaColor = sigmaColor;
    }
    double getSigmaColor() const override { return settings_.sigmaColor; }

    void setSigmaSpace(double sigmaSpace) override
    {
        checkFinite("sigmaSpace", sigmaSpace);
        settings_.sigmaSpace = sigmaSpace;
    }
    double getSigmaSpace() const override { return settings_.sigmaSpace; }

    void setBorderType(int borderType) override
    {
        checkBorder(borderType);
        settings_.borderType = borderType;
    }
    int getBorderType() const override { return settings_.borderType; }

    void setMethod(int method) override
    {
        checkChoice("method", method, "FBF_METHOD_", FBF_METHOD_SUBSAMPLED);
        settings_.method = method;
    }
    int getMethod() const override { return settings_.method; }

    void setKernelFit(int kernelFit) override
    {
        checkChoice("kernelFit", kernelFit, "FBF_FIT_", FBF_FIT_CONSTRAINED);
        settings_.kernelFit = kernelFit;
    }
    int getKernelFit() const override { return settings_.kernelFit; }

    void setBlur(int blur) override
    {
        checkChoice("blur", blur, "FBF_BLUR_", FBF_BLUR_DERICHE3);
        settings_.blur = blur;
    }
    int getBlur() const override { return settings_.blur; }

    void setColorDistance(int colorDistance) override
    {
        checkChoice("colorDistance", colorDistance, "FBF_COLOR_", FBF_COLOR_PER_CHANNEL);
        settings_.colorDistance = colorDistance;
    }
    int getColorDistance() const override { return settings_.colorDistance; }

    void setTolerance(double tolerance) override
    {
        checkBetween("tolerance", tolerance, 0, 1);
        settings_.tolerance = tolerance;
    }
    double getTolerance() const override { return settings_.tolerance; }

    void setOrder(int order) override
    {
        checkBetween("order", order, 0, kMaxOrder);
        settings_.order = order;
    }
    int getOrder() const override { return settings_.order; }

    void setExactDistances(const std::vector<double>& distances) override
    {
        checkBetween("the number of exact distances", static_cast<double>(distances.size()), 0,
                     kMaxOrder);
        for (const double distance : distances)
            checkFinite("an exact distance", distance);
        settings_.exactDistances = distances;
    }
    std::vector<double> getExactDistances() const override { return settings_.exactDistances; }

    void setRangeKernel(int rangeKernel) override
    {
        checkChoice("rangeKernel", rangeKernel, "FBF_RANGE_", FBF_RANGE_TABLE);
        settings_.rangeKernel = rangeKernel;
    }
    int getRangeKernel() const override { return settings_.rangeKernel; }

    void setRangeTable(const std::vector<double>& table) override
    {
        checkRangeTable(table);
        settings_.rangeTable = table;
        settings_.rangeKernel = FBF_RANGE_TABLE;
    }
    std::vector<double> getRangeTable() const override { return settings_.rangeTable; }

    void setSampling(int sampling) override
    {
        checkChoice("sampling", sampling, "FBF_SAMPLING_", FBF_SAMPLING_STRATIFIED);
        settings_.sampling = sampling;
    }
    int getSampling() const override { return settings_.sampling; }

    void setSampleCount(int sampleCount) override
    {
        checkBetween("sampleCount", sampleCount, 0, kMaxSampleCount);
        settings_.sampleCount = sampleCount;
    }
    int getSampleCount() const override { return settings_.sampleCount; }

    void setAdaptiveSampling(bool adaptive) override { settings_.adaptiveSampling = adaptive; }
    bool getAdaptiveSampling() const override { return settings_.adaptiveSampling; }

    void setSeed(int seed) override { settings_.seed = seed; }
    int getSeed() const override { return settings_.seed; }

    void setMissingValue(double value) override { settings_.missingValue = value; }
    double getMissingValue() const override { return settings_.missingValue; }

    void setFillMissing(bool fill) override { settings_.fillMissing = fill; }
    bool getFillMissing() const override { return settings_.fillMissing; }

    void setWindowShape(int shape) override
    {
        checkChoice("windowShape", shape, "FBF_WINDOW_", FBF_WINDOW_SQUARE);
        settings_.windowShape = shape;
    }
    int getWindowShape() const override { return settings_.windowShape; }

private:
    const Settings& checkedSettings() const
    {
        checkWindow(settings_.diameter, settings_.sigmaSpace);
        if (settings_.rangeKernel == FBF_RANGE_TABLE && settings_.rangeTable.empty())
            refuse("the range table", "empty", "set with setRangeTable for FBF_RANGE_TABLE");
        return settings_;
    }

    Settings settings_;
    std::mutex workspaceMutex_;
    std::unique_ptr<Workspace> workspace_ = std::make_unique<Workspace>();
};

} // namespace
} // namespace fbf

Ptr<FastBilateralFilter> createFastBilateralFilter(int d, double sigmaColor, double sigmaSpace)
{
    return makePtr<fbf::Filter>(d, sigmaColor, sigmaSpace);
}

Ptr<FastBilateralFilter> FastBilateralFilter::create()
{
    return createFastBilateralFilter(9, 75, 75);
}

void fastBilateralFilter(InputArray src, OutputArray dst, int d, double sigmaColor,
                         double sigmaSpace, int borderType)
{
    CV_INSTRUMENT_REGION();
    fbf::Filter filter(d, sigmaColor, sigmaSpace);
    filter.setBorderType(borderType);
    filter.filter(src, dst, noArray());
}

void fastJointBilateralFilter(InputArray joint, InputArray src, OutputArray dst, int d,
                              double sigmaColor, double sigmaSpace, int borderType)
{
    CV_INSTRUMENT_REGION();
    fbf::Filter filter(d, sigmaColor, sigmaSpace);
    filter.setBorderType(borderType);
    filter.filter(src, dst, joint);
}

int fastBilateralOverlap(int d, double sigmaSpace)
{
    fbf::checkWindow(d, sigmaSpace);
    if (sigmaSpace <= 0)
        return 0;
    if (d > 0)
        return std::max(d / 2, 1);
    // The promise allows 1/255 of the span at least, and a cut may take a tenth of that.
    return cvCeil(fbf::gaussianRadius(sigmaSpace, 0.1 / 255));
}

} // namespace cv::ximgproc
