// A fixture that takes disks to and from files in a scratch folder.
#pragma once

#include "media/disk_file.hpp"
#include "tests/environment.hpp"
#include "tests/media/samples.hpp"

namespace wirewrap::media {

struct Files {
    Disk load(const std::string& name, const std::string& bytes, const std::string& format = "") {
        return load_disk({scratch.write(name, bytes), format}, warnings);
    }

    /// As a new file, whatever had that name.
    std::string save(const Disk& disk, const std::string& name, const std::string& format = "") {
        std::filesystem::remove(scratch / name);
        save_disk(disk, {scratch / name, format}, warnings);
        return test::contents(scratch / name);
    }

    test::Scratch scratch;
    Warnings warnings;
};

} // namespace wirewrap::media
