// This file is part of OpenCV project.
// It is subject to the license terms in the LICENSE file found in the top-level directory
// of this distribution and at http://opencv.org/license.html.

#ifndef OPENCV_FASTBILATERAL_SAMPLES_FILES_OUTPUT_FILE_HPP
#define OPENCV_FASTBILATERAL_SAMPLES_FILES_OUTPUT_FILE_HPP

#include "document.hpp"
#include "paths.hpp"

#include <array>
#include <atomic>
#include <cerrno>
#include <csignal>
#include <filesystem>
#include <fstream>
#include <random>
#include <system_error>

#ifndef _WIN32
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>
#endif
#ifdef __linux__
#include <sys/xattr.h>
#endif

inline std::runtime_error systemError()
{
    return std::runtime_error(std::generic_category().message(errno));
}

// A file that is written under another name, and takes its place only when it is complete.
class OutputFile
{
public:
    explicit OutputFile(const std::string& path) : name_(path), target_(resolved(path))
    {
        if (std::filesystem::exists(target_) && !std::filesystem::is_regular_file(target_))
            throw fileError("write", name_, "it is not a regular file");
#ifndef _WIN32
        // Renaming would replace a read-only file without asking.
        if (std::filesystem::exists(target_) && access(target_.c_str(), W_OK) != 0)
            throw fileError("write", name_, systemError().what());
#endif
        draft_ = nameOf(target_.parent_path() /
                        pathOf(".draft" + std::to_string(std::random_device()()) +
                               nameOf(pathOf(path).extension())));
        // Only tried for now, so that a run that is killed leaves nothing behind.
        if (!std::ofstream(draft_))
            throw fileError("write", name_, systemError().what());
        std::remove(draft_.c_str());
        handleSignals();
        replaceDraft(nullptr, draft_.c_str());
    }

    OutputFile(const OutputFile&) = delete;
    OutputFile& operator=(const OutputFile&) = delete;

    ~OutputFile()
    {
        std::remove(draft_.c_str());
        replaceDraft(draft_.c_str(), nullptr);
    }

    const std::string& name() const
    {
        return name_;
    }
    bool isAt(const std::string& path) const
    {
        return target_ == resolved(path);
    }

    // Creates the draft, for a library to fill. That of a private file is private from the start.
    std::string draftPath() const
    {
        if (!std::ofstream(draft_, std::ios::app))
            throw systemError();
        std::error_code unsupported;
        if (std::filesystem::exists(target_))
            std::filesystem::permissions(pathOf(draft_),
                                         std::filesystem::perms::owner_read |
                                             std::filesystem::perms::owner_write,
                                         unsupported);
        return draft_;
    }

    void draft(const Bytes& bytes) const
    {
        std::ofstream file(draftPath(), std::ios::binary);
        file.write(bytes.data(), static_cast<std::streamsize>(bytes.size()));
        file.close();
        if (!file)
            throw systemError();
    }

    void commit() const
    {
        flushToDisk();
        std::error_code error;
        if (std::filesystem::exists(target_))
        {
            copyOwnerAndAttributes();
            std::filesystem::permissions(pathOf(draft_),
                                         std::filesystem::status(target_).permissions(), error);
        }
        std::filesystem::rename(pathOf(draft_), target_, error);
        if (error)
            throw fileError("write", name_, error.message());
    }

private:
    // Follows links, even to a file that does not exist yet.
    static std::filesystem::path resolved(const std::string& name)
    {
        std::filesystem::path path = std::filesystem::absolute(pathOf(name));
        for (int links = 0; links < 40 && std::filesystem::is_symlink(path); ++links)
            path = path.parent_path() / std::filesystem::read_symlink(path);
        return std::filesystem::weakly_canonical(path);
    }

    static void replaceDraft(const char* from, const char* to)
    {
        for (std::atomic<const char*>& draft : drafts_)
            if (const char* expected = from; draft.compare_exchange_strong(expected, to))
                return;
    }

    static void handleSignals()
    {
#ifndef _WIN32
        const auto removeDrafts = [](int number) {
            for (const std::atomic<const char*>& draft : drafts_)
                if (const char* path = draft.load())
                    unlink(path);
            std::signal(number, SIG_DFL);
            std::raise(number);
        };
        for (const int number : {SIGINT, SIGTERM, SIGHUP, SIGPIPE})
            if (std::signal(number, removeDrafts) == SIG_IGN)
                std::signal(number, SIG_IGN);
        // A limit on the size of files then fails the write, as a full disk does.
        std::signal(SIGXFSZ, SIG_IGN);
#endif
    }

    // Some file systems report a full disk only now.
    void flushToDisk() const
    {
#ifndef _WIN32
        const int file = open(draft_.c_str(), O_RDONLY);
        const int error = file < 0 || fsync(file) != 0 ? errno : 0;
        close(file);
        if (error != 0 && error != EINVAL)
            throw fileError("write", name_, std::generic_category().message(error));
#endif
    }

    // As far as this user may. The attributes include access control lists.
    void copyOwnerAndAttributes() const
    {
#ifndef _WIN32
        struct stat old = {};
        if (stat(target_.c_str(), &old) == 0 && chown(draft_.c_str(), -1, old.st_gid) == 0)
            std::ignore = chown(draft_.c_str(), old.st_uid, -1);
#endif
#ifdef __linux__
        std::vector<char> names(1 << 16), value(1 << 16);
        const ssize_t end = listxattr(target_.c_str(), names.data(), names.size());
        for (const char* name = names.data(); name - names.data() < end; name += strlen(name) + 1)
            if (const ssize_t size = getxattr(target_.c_str(), name, value.data(), value.size());
                size >= 0)
                setxattr(draft_.c_str(), name, value.data(), size, 0);
#endif
    }

    static inline std::array<std::atomic<const char*>, 4> drafts_ = {};
    std::string name_;
    std::filesystem::path target_;
    std::string draft_;
};

#endif
