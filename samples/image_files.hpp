// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_SAMPLES_IMAGE_FILES_HPP
#define OPENCV_FASTBILATERAL_SAMPLES_IMAGE_FILES_HPP

// What the samples share to read and write files without losing or damaging anything.

#include <opencv2/imgcodecs.hpp>

#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <fstream>
#include <random>
#include <stdexcept>
#include <string>
#include <system_error>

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

inline std::runtime_error fileError(const char* action, const std::string& path,
                                    const std::string& cause)
{
    return std::runtime_error(std::string("cannot ") + action + " '" + path + "': " + cause);
}

// By default, keeps the depth and alpha, and turns a JPEG upright.
inline cv::Mat readImage(const std::string& path, int flags = cv::IMREAD_UNCHANGED)
{
    std::ifstream file(path, std::ios::binary);
    if (!file)
        throw fileError("read", path, std::generic_category().message(errno));
    const bool isJpeg = file.get() == 0xFF && file.get() == 0xD8;
    if (isJpeg && flags == cv::IMREAD_UNCHANGED)
        flags = cv::IMREAD_ANYCOLOR;

    const CodecMessages messages;
    cv::Mat image;
    try
    {
        image = cv::imread(path, flags);
    }
    catch (const cv::Exception& error)
    {
        throw fileError("read", path, error.err);
    }
    // Stray bytes between a JPEG's parts are common, and lose nothing.
    if (image.empty() || messages.mention("remature end") || messages.mention("JPEG data: bad") ||
        messages.mention("JPEG data: found marker"))
        throw fileError("read", path, "it is damaged, or not an image");
    return image;
}

// A file that is written under another name, and takes its place only when it is complete.
class OutputFile
{
public:
    explicit OutputFile(const std::string& path)
        : name_(path), target_(std::filesystem::weakly_canonical(std::filesystem::absolute(path)))
    {
        if (std::filesystem::exists(target_) && !std::filesystem::is_regular_file(target_))
            throw fileError("write", name_, "it is not a regular file");
        draft_ = target_.parent_path() / (".draft" + std::to_string(std::random_device()()) +
                                          std::filesystem::path(path).extension().string());
        // Only tried for now, so that a run that is killed leaves nothing behind.
        if (!std::ofstream(draft_))
            throw fileError("write", name_, std::generic_category().message(errno));
        std::filesystem::remove(draft_);
    }

    OutputFile(const OutputFile&) = delete;
    OutputFile& operator=(const OutputFile&) = delete;

    ~OutputFile()
    {
        std::error_code ignored;
        std::filesystem::remove(draft_, ignored);
    }

    std::string draftPath() const { return draft_.string(); }
    bool isAt(const std::string& path) const
    {
        return target_ == std::filesystem::weakly_canonical(std::filesystem::absolute(path));
    }

    // OpenCV would silently convert an image that its format cannot hold, so try it on a small one.
    void checkHolds(int type) const
    {
        const std::vector<uchar> bytes = encoded(cv::Mat(64, 64, type, cv::Scalar(10, 20, 30, 40)));
        const CodecMessages quiet;
        const cv::Mat back = cv::imdecode(bytes, cv::IMREAD_UNCHANGED);
        if (back.empty() || back.depth() != CV_MAT_DEPTH(type))
            throw fileError("write", name_,
                            "its format would lose the depth of " + cv::typeToString(type) +
                                "; use .tif");
        if (back.channels() < CV_MAT_CN(type))
            throw fileError("write", name_,
                            "its format would lose the alpha or colour of " +
                                cv::typeToString(type) + "; use .tif");
    }

    void draft(const cv::Mat& image) const
    {
        const std::vector<uchar> bytes = encoded(image);
        std::ofstream file(draft_, std::ios::binary);
        file.write(reinterpret_cast<const char*>(bytes.data()),
                   static_cast<std::streamsize>(bytes.size()));
        file.close();
        if (!file)
            throw fileError("write", name_, std::generic_category().message(errno));
    }

    void commit() const
    {
        if (std::filesystem::exists(target_))
            std::filesystem::permissions(draft_, std::filesystem::status(target_).permissions());
        std::filesystem::rename(draft_, target_);
    }

private:
    std::vector<uchar> encoded(const cv::Mat& image) const
    {
        std::string extension = draft_.extension().string();
        if (extension.empty() || !cv::haveImageWriter(extension))
            throw fileError("write", name_,
                            "its extension names no image format that OpenCV writes");
        // The default compression of a float TIFF is lossy.
        std::vector<int> options;
        if (image.depth() == CV_32F && cv::toLowerCase(extension).rfind(".tif", 0) == 0)
            options = {cv::IMWRITE_TIFF_COMPRESSION, 1};

        const CodecMessages quiet;
        std::vector<uchar> bytes;
        try
        {
            if (cv::imencode(extension, image, bytes, options))
                return bytes;
        }
        catch (const cv::Exception&)
        {
            bytes.clear();
        }
        throw fileError("write", name_,
                        "its format cannot hold an image of this size and depth (" +
                            cv::typeToString(image.type()) + "); use .tif");
    }

    std::string name_;
    std::filesystem::path target_;
    std::filesystem::path draft_;
};

inline void writeImage(const std::string& path, const cv::Mat& image)
{
    const OutputFile file(path);
    file.checkHolds(image.type());
    file.draft(image);
    file.commit();
}

#endif
