// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_SAMPLES_FILES_CODEC_MESSAGES_HPP
#define OPENCV_FASTBILATERAL_SAMPLES_FILES_CODEC_MESSAGES_HPP

#include <cstdio>
#include <string>

#ifndef _WIN32
#include <unistd.h>
#endif

// Image libraries report damage only on the standard error stream. This collects what they say.
class CodecMessages
{
public:
    CodecMessages(const CodecMessages&) = delete;
    CodecMessages& operator=(const CodecMessages&) = delete;

#ifdef _WIN32
    CodecMessages() = default;
    bool mention(const char*) const
    {
        return false;
    }
#else
    CodecMessages()
    {
        if (file_ != nullptr && original_ >= 0)
            dup2(fileno(file_), STDERR_FILENO);
    }

    ~CodecMessages()
    {
        dup2(original_, STDERR_FILENO);
        close(original_);
        if (file_ != nullptr)
            std::fclose(file_);
    }

    bool mention(const char* words) const
    {
        std::string text(4096, '\0');
        return file_ != nullptr && pread(fileno(file_), text.data(), text.size(), 0) > 0 &&
               text.find(words) != std::string::npos;
    }

private:
    std::FILE* file_ = std::tmpfile();
    int original_ = dup(STDERR_FILENO);
#endif
};

#endif
