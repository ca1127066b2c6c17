# GCC on Windows spills wide vectors with aligned moves, to a stack that it cannot align.
if(MINGW AND CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  include(CheckCXXCompilerFlag)
  check_cxx_compiler_flag(-Wa,-muse-unaligned-vector-move FBF_HAVE_UNALIGNED_MOVES)
  if(FBF_HAVE_UNALIGNED_MOVES)
    add_compile_options(-Wa,-muse-unaligned-vector-move)
  endif()
endif()

include(cmake/dispatch.cmake)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS src/*.cpp)
list(FILTER sources EXCLUDE REGEX "\\.dispatch\\.cpp$")
add_library(opencv_fastbilateral ${sources} ${fbf_kernel_objects})
target_include_directories(opencv_fastbilateral
  PUBLIC "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>"
         "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>"
  PRIVATE src)
target_link_libraries(opencv_fastbilateral PUBLIC opencv_core)
target_compile_definitions(opencv_fastbilateral PRIVATE CVAPI_EXPORTS) # turns CV_EXPORTS on
set_target_properties(opencv_fastbilateral PROPERTIES
  VERSION ${PROJECT_VERSION}
  SOVERSION 0.1 # the oldest release whose programs run on this library
  DEFINE_SYMBOL "" # so that ccache serves a static build with the objects of a shared one
  INSTALL_RPATH_USE_LINK_PATH ON)

# Hidden visibility leaves the standard library's template instances exported.
if(BUILD_SHARED_LIBS AND CMAKE_SYSTEM_NAME MATCHES "Linux|BSD")
  target_link_options(opencv_fastbilateral PRIVATE "LINKER:--version-script=${CMAKE_CURRENT_LIST_DIR}/exports.map")
  set_target_properties(opencv_fastbilateral PROPERTIES LINK_DEPENDS "${CMAKE_CURRENT_LIST_DIR}/exports.map")
endif()

# The files share most of their headers and templates, so they are compiled in a few groups.
if(NOT DEFINED CMAKE_UNITY_BUILD)
  set_target_properties(opencv_fastbilateral PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
  foreach(source IN LISTS sources)
    file(RELATIVE_PATH name "${PROJECT_SOURCE_DIR}/src" "${source}")
    string(REGEX MATCH "^(engines|device)" folder "${name}")
    set_source_files_properties("${source}" PROPERTIES UNITY_GROUP src${folder})
  endforeach()
endif()

include(cmake/opencl.cmake)
fbf_embed_opencl_kernels(opencv_fastbilateral)

# Most files take longer to read these than to compile. None is ours, so ccache serves any checkout.
target_precompile_headers(opencv_fastbilateral PRIVATE <opencv2/core.hpp> <functional> <optional>)
