// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "api/checks.hpp"

#include "plan/settings.hpp"
#include "rows/depth.hpp"

namespace cv::ximgproc::fbf {

namespace {

std::string text(double value)
{
    return format("%.12g", value);
}

std::string text(Size size)
{
    return format("%dx%d", size.width, size.height);
}

std::string sizeAndType(const Mat& image)
{
    return image.empty() ? "missing" : text(image.size()) + " " + typeToString(image.type());
}

} // namespace

void refuse(const std::string& argument, const std::string& given, const std::string& accepted)
{
    error(Error::StsBadArg, argument + " is " + given + ", but must be " + accepted,
          "fastBilateralFilter", __FILE__, __LINE__);
}

void checkFinite(const char* argument, double value)
{
    if (!std::isfinite(value))
        refuse(argument, text(value), "a finite number");
}

void checkBetween(const char* argument, double value, double lowest, double highest)
{
    if (std::isnan(value) || value < lowest || value > highest)
        refuse(argument, text(value), "from " + text(lowest) + " to " + text(highest));
}

void checkChoice(const char* argument, int value, const char* prefix, int last)
{
    if (value < 0 || value > last)
        refuse(argument, text(value), format("one of the %s* constants, 0 to %d", prefix, last));
}

void checkDiameter(int d)
{
    if (d > kMaxDiameter)
        refuse("d", text(d), format("at most %d, or 0 for the whole Gaussian", kMaxDiameter));
}

void checkWindow(int d, double sigmaSpace)
{
    checkDiameter(d);
    checkFinite("sigmaSpace", sigmaSpace);
    if (d <= 0 && sigmaSpace > kMaxSigmaSpace)
        refuse("sigmaSpace", text(sigmaSpace), format("at most %d when d <= 0", kMaxSigmaSpace));
}

void checkSigmaTime(double sigmaTime)
{
    checkFinite("sigmaTime", sigmaTime);
    if (sigmaTime > kMaxSigmaTime)
        refuse("sigmaTime", text(sigmaTime), format("at most %d", kMaxSigmaTime));
}

void checkBorder(int borderType)
{
    const int mode = borderType & ~BORDER_ISOLATED;
    if (mode != BORDER_CONSTANT && mode != BORDER_REPLICATE && mode != BORDER_REFLECT &&
        mode != BORDER_WRAP && mode != BORDER_REFLECT_101)
        refuse("borderType", text(borderType),
               "BORDER_CONSTANT, BORDER_REPLICATE, BORDER_REFLECT, BORDER_REFLECT_101 or "
               "BORDER_WRAP, with or without BORDER_ISOLATED");
}

void checkRangeTable(const std::vector<double>& table)
{
    checkBetween("the length of the range table", static_cast<double>(table.size()), 1,
                 kMaxTableSize);
    if (!std::isfinite(table[0]) || table[0] <= 0)
        refuse("entry 0 of the range table", text(table[0]), "positive and finite");
    for (size_t i = 1; i < table.size(); ++i)
        checkBetween(format("entry %zu of the range table", i).c_str(), table[i], 0, table[0]);
}

void checkImage(const std::string& argument, const Mat& image)
{
    if (image.empty())
        refuse(argument, "empty", "an image of at least one pixel");
    if (image.dims > 2)
        refuse(argument, format("an array of %d dimensions", image.dims),
               format("an image of 2, with at most %d channels. In Python, np.moveaxis puts "
                      "channels last; filterSequence takes a volume",
                      CV_CN_MAX));
    if (std::max(image.rows, image.cols) > kMaxSide)
        refuse(argument, text(image.size()), format("at most %d pixels on a side", kMaxSide));
}

void checkInputs(const Inputs& inputs, const std::string& sourceName, const std::string& jointName)
{
    checkImage(sourceName, inputs.source);
    const Mat& mask = inputs.mask;
    if (!mask.empty() && (mask.dims > 2 || mask.size() != inputs.source.size() ||
                          mask.channels() != 1 || workingDepth(mask.depth()) != CV_8U))
        refuse("mask", mask.dims > 2 ? format("of %d dimensions", mask.dims) : sizeAndType(mask),
               "CV_8UC1 and of the size of " + sourceName + ", " + text(inputs.source.size()));
    if (inputs.joint.empty())
        return;
    checkImage(jointName, inputs.joint);
    if (inputs.joint.size() != inputs.source.size())
        refuse(jointName, text(inputs.joint.size()),
               "of the size of " + sourceName + ", " + text(inputs.source.size()));
}

void checkFrame(const Inputs& frame, const Inputs& first, int64 index)
{
    const std::string name = "frame " + std::to_string(index);
    const std::string jointName = "the joint of " + name;
    checkInputs(frame, name, jointName);
    if (sizeAndType(frame.source) != sizeAndType(first.source))
        refuse(name, sizeAndType(frame.source), sizeAndType(first.source) + " like frame 0");
    if (sizeAndType(frame.joint) != sizeAndType(first.joint))
        refuse(jointName, sizeAndType(frame.joint),
               sizeAndType(first.joint) + " like that of frame 0");
}

void checkDestination(OutputArray dst, Size size, int type)
{
    if (!dst.needed())
        refuse("dst", "missing", "an output array");
    const _InputArray::KindFlag kind = dst.kind();
    if (dst.isMatVector() || dst.isUMatVector() || kind == _InputArray::STD_VECTOR_VECTOR ||
        kind == _InputArray::STD_ARRAY_MAT)
        refuse("dst", "a list of arrays", "one array");
    if (dst.fixedType() && dst.type() != type)
        refuse("dst", "fixed to " + typeToString(dst.type()),
               "able to hold the source's " + typeToString(type));
    if (dst.fixedSize() && dst.size() != size)
        refuse("dst", "fixed to " + text(dst.size()), "able to hold the result's " + text(size));
    if (dst.isVector() && std::min(size.width, size.height) > 1)
        refuse("dst", "a std::vector", "able to hold the result's " + text(size));
}

void checkDestination(OutputArray dst, const Mat& source)
{
    checkDestination(dst, source.size(), source.type());
}

} // namespace cv::ximgproc::fbf
