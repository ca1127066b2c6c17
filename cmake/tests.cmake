find_package(GTest QUIET)
if(NOT GTest_FOUND)
  message(FATAL_ERROR "The tests need GoogleTest (Debian, Ubuntu: apt-get install libgtest-dev). "
                      "To build without them, pass -DBUILD_TESTING=OFF.")
endif()
if(NOT TARGET opencv_imgcodecs)
  message(FATAL_ERROR "The tests need OpenCV's imgcodecs. To build without them, pass -DBUILD_TESTING=OFF.")
endif()
find_package(OpenMP QUIET COMPONENTS CXX)
find_package(Threads REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS test/*.cpp)
add_executable(opencv_test_fastbilateral ${sources})
# Only test_main.cpp knows where the checkout is, so that ccache serves the rest to any checkout.
target_compile_definitions(opencv_test_fastbilateral PRIVATE FBF_TEST_DATA_DIR="samples/data")
set_source_files_properties(test/test_main.cpp PROPERTIES COMPILE_DEFINITIONS FBF_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_link_libraries(opencv_test_fastbilateral PRIVATE
  opencv_fastbilateral opencv_imgproc opencv_imgcodecs GTest::GTest GTest::Main Threads::Threads
  $<TARGET_NAME_IF_EXISTS:opencv_ximgproc> $<TARGET_NAME_IF_EXISTS:OpenMP::OpenMP_CXX>)
if(NOT MSVC)
  # GoogleTest's macros are slow to optimise, and gain nothing from it. The naive filter does.
  target_compile_options(opencv_test_fastbilateral PRIVATE -O0)
  fbf_compile_sources(opencv_test_fastbilateral "reference\\.cpp$" -O2)
endif()
fbf_precompile(opencv_test_fastbilateral "<gtest/gtest.h>;<opencv2/imgcodecs.hpp>;<opencv2/imgproc.hpp>"
               "(reference|test_main)\\.cpp$")

# The kernels are private, so their tests link the library's objects.
file(GLOB sources CONFIGURE_DEPENDS test/kernels/*.cpp)
add_executable(kernel_tests ${sources} $<TARGET_OBJECTS:opencv_fastbilateral> ${fbf_kernel_objects})
target_include_directories(kernel_tests PRIVATE include src)
target_compile_definitions(kernel_tests PRIVATE CVAPI_EXPORTS)
target_link_libraries(kernel_tests PRIVATE opencv_core GTest::GTest GTest::Main Threads::Threads)
target_compile_options(kernel_tests PRIVATE $<$<CXX_COMPILER_ID:GNU,Clang>:-O0>)
target_precompile_headers(kernel_tests PRIVATE <gtest/gtest.h> <opencv2/core.hpp>)

enable_testing()
add_test(NAME kernel_tests COMMAND kernel_tests)
add_test(NAME opencv_test_fastbilateral COMMAND opencv_test_fastbilateral)
