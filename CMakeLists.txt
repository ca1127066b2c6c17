include("${CMAKE_CURRENT_LIST_DIR}/cmake/kernels.cmake")

if(NOT DEFINED OPENCV_INITIAL_PASS)
  cmake_minimum_required(VERSION 3.18...3.31)
  project(fastbilateral VERSION 0.3.0 DESCRIPTION "Fast bilateral filtering for OpenCV" LANGUAGES CXX)
  include(cmake/standalone.cmake)
  return()
endif()

# The rest is the build inside OpenCV's tree.
set(the_description "Fast bilateral filtering")
if(CMAKE_CXX_STANDARD LESS 17)
  set(CMAKE_CXX_STANDARD 17)
  set(OPENCV_MODULE_IS_PART_OF_WORLD FALSE) # opencv_world is compiled to the older standard
endif()
if(ENABLE_FAST_MATH)
  set(OPENCV_MODULE_IS_PART_OF_WORLD FALSE) # the module needs flags of its own
endif()

ocv_add_module(fastbilateral opencv_core WRAP java js objc python)
if(NOT OPENCV_MODULE_opencv_fastbilateral_IS_PART_OF_WORLD OR NOT BUILD_opencv_world)
  include("${CMAKE_CURRENT_LIST_DIR}/cmake/msvc.cmake")
  include("${CMAKE_CURRENT_LIST_DIR}/cmake/strict_math.cmake")
endif()
foreach(file IN LISTS fbf_dispatched)
  ocv_add_dispatched_file(${file} ${fbf_modes_${file}})
endforeach()
ocv_glob_module_sources()
ocv_module_include_directories("${CMAKE_CURRENT_LIST_DIR}/src")
ocv_create_module()

# OpenCV's manual would take in every page and script of doc/. It needs only the bibliography, which it
# finds by name.
list(APPEND CMAKE_DOXYGEN_EXCLUDE_LIST "${CMAKE_CURRENT_LIST_DIR}/doc")
list(REMOVE_DUPLICATES CMAKE_DOXYGEN_EXCLUDE_LIST)
set(CMAKE_DOXYGEN_EXCLUDE_LIST "${CMAKE_DOXYGEN_EXCLUDE_LIST}" CACHE INTERNAL "")

# test/kernels/ and perf/kernels/ need the library's private symbols, and are for the standalone build.
file(GLOB fbf_test_files "${CMAKE_CURRENT_LIST_DIR}/test/*pp")
file(GLOB fbf_perf_files "${CMAKE_CURRENT_LIST_DIR}/perf/*pp")
ocv_add_accuracy_tests(FILES Src ${fbf_test_files})
ocv_add_perf_tests(FILES Src ${fbf_perf_files})
ocv_add_samples(opencv_imgproc)

foreach(program opencv_test_fastbilateral opencv_perf_fastbilateral)
  if(TARGET ${program})
    target_compile_definitions(${program} PRIVATE FBF_TEST_DATA_DIR="${CMAKE_CURRENT_LIST_DIR}/samples/data")
    if(HAVE_opencv_ximgproc)
      ocv_target_include_modules_recurse(${program} opencv_ximgproc)
      ocv_target_link_libraries(${program} PRIVATE opencv_ximgproc)
    endif()
  endif()
endforeach()
