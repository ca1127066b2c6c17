# Stands in for OpenCV's ocv_add_dispatched_file: compiles src/<name>.simd.hpp once for each
# instruction set, and writes the <name>.simd_declarations.hpp that declares the copies.

if(NOT DEFINED FBF_DISPATCH_MODES AND FBF_TARGETS_X86_64)
  set(FBF_DISPATCH_MODES AVX2 AVX512_SKX)
endif()

set(FBF_AVX2_FEATURES SSE3 SSSE3 SSE4_1 SSE4_2 AVX AVX2 FMA3)
set(FBF_AVX512_SKX_FEATURES ${FBF_AVX2_FEATURES} AVX_512F AVX_512CD AVX_512VL AVX_512BW AVX_512DQ AVX512_SKX)
if(MSVC)
  set(FBF_AVX2_FLAGS /arch:AVX2)
  set(FBF_AVX512_SKX_FLAGS /arch:AVX512)
else()
  set(FBF_AVX2_FLAGS -mavx2 -mfma -mf16c)
  set(FBF_AVX512_SKX_FLAGS ${FBF_AVX2_FLAGS} -mavx512f -mavx512cd -mavx512vl -mavx512bw -mavx512dq)
  # As in src/support/dispatch.hpp, whose pragmas come too late for a precompiled header.
  if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION MATCHES "^12\\.")
    list(APPEND FBF_AVX512_SKX_FLAGS -Wno-uninitialized -Wno-maybe-uninitialized)
  endif()
endif()

# Each instruction set is a target of its own, so that it can precompile the intrinsics: they take most
# kernels longer to read than their own code does.
set(fbf_kernel_objects "")
foreach(mode baseline ${FBF_DISPATCH_MODES})
  set(target fbf_kernels_${mode})
  add_library(${target} OBJECT)
  list(APPEND fbf_kernel_objects $<TARGET_OBJECTS:${target}>)
  target_include_directories(${target} PRIVATE include src "${CMAKE_CURRENT_BINARY_DIR}/dispatch")
  target_link_libraries(${target} PRIVATE opencv_core)
  target_compile_definitions(${target} PRIVATE CVAPI_EXPORTS)
  if(mode STREQUAL "baseline")
    target_precompile_headers(${target} PRIVATE <opencv2/core.hpp>)
  else()
    list(TRANSFORM FBF_${mode}_FEATURES REPLACE "(.+)" "CV_\\1=1" OUTPUT_VARIABLE features)
    target_compile_definitions(${target} PRIVATE CV_CPU_DISPATCH_MODE=${mode} ${features})
    target_compile_options(${target} PRIVATE ${FBF_${mode}_FLAGS})
    target_precompile_headers(${target} PRIVATE <immintrin.h> <opencv2/core.hpp> <opencv2/core/hal/intrin.hpp>)
  endif()
endforeach()
if("AVX2" IN_LIST FBF_DISPATCH_MODES)
  target_compile_definitions(fbf_kernels_baseline PRIVATE FBF_DISPATCHES_AVX2)
  target_precompile_headers(fbf_kernels_baseline PRIVATE <opencv2/core/hal/intrin.hpp>)
  fbf_lower_optimisation(fbf_kernels_baseline) # few CPUs run these
endif()

function(fbf_add_dispatched_file name)
  target_sources(fbf_kernels_baseline PRIVATE src/${name}.dispatch.cpp)
  set(stem "${CMAKE_CURRENT_BINARY_DIR}/dispatch/${name}")
  set(declarations "#define CV_CPU_OPTIMIZATION_DECLARATIONS_ONLY\n")
  set(tries "")
  foreach(mode IN LISTS fbf_modes_${name})
    if(NOT mode IN_LIST FBF_DISPATCH_MODES)
      continue()
    endif()
    string(PREPEND tries " FBF_TRY(${mode}, call)")
    set(source "${stem}.${mode}.cpp")
    file(CONFIGURE OUTPUT "${source}" CONTENT "#include \"precomp.hpp\"\n#include \"${name}.simd.hpp\"\n")
    target_sources(fbf_kernels_${mode} PRIVATE "${source}")
    string(APPEND declarations
      "#undef CV_CPU_OPTIMIZATION_NAMESPACE_BEGIN\n"
      "#define CV_CPU_OPTIMIZATION_NAMESPACE_BEGIN namespace opt_${mode} {\n"
      "#include \"${name}.simd.hpp\"\n")
  endforeach()
  string(APPEND declarations
    "#undef CV_CPU_OPTIMIZATION_NAMESPACE_BEGIN\n"
    "#define CV_CPU_OPTIMIZATION_NAMESPACE_BEGIN namespace cpu_baseline {\n"
    "#undef CV_CPU_OPTIMIZATION_DECLARATIONS_ONLY\n"
    "#undef FBF_TRY_MODES\n"
    "#define FBF_TRY_MODES(call)${tries}\n")
  file(CONFIGURE OUTPUT "${stem}.simd_declarations.hpp" CONTENT "${declarations}")
endfunction()

foreach(name IN LISTS fbf_dispatched)
  fbf_add_dispatched_file(${name})
endforeach()
