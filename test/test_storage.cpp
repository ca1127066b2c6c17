// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

// Algorithm's write, read, save and clear.

#include "images.hpp"
#include "reference.hpp"

#include <cstdio>

namespace opencv_test {
namespace {

const std::vector<std::string> kFormats = {".xml", ".yml", ".json"};

// Every setting differs from its default. The stored files hold these, as far as their version goes.
Ptr<FastBilateralFilter> unusualFilter()
{
    Ptr<FastBilateralFilter> filter = createFastBilateralFilter(7, 0.1 + 0.2, 1 / 3.0);
    filter->setBorderType(BORDER_WRAP | BORDER_ISOLATED);
    filter->setMethod(FBF_METHOD_POLYNOMIAL);
    filter->setKernelFit(FBF_FIT_CONSTRAINED);
    filter->setBlur(FBF_BLUR_FIR);
    filter->setColorDistance(FBF_COLOR_L2);
    filter->setTolerance(1e-5);
    filter->setOrder(12);
    filter->setExactDistances({0, 2.5, 3e9});
    filter->setRangeTable({2, 1, 0.1});
    filter->setRangeKernel(FBF_RANGE_TUKEY);
    filter->setSampling(FBF_SAMPLING_POISSON);
    filter->setSampleCount(99);
    filter->setAdaptiveSampling(false);
    filter->setSeed(-2147483647);
    filter->setMissingValue(-HUGE_VAL);
    filter->setFillMissing(true);
    filter->setWindowShape(FBF_WINDOW_SQUARE);
    return filter;
}

// Each double is spelled to the bit.
std::string settingsOf(const FastBilateralFilter& f)
{
    std::string text = cv::format(
        "%d %a %a %d %d %d %d %d %a %d %d %d %d %d %d %a %d %d", f.getDiameter(), f.getSigmaColor(),
        f.getSigmaSpace(), f.getBorderType(), f.getMethod(), f.getKernelFit(), f.getBlur(),
        f.getColorDistance(), f.getTolerance(), f.getOrder(), f.getRangeKernel(), f.getSampling(),
        f.getSampleCount(), f.getAdaptiveSampling(), f.getSeed(), f.getMissingValue(),
        f.getFillMissing(), f.getWindowShape());
    for (const std::vector<double>& list : {f.getExactDistances(), f.getRangeTable()})
    {
        text += ';';
        for (const double value : list)
            text += cv::format(" %a", value);
    }
    return text;
}

std::string written(const FastBilateralFilter& filter, const std::string& extension)
{
    FileStorage storage(extension, FileStorage::WRITE | FileStorage::MEMORY);
    filter.write(storage);
    return storage.releaseAndGetString();
}

void readText(const std::string& text, FastBilateralFilter& filter)
{
    const FileStorage storage(text, FileStorage::READ | FileStorage::MEMORY);
    filter.read(storage.root());
}

void readFile(const std::string& path, FastBilateralFilter& filter)
{
    const FileStorage storage(path, FileStorage::READ);
    ASSERT_TRUE(storage.isOpened()) << path;
    filter.read(storage.getFirstTopLevelNode());
}

void expectRoundTrip(const FastBilateralFilter& filter)
{
    for (const std::string& extension : kFormats)
    {
        for (const Ptr<FastBilateralFilter>& other : {unusualFilter(), Options().create()})
        {
            readText(written(filter, extension), *other);
            EXPECT_EQ(settingsOf(*other), settingsOf(filter)) << extension;
        }
    }
}

TEST(FastBilateral_Storage, KeepsEverySetting)
{
    expectRoundTrip(*unusualFilter());
    const Ptr<FastBilateralFilter> filter = createFastBilateralFilter(0, 30, 4);
    expectRoundTrip(*filter);
    filter->setExactDistances({});
    filter->setRangeKernel(FBF_RANGE_TABLE);
    filter->setSigmaSpace(5000);
    expectRoundTrip(*filter);
    filter->setRangeTable({1e300});
    expectRoundTrip(*filter);
}

TEST(FastBilateral_Storage, KeepsEveryDoubleToTheBit)
{
    std::vector<double> values{0, -0.0, 5e-324, -DBL_MAX, DBL_MIN, 3e9, 1e16, 999999999.9, -9999};
    RNG rng(1);
    for (int i = 0; i < 200; ++i)
        values.push_back(std::ldexp(rng.uniform(-1.0, 1.0), rng.uniform(-1000, 1000) >> i % 8));
    const Ptr<FastBilateralFilter> filter = createFastBilateralFilter(0, 30, 4);
    filter->setExactDistances(values);
    for (const double value : {HUGE_VAL, -0.0, -3.4028234663852886e38})
    {
        filter->setMissingValue(value);
        expectRoundTrip(*filter);
    }
}

TEST(FastBilateral_Storage, ReadsWhatWasSaved)
{
    for (const std::string& extension : kFormats)
    {
        const std::string path = tempfile(extension.c_str());
        unusualFilter()->save(path);
        const Ptr<FastBilateralFilter> fromNode = Options().create();
        const Ptr<FastBilateralFilter> fromRoot = Options().create();
        readFile(path, *fromNode);
        fromRoot->read(FileStorage(path, FileStorage::READ).root());
        EXPECT_EQ(settingsOf(*Algorithm::load<FastBilateralFilter>(path)),
                  settingsOf(*unusualFilter()));
        EXPECT_EQ(std::remove(path.c_str()), 0);
        EXPECT_EQ(settingsOf(*fromNode), settingsOf(*unusualFilter()));
        EXPECT_EQ(settingsOf(*fromRoot), settingsOf(*unusualFilter()));
    }
}

TEST(FastBilateral_Storage, ReadsTheFilesOfEveryVersion)
{
    const std::string folder = FBF_TEST_DATA_DIR "/../../test/stored/";
    for (const std::string& extension : kFormats)
    {
        const Ptr<FastBilateralFilter> filter = Options().create();
        readFile(std::string(folder).append("version_2").append(extension), *filter);
        EXPECT_EQ(settingsOf(*filter), settingsOf(*unusualFilter())) << extension;

        // Version 1 had only the disc.
        readFile(std::string(folder).append("version_1").append(extension), *filter);
        EXPECT_EQ(filter->getWindowShape(), FBF_WINDOW_DISC);
        filter->setWindowShape(FBF_WINDOW_SQUARE);
        EXPECT_EQ(settingsOf(*filter), settingsOf(*unusualFilter())) << extension;
        // Release 0.1.0 saved no setting, so its files change none.
        readFile(std::string(folder).append("release_0.1.0").append(extension), *filter);
        EXPECT_EQ(settingsOf(*filter), settingsOf(*unusualFilter())) << extension;
    }
}

TEST(FastBilateral_Storage, ABadFileChangesNothing)
{
    const Ptr<FastBilateralFilter> filter = Options().create();
    const auto errorWith = [&](const std::string& right, const std::string& wrong) {
        std::string text = written(*unusualFilter(), ".yml");
        text.replace(text.find(right), right.size(), wrong);
        return errorOf([&] { readText(text, *filter); });
    };
    EXPECT_TRUE(mentions(errorWith("version: 2", "version: 3"), {"version", "3", "newer"}));
    EXPECT_TRUE(mentions(errorWith("version: 2", "name: ORB"), {"version", "missing"}));
    EXPECT_TRUE(mentions(errorWith("seed:", "sed:"), {"seed", "missing"}));
    EXPECT_TRUE(mentions(errorWith("exactDistances:", "x:"), {"exactDistances", "missing"}));
    EXPECT_TRUE(mentions(errorWith("order: 12", "order: 1.5"), {"order", "1.5", "integer"}));
    EXPECT_TRUE(mentions(errorWith("order: 12", "order: 5000"), {"order", "1024"}));
    EXPECT_TRUE(mentions(errorWith("-inf", "none"), {"missingValue", "none", "number"}));
    EXPECT_TRUE(
        mentions(errorWith("fillMissing: 1", "fillMissing: [1]"), {"fillMissing", "0 or 1"}));
    EXPECT_TRUE(mentions(errorWith("rangeTable: [", "rangeTable: [ x,"), {"rangeTable", "'x'"}));
    EXPECT_EQ(settingsOf(*filter), settingsOf(*Options().create()));
}

TEST(FastBilateral_Storage, ClearKeepsTheSettingsAndTheResult)
{
    const Mat src = portrait({60, 40});
    const Ptr<FastBilateralFilter> filter = Options{0, 30, 5}.create(FBF_METHOD_FOURIER);
    Mat before;
    Mat after;
    filter->filter(src, before);
    filter->clear();
    filter->filter(src, after);
    EXPECT_TRUE(sameBits(after, before));
}

} // namespace
} // namespace opencv_test
