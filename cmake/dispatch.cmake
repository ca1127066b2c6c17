# Stands in for OpenCV's ocv_add_dispatched_file: compiles src/<name>.simd.hpp once for each
# instruction set, and writes the <name>.simd_declarations.hpp that declares the copies.

if(NOT DEFINED FBF_DISPATCH_MODES AND CMAKE_SYSTEM_PROCESSOR MATCHES "^(x86_64|amd64|AMD64)$"
   AND NOT CMAKE_OSX_ARCHITECTURES MATCHES "arm")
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
endif()

function(fbf_add_dispatched_file target name)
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
    list(TRANSFORM FBF_${mode}_FEATURES REPLACE "(.+)" "CV_\\1=1" OUTPUT_VARIABLE features)
    set_source_files_properties("${source}" PROPERTIES
      COMPILE_OPTIONS "${FBF_${mode}_FLAGS}"
      COMPILE_DEFINITIONS "CV_CPU_DISPATCH_MODE=${mode};${features}"
      SKIP_UNITY_BUILD_INCLUSION ON)
    target_sources(${target} PRIVATE "${source}")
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
  target_include_directories(${target} PRIVATE "${CMAKE_CURRENT_BINARY_DIR}/dispatch")
endfunction()
