# The toolchain for FBF_ARM_TRIPLET, against Debian's packages unpacked in FBF_ARM_ROOT. Their OpenCVConfig.cmake
# would want every module, so the few that the tests need are declared here.

set(CMAKE_SYSTEM_NAME Linux)
set(CMAKE_SYSTEM_PROCESSOR AMD64) # as wrong as under Visual Studio's -A ARM64: the build must not trust it
set(CMAKE_CXX_COMPILER $ENV{FBF_ARM_TRIPLET}-g++)
set(root "$ENV{FBF_ARM_ROOT}")
set(CMAKE_FIND_ROOT_PATH "${root}")
set(CMAKE_FIND_ROOT_PATH_MODE_LIBRARY ONLY)
set(CMAKE_FIND_ROOT_PATH_MODE_INCLUDE ONLY)
set(CMAKE_FIND_ROOT_PATH_MODE_PACKAGE ONLY)
set(CMAKE_EXE_LINKER_FLAGS_INIT -Wl,--allow-shlib-undefined)

foreach(module opencv_core opencv_imgproc opencv_imgcodecs)
  if(NOT TARGET ${module})
    add_library(${module} UNKNOWN IMPORTED)
    set_target_properties(${module} PROPERTIES
      IMPORTED_LOCATION "${root}/usr/lib/$ENV{FBF_ARM_TRIPLET}/lib${module}.so"
      INTERFACE_INCLUDE_DIRECTORIES "${root}/usr/include/opencv4")
  endif()
endforeach()
