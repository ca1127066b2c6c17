# The toolchain for macOS on arm64. FBF_ZIG_TOOLS has a script for each of zig's tools.

set(CMAKE_SYSTEM_NAME Darwin)
set(CMAKE_SYSTEM_PROCESSOR arm64)
set(CMAKE_C_COMPILER "$ENV{FBF_ZIG_TOOLS}/cc")
set(CMAKE_CXX_COMPILER "$ENV{FBF_ZIG_TOOLS}/c++")
set(CMAKE_AR "$ENV{FBF_ZIG_TOOLS}/ar" CACHE FILEPATH "")
set(CMAKE_RANLIB "$ENV{FBF_ZIG_TOOLS}/ranlib" CACHE FILEPATH "")
set(CMAKE_INSTALL_NAME_TOOL true CACHE FILEPATH "") # no shared library is installed
set(CMAKE_DISABLE_PRECOMPILE_HEADERS ON) # zig's cache does not keep them
