# Finds OpenCV, or builds its core.

set(FBF_BUILD_OPENCV OFF CACHE STRING "Build a static OpenCV core from source: ON, OFF, or AUTO if none is found")
set(FBF_OPENCV_CACHE "" CACHE PATH "Where that source and that core are kept; by default in the build folder")

string(CONCAT fbf_opencv_advice
  "fastbilateral needs the development files of OpenCV 4.5 or later. Install them:\n"
  "  Debian, Ubuntu: apt-get install libopencv-dev\n"
  "  Fedora:         dnf install opencv-devel\n"
  "  macOS:          brew install opencv\n"
  "  Windows:        vcpkg install opencv4\n"
  "or set the environment variable OpenCV_DIR to the folder that holds OpenCVConfig.cmake. "
  "The opencv-python wheel does not contain them.")

# With no list of components, an opencv_world gives a target for each of its modules.
if(NOT FBF_BUILD_OPENCV OR FBF_BUILD_OPENCV STREQUAL "AUTO")
  find_package(OpenCV QUIET)
endif()
if(FBF_BUILD_OPENCV AND NOT TARGET opencv_core AND NOT TARGET opencv_world)
  include(cmake/opencv/core.cmake)
  find_package(OpenCV QUIET)
endif()
if(NOT OpenCV_FOUND OR OpenCV_VERSION VERSION_LESS 4.5)
  message(FATAL_ERROR "${fbf_opencv_advice} With FBF_BUILD_OPENCV=ON, this build makes a core of its own.")
endif()
include(cmake/opencv_modules.cmake)
