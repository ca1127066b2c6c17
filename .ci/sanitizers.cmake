# Included after project() in the sanitizer builds, whose time goes mostly into compiling.

function(fbf_compile_quickly)
  target_compile_options(opencv_fastbilateral PRIVATE -O1)
  target_precompile_headers(opencv_fastbilateral PRIVATE src/precomp.hpp)
  target_precompile_headers(opencv_test_fastbilateral PRIVATE test/test_precomp.hpp)
endfunction()
cmake_language(DEFER CALL fbf_compile_quickly)
