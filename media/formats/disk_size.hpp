// Whether a disk is of 8 or 5.25 inches, which no image says outright.
#pragma once

#include "media/disk.hpp"

#include <string>

namespace wirewrap::media {

/// Empty if the disk suits a drive of this speed, and otherwise the words of a warning.
std::string misfit(const Disk& disk, Time drive_revolution);

} // namespace wirewrap::media
