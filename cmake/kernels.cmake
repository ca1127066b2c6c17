# The vector kernels, each src/<name>.simd.hpp, with the instruction sets that it is compiled for besides
# the baseline. One is chosen at run time.

macro(fbf_kernel name)
  list(APPEND fbf_dispatched ${name})
  set(fbf_modes_${name} ${ARGN})
endmacro()

set(fbf_dispatched "")
fbf_kernel(blur/blur_kernels                  AVX2 AVX512_SKX)
fbf_kernel(engines/disc/disc_kernels          AVX2 AVX512_SKX)
fbf_kernel(engines/fill/fill_kernels          AVX2 AVX512_SKX)
fbf_kernel(engines/grid/kernels/grid_kernels  AVX2 AVX512_SKX)
fbf_kernel(engines/pairs/fixed_kernels        AVX2 AVX512_SKX)
fbf_kernel(engines/pairs/float_kernels        AVX2 AVX512_SKX)
fbf_kernel(engines/subsampled/byte_kernels    AVX2 AVX512_SKX)
fbf_kernel(engines/taps/tap_kernels           AVX2 AVX512_SKX)
fbf_kernel(engines/terms/term_kernels         AVX2 AVX512_SKX)
fbf_kernel(rows/missing_kernels               AVX2 AVX512_SKX)
fbf_kernel(rows/row_kernels                   AVX2)
