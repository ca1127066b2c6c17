# The toolchain for Windows. Nothing is linked, and OpenCV's headers are the same on every system.

set(CMAKE_SYSTEM_NAME Windows)
set(CMAKE_SYSTEM_PROCESSOR AMD64)
set(CMAKE_CXX_COMPILER x86_64-w64-mingw32-g++-posix)
set(CMAKE_CXX_FLAGS_INIT -Wa,-mbig-obj)

if(NOT TARGET opencv_core)
  add_library(opencv_core INTERFACE IMPORTED)
  set_target_properties(opencv_core PROPERTIES INTERFACE_INCLUDE_DIRECTORIES /usr/include/opencv4)
endif()
