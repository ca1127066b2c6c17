// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

// OpenCV reads the instruction sets to leave out only once, as it loads. So the program runs itself
// again for each set, unless OPENCV_CPU_DISABLE has chosen one.

#include "harness.hpp"

#include <opencv2/core/utility.hpp>

#include <cstdlib>
#include <spawn.h>
#include <sys/wait.h>

namespace cv::ximgproc::fbf {

namespace {

std::string instructionSet()
{
    if (!checkHardwareSupport(CV_CPU_AVX2))
        return "baseline";
    return checkHardwareSupport(CV_CPU_AVX512_SKX) ? "AVX-512" : "AVX2";
}

bool runWithout(const std::string& features, char** arguments, char** environment)
{
    std::string setting = "OPENCV_CPU_DISABLE=" + features;
    std::vector<char*> settings{setting.data()};
    for (; *environment != nullptr; ++environment)
        settings.push_back(*environment);
    settings.push_back(nullptr);
    pid_t child = 0;
    int status = 0;
    return posix_spawnp(&child, arguments[0], nullptr, nullptr, arguments, settings.data()) == 0 &&
           waitpid(child, &status, 0) == child && status == 0;
}

} // namespace

bool addCase(const std::string& name, const std::function<void(benchmark::State&)>& body)
{
    benchmark::RegisterBenchmark((name + "/" + instructionSet()).c_str(), body);
    return true;
}

} // namespace cv::ximgproc::fbf

int main(int count, char** arguments, char** environment)
{
    using cv::ximgproc::fbf::runWithout;
    std::vector<char*> original(arguments, arguments + count + 1);
    benchmark::Initialize(&count, arguments);
    if (benchmark::ReportUnrecognizedArguments(count, arguments))
        return 2;
    benchmark::RunSpecifiedBenchmarks();
    if (std::getenv("OPENCV_CPU_DISABLE") != nullptr) // NOLINT(concurrency-mt-unsafe)
        return 0;
    bool passed = true;
    if (cv::checkHardwareSupport(CV_CPU_AVX512_SKX))
        passed = runWithout("AVX512-SKX", original.data(), environment);
    if (cv::checkHardwareSupport(CV_CPU_AVX2))
        passed = runWithout("AVX512-SKX,AVX2", original.data(), environment) && passed;
    return passed ? 0 : 1;
}
