// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

// OpenCV's parallel back ends. FBF_TEST_BACKEND=openmp or threads runs every test under that one.

#include "test_precomp.hpp"

#include <opencv2/core/parallel/parallel_backend.hpp>
#ifdef _OPENMP
#include <opencv2/core/parallel/backend/parallel_for.openmp.hpp>
#endif

#include <cstdlib>
#include <memory>
#include <string>
#include <thread>
#include <utility>

namespace opencv_test {
namespace {

using Backend = std::shared_ptr<cv::parallel::ParallelForAPI>;

// A thread for each task. ThreadSanitizer cannot see the synchronisation inside TBB or OpenMP.
class PlainThreads : public cv::parallel::ParallelForAPI
{
public:
    void parallel_for(int tasks, FN_parallel_for_body_cb_t body, void* data) override
    {
        std::vector<std::thread> threads;
        threads.reserve(tasks);
        for (int task = 0; task < tasks; ++task)
            threads.emplace_back(body, task, task + 1, data);
        for (std::thread& thread : threads)
            thread.join();
    }
    int getThreadNum() const override { return 0; }
    int getNumThreads() const override { return count_; }
    int setNumThreads(int count) override { return std::exchange(count_, count); }
    const char* getName() const override { return "threads"; }

private:
    int count_ = 1;
};

// No name gives OpenCV's default.
Backend backendNamed(const std::string& name)
{
#ifdef _OPENMP
    if (name == "openmp")
        return std::make_shared<cv::parallel::openmp::ParallelForBackend>();
#endif
    if (name == "threads")
        return std::make_shared<PlainThreads>();
    if (!name.empty())
        CV_Error(cv::Error::StsBadArg, "this build has no parallel back end named " + name);
    return nullptr;
}

void useBackendOfThisRun()
{
    // NOLINTNEXTLINE(concurrency-mt-unsafe): no test sets a variable.
    const char* name = std::getenv("FBF_TEST_BACKEND");
    cv::parallel::setParallelForBackend(backendNamed(name ? name : ""));
}

struct BackendOfThisRun : testing::Environment
{
    void SetUp() override { useBackendOfThisRun(); }
};

[[maybe_unused]] const auto* const kEnvironment =
    testing::AddGlobalTestEnvironment(new BackendOfThisRun);

class FastBilateral_Backend : public testing::TestWithParam<std::string>
{
protected:
    void TearDown() override
    {
        useBackendOfThisRun();
        cv::setNumThreads(threads_);
    }

    // A result of each method, in float so that rounding hides no difference.
    static std::vector<cv::Mat> resultsUnder(const std::string& backend)
    {
        cv::parallel::setParallelForBackend(backendNamed(backend));
        cv::setNumThreads(3);

        cv::Mat image(300, 700, CV_32FC1);
        cv::RNG(1).fill(image, cv::RNG::UNIFORM, 0, 100);
        std::vector<cv::Mat> results;
        for (const int method : {FBF_METHOD_AUTO, FBF_METHOD_EXACT, FBF_METHOD_FOURIER,
                                 FBF_METHOD_POLYNOMIAL, FBF_METHOD_SUBSAMPLED})
        {
            const auto filter =
                createFastBilateralFilter(method == FBF_METHOD_EXACT ? 5 : 0, 40, 5);
            filter->setMethod(method);
            filter->filter(image, results.emplace_back());
        }
        return results;
    }

private:
    int threads_ = cv::getNumThreads();
};

TEST_P(FastBilateral_Backend, GivesTheBitsOfTheDefault)
{
    const std::vector<cv::Mat> expected = resultsUnder("");
    const std::vector<cv::Mat> actual = resultsUnder(GetParam());
    for (size_t method = 0; method < expected.size(); ++method)
        EXPECT_EQ(0, cv::norm(expected[method], actual[method], cv::NORM_INF))
            << "method " << method;
}

INSTANTIATE_TEST_CASE_P(Threads, FastBilateral_Backend, testing::Values("threads"));
#ifdef _OPENMP
INSTANTIATE_TEST_CASE_P(OpenMP, FastBilateral_Backend, testing::Values("openmp"));
#endif

} // namespace
} // namespace opencv_test
