# The kernels are private, so their benchmarks link the library's objects.
find_package(benchmark REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS perf/kernels/*.cpp)
add_executable(kernel_benchmarks ${sources} $<TARGET_OBJECTS:opencv_fastbilateral> ${fbf_kernel_objects})
target_include_directories(kernel_benchmarks PRIVATE include src)
target_link_libraries(kernel_benchmarks PRIVATE opencv_core benchmark::benchmark)
