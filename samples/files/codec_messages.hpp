// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_SAMPLES_FILES_CODEC_MESSAGES_HPP
#define OPENCV_FASTBILATERAL_SAMPLES_FILES_CODEC_MESSAGES_HPP

#include <opencv2/core/utility.hpp>

#include <cstdio>
#include <string>

#ifdef _WIN32
#include <io.h>
#else
#include <unistd.h>
#endif

// Image libraries report damage only on the standard error stream. This collects what they say.
class CodecMessages
{
public:
    CodecMessages(const CodecMessages&) = delete;
    CodecMessages& operator=(const CodecMessages&) = delete;

    CodecMessages()
    {
        if (file_ != nullptr && original_ >= 0)
            dup2(fileno(file_), kErrors);
    }

    ~CodecMessages()
    {
        std::fflush(stderr);
        dup2(original_, kErrors);
        close(original_);
        if (file_ != nullptr)
            std::fclose(file_);
    }

    bool mention(const char* words) const
    {
        if (file_ == nullptr)
            return false;
        std::fflush(stderr); // Windows buffers it, unless it is a console
        std::string text(4096, '\0');
        const bool isRead = std::fseek(file_, 0, SEEK_SET) == 0 &&
                            std::fread(text.data(), 1, text.size(), file_) > 0;
        std::fseek(file_, 0, SEEK_END);
        return isRead && text.find(words) != std::string::npos;
    }

private:
    static constexpr int kErrors = 2;

    static std::FILE* temporaryFile()
    {
#ifdef _WIN32
        // Its tmpfile may need to write to the root of the drive. D deletes the file once it is closed.
        return std::fopen(cv::tempfile().c_str(), "w+bD");
#else
        return std::tmpfile();
#endif
    }

    std::FILE* file_ = temporaryFile();
    int original_ = dup(kErrors);
};

#endif
