// The least drive that can test a controller: one track, which lies under every cylinder.
#pragma once

#include "chips/chip.hpp"
#include "media/flux/flux.hpp"

namespace wirewrap::test {

struct Spindle {
    double speed = 1;
    Time jitter{}; ///< each read pulse is moved by up to this much, either way
};

class TestDrive final : public chips::Chip {
public:
    /// The first index pulse comes this long after power-on.
    static constexpr Time first_index = 1ms;

    static chips::PartType part_type();
    using Chip::Chip;

    media::FluxTrack track;
    Spindle spindle;
    int cylinder = 0;

private:
    void react() override;
    void record();
    Time next_read_pulse();

    /// Track that has passed the head, counted from the index before power-on.
    Time travelled(Time time) const {
        return track.revolution + scaled(time - first_index, spindle.speed);
    }
    Time time_of(Time travel) const {
        return first_index + scaled(travel - track.revolution, 1 / spindle.speed);
    }

    const sim::Port step_ = port("STEP"), inward_ = port("DIRC"), track_0_n_ = port("TR00_n");
    const sim::Port gate_ = port("WG"), write_ = port("WD");
    const sim::Port index_n_ = port("IP_n"), read_n_ = port("RAW_n");
    Time index_at_ = first_index;
    Time read_pulse_at_ = long_ago;
    Time read_up_to_{};
    Time write_began_{};
    std::vector<Time> written_;
};

} // namespace wirewrap::test
