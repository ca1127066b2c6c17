# The initial cache (cmake -C) of the small OpenCV that core.cmake and the scripts build. It downloads
# nothing, and its static core needs no other library, so a wheel can carry it.

set(BUILD_LIST fastbilateral,python3,ts CACHE STRING "")
set(CMAKE_BUILD_TYPE Release CACHE STRING "")
set(CMAKE_PROJECT_OpenCV_INCLUDE "${CMAKE_CURRENT_LIST_DIR}/optimisation.cmake" CACHE FILEPATH "")
cmake_host_system_information(RESULT processor QUERY OS_PLATFORM)
if(processor STREQUAL "x86_64")
  set(CPU_DISPATCH "AVX2;AVX512_SKX" CACHE STRING "")
endif()
set(ENABLE_CCACHE OFF CACHE BOOL "") # the build folder is itself kept
set(BUILD_ZLIB ON CACHE BOOL "")
set(PYTHON3_LIMITED_API ON CACHE BOOL "")

foreach(part SHARED_LIBS JAVA opencv_apps)
  set(BUILD_${part} OFF CACHE BOOL "")
endforeach()
foreach(feature
    ADE IPP KLEIDICV UNIFONT                                 # downloads
    CAROTENE EIGEN ITT LAPACK OPENCL VA VA_INTEL             # the core's dependencies
    AVIF JASPER OPENEXR OPENJPEG TIFF WEBP                   # the tests read PNG and JPEG
    IMGCODEC_GIF IMGCODEC_HDR IMGCODEC_PFM IMGCODEC_SUNRASTER
    1394 FFMPEG GSTREAMER GTK OBSENSOR V4L VTK               # video and windows
    FLATBUFFERS HARFBUZZ PROTOBUF)
  set(WITH_${feature} OFF CACHE BOOL "")
endforeach()
