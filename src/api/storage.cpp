// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "api/storage.hpp"

#include "api/checks.hpp"

#include <locale>
#include <sstream>

namespace cv::ximgproc::fbf {

namespace {

// Raise this with each new setting, and let forEachSetting skip the setting in older versions.
constexpr int kVersion = 2;

using Interface = FastBilateralFilter;

// Calls visit(name, getter, setter) for each setting. The table comes before the kernel, because
// setRangeTable selects one.
template <typename Visitor>
void forEachSetting(int version, const Visitor& visit)
{
    visit("diameter", &Interface::getDiameter, &Interface::setDiameter);
    visit("sigmaColor", &Interface::getSigmaColor, &Interface::setSigmaColor);
    visit("sigmaSpace", &Interface::getSigmaSpace, &Interface::setSigmaSpace);
    visit("borderType", &Interface::getBorderType, &Interface::setBorderType);
    visit("method", &Interface::getMethod, &Interface::setMethod);
    visit("kernelFit", &Interface::getKernelFit, &Interface::setKernelFit);
    visit("blur", &Interface::getBlur, &Interface::setBlur);
    visit("colorDistance", &Interface::getColorDistance, &Interface::setColorDistance);
    visit("tolerance", &Interface::getTolerance, &Interface::setTolerance);
    visit("order", &Interface::getOrder, &Interface::setOrder);
    visit("exactDistances", &Interface::getExactDistances, &Interface::setExactDistances);
    visit("rangeTable", &Interface::getRangeTable, &Interface::setRangeTable);
    visit("rangeKernel", &Interface::getRangeKernel, &Interface::setRangeKernel);
    visit("sampling", &Interface::getSampling, &Interface::setSampling);
    visit("sampleCount", &Interface::getSampleCount, &Interface::setSampleCount);
    visit("adaptiveSampling", &Interface::getAdaptiveSampling, &Interface::setAdaptiveSampling);
    visit("seed", &Interface::getSeed, &Interface::setSeed);
    visit("missingValue", &Interface::getMissingValue, &Interface::setMissingValue);
    visit("fillMissing", &Interface::getFillMissing, &Interface::setFillMissing);
    if (version >= 2)
        visit("windowShape", &Interface::getWindowShape, &Interface::setWindowShape);
}

void writeValue(FileStorage& storage, int value)
{
    storage << value;
}

// JSON has no NaN or infinity. FileStorage drops the sign of zero, and some of its releases write a
// large whole number as an integer that overflows when it is read.
void writeValue(FileStorage& storage, double value)
{
    if (std::isnan(value))
        storage << "nan";
    else if (std::isinf(value))
        storage << (value > 0 ? "inf" : "-inf");
    else if (std::abs(value) < 1e9 && (value != 0 || !std::signbit(value)))
        storage << value;
    else
    {
        std::ostringstream text;
        text.imbue(std::locale::classic());
        text.precision(std::numeric_limits<double>::max_digits10);
        text << value;
        storage << text.str();
    }
}

void writeValue(FileStorage& storage, const std::vector<double>& values)
{
    storage << "[:";
    for (const double value : values)
        writeValue(storage, value);
    storage << "]";
}

[[noreturn]] void refuseNode(const FileNode& node, const std::string& name, const char* accepted)
{
    refuse("the stored " + name,
           node.empty()                    ? "missing"
           : node.isString()               ? "'" + node.string() + "'"
           : node.isReal() || node.isInt() ? format("%.12g", node.real())
                                           : "not a single value",
           accepted);
}

void readValue(const FileNode& node, const std::string& name, int& value)
{
    if (!node.isInt() || static_cast<int>(node) != node.real())
        refuseNode(node, name, "an integer");
    value = static_cast<int>(node);
}

void readValue(const FileNode& node, const std::string& name, bool& value)
{
    if (!node.isInt() || (node.real() != 0 && node.real() != 1))
        refuseNode(node, name, "0 or 1");
    value = node.real() == 1;
}

void readValue(const FileNode& node, const std::string& name, double& value)
{
    const std::string word = node.isString() ? node.string() : "";
    std::istringstream text(word);
    text.imbue(std::locale::classic());
    if (node.isReal() || node.isInt())
        value = node.real();
    else if (word == "nan")
        value = std::numeric_limits<double>::quiet_NaN();
    else if (word == "inf" || word == "-inf")
        value = word == "inf" ? HUGE_VAL : -HUGE_VAL;
    else if (!(text >> value) || !text.eof())
        refuseNode(node, name, "a number");
}

// XML gives a list of one value back as that value, and an empty one as a node of no type.
void readValue(const FileNode& node, const std::string& name, std::vector<double>& values)
{
    if (node.empty() || node.isMap())
        refuseNode(node, name, "a list of numbers");
    if (!node.isSeq() && !node.isNone())
        return readValue(node, name, values.emplace_back());
    for (const FileNode& entry : node)
        readValue(entry, "entry of " + name, values.emplace_back());
}

} // namespace

void writeSettings(FileStorage& storage, const FastBilateralFilter& filter)
{
    storage << "version" << kVersion;
    forEachSetting(kVersion, [&](const char* name, auto get, auto) {
        storage << name;
        writeValue(storage, (filter.*get)());
    });
}

bool readSettings(const FileNode& node, FastBilateralFilter& filter)
{
    // The root of a file from Algorithm::save.
    if (node.isMap() && !node[filter.getDefaultName()].empty())
        return readSettings(node[filter.getDefaultName()], filter);
    if (node.isNone() || (node.isMap() && node.begin() == node.end()))
        return false;
    if (!node.isMap())
        refuse("the stored filter", "not a map", "what FastBilateralFilter::write stores");
    int version = 0;
    readValue(node["version"], "version", version);
    if (version < 1 || version > kVersion)
        refuse("the stored version", std::to_string(version),
               format("from 1 to %d; a later one needs a newer release", kVersion));

    forEachSetting(version, [&](const std::string& name, auto get, auto set) {
        decltype((filter.*get)()) value{};
        readValue(node[name], name, value);
        // A filter starts without a table, and setRangeTable refuses an empty one.
        if (name != "rangeTable" || value != (filter.*get)())
            (filter.*set)(value);
    });
    return true;
}

} // namespace cv::ximgproc::fbf
