// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

// A program's own subclass, as written against release 0.1.0.

#include "images.hpp"
#include "reference.hpp"

namespace opencv_test {
namespace {

// Overrides the pure virtual methods of that release, and no others.
class Inverter final : public FastBilateralFilter
{
public:
    void filter(InputArray src, OutputArray dst, InputArray) override { cv::bitwise_not(src, dst); }
    void filterSequence(InputArrayOfArrays, OutputArrayOfArrays, double,
                        InputArrayOfArrays) override
    {
    }
    Ptr<FastBilateralStream> createStream(double) const override { return {}; }
    Ptr<RangeKernelFit> fitKernel(double, bool) const override { return {}; }
    void setDiameter(int) override {}
    int getDiameter() const override { return {}; }
    void setSigmaColor(double) override {}
    double getSigmaColor() const override { return {}; }
    void setSigmaSpace(double) override {}
    double getSigmaSpace() const override { return {}; }
    void setBorderType(int) override {}
    int getBorderType() const override { return {}; }
    void setMethod(int) override {}
    int getMethod() const override { return {}; }
    void setKernelFit(int) override {}
    int getKernelFit() const override { return {}; }
    void setBlur(int) override {}
    int getBlur() const override { return {}; }
    void setColorDistance(int) override {}
    int getColorDistance() const override { return {}; }
    void setTolerance(double) override {}
    double getTolerance() const override { return {}; }
    void setOrder(int) override {}
    int getOrder() const override { return {}; }
    void setExactDistances(const std::vector<double>&) override {}
    std::vector<double> getExactDistances() const override { return {}; }
    void setRangeKernel(int) override {}
    int getRangeKernel() const override { return {}; }
    void setRangeTable(const std::vector<double>&) override {}
    std::vector<double> getRangeTable() const override { return {}; }
    void setSampling(int) override {}
    int getSampling() const override { return {}; }
    void setSampleCount(int) override {}
    int getSampleCount() const override { return {}; }
    void setAdaptiveSampling(bool) override {}
    bool getAdaptiveSampling() const override { return {}; }
    void setSeed(int) override {}
    int getSeed() const override { return {}; }
};

TEST(FastBilateral_Subclass, FiltersAsEverAndRefusesWhatItLacks)
{
    const Ptr<FastBilateralFilter> filter = makePtr<Inverter>();
    const Mat src = portrait({20, 10});
    Mat dst;
    filter->setMissingValue(filter->getMissingValue());
    filter->setFillMissing(filter->getFillMissing());
    filter->filterMasked(src, noArray(), dst);
    EXPECT_TRUE(sameBits(dst, 255 - src));
    EXPECT_TRUE(mentions(errorOf([&] { filter->filterMasked(src, src, dst); }), {"filterMasked"}));
    EXPECT_TRUE(mentions(errorOf([&] { filter->setMissingValue(0); }), {"setMissingValue"}));
    EXPECT_TRUE(mentions(errorOf([&] { filter->setFillMissing(true); }), {"setFillMissing"}));
}

} // namespace
} // namespace opencv_test
