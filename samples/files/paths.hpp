// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_SAMPLES_FILES_PATHS_HPP
#define OPENCV_FASTBILATERAL_SAMPLES_FILES_PATHS_HPP

// Between a path and the name that fopen takes. With utf8.manifest that is UTF-8 on Windows too, but
// MinGW's paths would take each byte of it for a letter.

#include <filesystem>
#include <string>

inline std::filesystem::path pathOf(const std::string& name)
{
#ifdef __MINGW32__
    return std::filesystem::u8path(name);
#else
    return name;
#endif
}

inline std::string nameOf(const std::filesystem::path& path)
{
#ifdef __MINGW32__
    const auto name = path.u8string();
    return {name.begin(), name.end()};
#else
    return path.string();
#endif
}

#endif
