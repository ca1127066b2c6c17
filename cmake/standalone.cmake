# The build against an installed OpenCV.

string(COMPARE EQUAL "${CMAKE_SOURCE_DIR}" "${PROJECT_SOURCE_DIR}" fbf_top_level)
if(fbf_top_level)
  option(BUILD_SHARED_LIBS "Build a shared library" ON)
  option(BUILD_TESTING "Build the tests, which need GoogleTest" ON)
  if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "The build type" FORCE)
  endif()
  set(CMAKE_RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin")
endif()
option(FBF_BUILD_SAMPLES "Build the fastbilateral command and the other samples" ${fbf_top_level})
option(FBF_BUILD_BENCHMARKS "Build the benchmarks of the kernels, which need Google Benchmark" OFF)
option(FBF_INSTALL "Install the library, its CMake package and its pkg-config file" ${fbf_top_level})

# CMAKE_SYSTEM_PROCESSOR names the host under Visual Studio's -A, and one half of a universal Mac build.
include(CheckCXXSourceCompiles)
check_cxx_source_compiles([[
#if !(defined(__x86_64__) || defined(_M_X64)) || defined(_M_ARM64EC)
#error
#endif
int main() {}
]] FBF_TARGETS_X86_64)

if(NOT TARGET opencv_core)
  include(cmake/find_opencv.cmake)
endif()

set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
if(NOT MSVC)
  add_compile_options(-Wall -Wextra -Wshadow)
endif()
include(cmake/msvc.cmake)
include(cmake/strict_math.cmake)

include(GNUInstallDirs)
include(cmake/quick_build.cmake)
include(cmake/library.cmake)
if(FBF_BUILD_SAMPLES)
  include(cmake/samples.cmake)
endif()
if(fbf_top_level AND BUILD_TESTING)
  include(cmake/tests.cmake)
endif()
if(FBF_BUILD_BENCHMARKS)
  include(cmake/benchmarks.cmake)
endif()
if(FBF_INSTALL)
  include(cmake/install.cmake)
endif()
if(fbf_top_level AND SKBUILD)
  include(cmake/python.cmake)
endif()
