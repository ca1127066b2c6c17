// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_SAMPLES_FILES_NETPBM_HPP
#define OPENCV_FASTBILATERAL_SAMPLES_FILES_NETPBM_HPP

// The header of a PBM, PGM, PPM, PAM or PFM file. OpenCV does not pass on what it says of white.

#include "document.hpp"

#include <algorithm>

struct NetpbmHeader
{
    // Has no kind if the bytes are of another format.
    explicit NetpbmHeader(const Bytes& bytes)
    {
        if (bytes.size() < 2 || bytes[0] != 'P' || !contains("1234567Ff", bytes.substr(1, 1)))
            return;
        kind = bytes[1];
        const Bytes start = bytes.substr(0, 1 << 16);
        const std::string spaces = " \t\r\n\v\f";
        const size_t wordCount = kind == '7' ? SIZE_MAX : kind == '1' || kind == '4' ? 2 : 3;
        std::string word, key;
        size_t at = 2;
        for (size_t words = 0; words < wordCount && word != "ENDHDR" &&
                               (at = start.find_first_not_of(spaces, at)) != Bytes::npos;)
        {
            if (start[at] == '#')
            {
                hasComment = true;
                at = start.find_first_of("\r\n", at);
                continue;
            }
            key = std::exchange(word, start.substr(at, start.find_first_of(spaces + "#", at) - at));
            ++words;
            if (kind == '7' ? key == "MAXVAL" : words == 3)
            {
                white = word;
                whiteAt = at;
            }
            if (key == "TUPLTYPE")
                tupleType += word;
            at += word.size();
        }
        size = std::min(at, start.size());
    }

    bool isText() const { return kind >= '1' && kind <= '3'; }
    bool isFloat() const { return kind == 'F' || kind == 'f'; }

    // Zero where there is none.
    int whiteLevel() const
    {
        return isFloat() ? 0
                         : static_cast<int>(
                               std::clamp(std::strtol(white.c_str(), nullptr, 10), 0L, 65536L));
    }

    char kind = 0;                // the letter after the P
    std::string white, tupleType; // a PFM has a scale in place of white
    size_t whiteAt = 0, size = 0;
    bool hasComment = false;
};

#endif
