// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#include "test_precomp.hpp"

#ifdef FBF_SOURCE_DIR
#include <filesystem>

namespace {

// FBF_TEST_DATA_DIR is relative to this folder.
struct InSourceFolder : testing::Environment
{
    void SetUp() override { std::filesystem::current_path(FBF_SOURCE_DIR); }
};

[[maybe_unused]] const auto* const kEnvironment =
    testing::AddGlobalTestEnvironment(new InSourceFolder);

} // namespace
#endif

// Outside OpenCV's tree, GoogleTest supplies main().
#ifdef CV_TEST_MAIN
CV_TEST_MAIN("")
#endif
