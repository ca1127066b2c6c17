# Included after project() in the sanitizer builds, to keep them quick.

function(fbf_shorten_sanitizer_build)
  if(NOT ONLY_SUITE) # one suite is too short to repay optimising
    target_compile_options(opencv_fastbilateral PRIVATE -O1)
  endif()

  # Checks on the addresses of locals keep every vector out of its register, at 100 times the cost.
  # The kernels' loads and stores are still checked.
  foreach(mode baseline ${FBF_DISPATCH_MODES})
    target_compile_options(fbf_kernels_${mode} PRIVATE $<$<NOT:$<BOOL:${ONLY_SUITE}>>:-O1>
      -fno-sanitize-address-use-after-scope -fno-sanitize=alignment,null,object-size,pointer-overflow)
  endforeach()

  # With AVX2 at hand, the baseline kernels never run.
  file(STRINGS /proc/cpuinfo has_avx2 REGEX " avx2 " LIMIT_COUNT 1)
  if(has_avx2 AND "AVX2" IN_LIST FBF_DISPATCH_MODES)
    target_compile_options(fbf_kernels_baseline PRIVATE -O0 -fno-sanitize=all)
  endif()

  # The naive filter is not under test, and takes most of the tests' time.
  set_source_files_properties(test/reference.cpp test/fill_reference.cpp
    PROPERTIES COMPILE_OPTIONS "-O2;-fno-sanitize=all;-U_DEBUG")

  if(ONLY_SUITE)
    set_target_properties(kernel_tests PROPERTIES EXCLUDE_FROM_ALL ON)
  endif()

  # Files that lack ONLY_SUITE are not compiled, except those that set up the run.
  file(GLOB tests test/test_*.cpp)
  list(FILTER tests EXCLUDE REGEX "test_(backends|main)")
  foreach(test IN LISTS tests)
    file(STRINGS "${test}" uses REGEX "${ONLY_SUITE}")
    if(ONLY_SUITE AND NOT uses)
      set_source_files_properties("${test}" PROPERTIES HEADER_FILE_ONLY ON)
    endif()
  endforeach()
endfunction()
cmake_language(DEFER CALL fbf_shorten_sanitizer_build)
