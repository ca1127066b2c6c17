# The toolchain for WebAssembly with SIMD, from Debian's emscripten. Programs run under node.

include(/usr/share/emscripten/cmake/Modules/Platform/Emscripten.cmake)
set(CMAKE_C_FLAGS_INIT -msimd128)
set(CMAKE_CXX_FLAGS_INIT "-msimd128 -fexceptions")
# This emscripten would hand a separate module to node's fetch, which takes no file.
set(CMAKE_EXE_LINKER_FLAGS_INIT "-sSINGLE_FILE -sNODERAWFS -sALLOW_MEMORY_GROWTH -sMAXIMUM_MEMORY=2GB -sEXIT_RUNTIME")
set(CMAKE_TRY_COMPILE_TARGET_TYPE STATIC_LIBRARY) # a link takes seconds
