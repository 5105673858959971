#include "media/formats/disk_size.hpp"

namespace wirewrap::media {
namespace {

/// A blank track says nothing about the disk, since it takes the speed of its drive.
bool has_telling_track(const Disk& disk) {
    for (int cylinder = 0; cylinder < disk.cylinders(); ++cylinder)
        for (int head = 0; head < disk.heads(); ++head)
            if (!disk.is_blank(cylinder, head) || disk.rotation(Place::of(cylinder, head)).recorded)
                return true;
    return false;
}

} // namespace

std::string misfit(const Disk& disk, Time drive_revolution) {
    if (!has_telling_track(disk) || disk.revolution() == drive_revolution) return "";
    return drive_revolution == revolution_360_rpm
               ? "this is a 5.25-inch disk, but the drive is an 8-inch one"
               : "this is an 8-inch disk, but the drive is a 5.25-inch one";
}

} // namespace wirewrap::media
