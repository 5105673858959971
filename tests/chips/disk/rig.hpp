// A WD1797 with its support parts and a drive, wired as on a 5.25-inch board, and a host to work
// it.
#pragma once

#include "media/codecs/track_coding.hpp"
#include "tests/bench.hpp"
#include "tests/chips/disk/test_drive.hpp"

namespace wirewrap::test {

using media::Encoding;

inline constexpr std::array both_densities{Encoding::ibm_fm, Encoding::ibm_mfm};

/// In double density; a turn of single density is twice as long. Tests need no more track than
/// this.
inline constexpr Time short_turn = 32ms;

/// Sectors 1 to 3 of 128 random bytes each, on cylinder 0 and side 0.
media::SectorTrack sample_track(Encoding encoding);
Bytes random_bytes(std::size_t count, std::uint64_t seed);

struct RigOptions {
    Spindle spindle = {};
    int cylinder = 0;
    chips::Corner corner = chips::Corner::typ;
    bool divided_clock = false; ///< CLK comes from a flip-flop, and so is not a steady clock
};

/// The controller is the bench's first part. A rig begins after its reset and a Force Interrupt.
class Rig : public Bench {
public:
    enum Register { command_register, track_register, sector_register, data_register };

    Rig(KernelKind kind, const media::SectorTrack& track, const RigOptions& options = {});
    Rig(KernelKind kind, Encoding encoding, media::FluxTrack flux, const RigOptions& options = {});

    TestDrive& disk() { return *drive_; }
    std::vector<media::Sector> sectors() { return decode_track(drive_->track).sectors; }
    /// Scales a time from double density to the rig's.
    Time in_density(Time time) const { return encoding_ == Encoding::ibm_fm ? 2 * time : time; }

    std::uint8_t get(Register from);
    void put(Register to, std::uint8_t byte);
    std::uint8_t status() { return get(command_register); }
    void command(std::uint8_t byte) { put(command_register, byte); }

    /// Waits for DRQ or INTRQ, and is true for DRQ. Throws if neither comes.
    bool await_request();

    // Each of these runs a command to its interrupt, answering DRQ after `latency`.
    /// Returns the status without its index bit.
    std::uint8_t position(std::uint8_t type_1_command);
    Bytes read(std::uint8_t read_command, Time latency = {});
    /// Repeats the last byte as needed, and returns how many were taken.
    std::size_t write(std::uint8_t write_command, const Bytes& bytes, Time latency = {});

    /// When a recorded net went to this level.
    std::vector<Time> edges(std::string_view name, Level to = Level::high);

private:
    struct Stopper final : sim::Watcher {
        void changed(std::size_t /*tag*/, Level level, Time /*now*/) override {
            if (level == Level::high) kernel->stop();
        }
        sim::Kernel* kernel = nullptr;
    };

    void assemble(const RigOptions& options);

    Encoding encoding_;
    TestDrive* drive_ = nullptr;
};

} // namespace wirewrap::test
