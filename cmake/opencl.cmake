# Stands in for what ocv_glob_module_sources does with src/opencl/*.cl: writes the header
# opencl_kernels_fastbilateral.hpp, in which <name>_oclsrc is the text of <name>.cl.

function(fbf_embed_opencl_kernels target)
  file(GLOB kernels CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/src/opencl/*.cl")
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${kernels})
  set(entries "")
  foreach(kernel IN LISTS kernels)
    get_filename_component(name "${kernel}" NAME_WE)
    file(READ "${kernel}" code)
    string(REGEX REPLACE " *//[^\n]*" "" code "${code}") # MSVC limits a literal to 16 kB
    string(MD5 hash "${code}") # keys OpenCV's cache of compiled programs
    string(APPEND entries "inline internal::ProgramEntry ${name}_oclsrc = "
                          "{\"fastbilateral\", \"${name}\", R\"cl(${code})cl\", \"${hash}\", nullptr};\n")
  endforeach()

  set(folder "${CMAKE_CURRENT_BINARY_DIR}/opencl")
  file(CONFIGURE OUTPUT "${folder}/opencl_kernels_fastbilateral.hpp" @ONLY CONTENT [[
#include "opencv2/core/ocl.hpp"
#include "opencv2/core/ocl_genbase.hpp"

// A core without OpenCL still links, and never says to use it.
#define HAVE_OPENCL

namespace cv::ocl::fastbilateral {
@entries@
}
]])
  target_include_directories(${target} PRIVATE "${folder}")
endfunction()
