// Where a turning disk is at any time.
#pragma once

#include "media/flux/track.hpp"

namespace wirewrap::testbench {

/// It plays the turns of one track over and over. Most tracks have just one.
class Spindle {
public:
    /// `revolution` is the drive's own, and `speed` is 1 when there is no error. The index first
    /// passes when `first_angle` of a turn has gone by.
    Spindle(Time revolution, double speed, double first_angle);

    /// Goes on with another track's timing and holes, from the angle that the disk has reached.
    void follow(const media::Rotation& rotation, Time now);

    /// Of all the turns together.
    Time period() const { return turns_.back(); }
    /// When the first turn last began.
    Time last_start(Time time) const {
        return time - ((time - start_) % period() + period()) % period();
    }
    std::size_t turn_at(Time time) const;
    /// How much longer things take than on a track that was recorded with this `length`.
    double stretch(Time length) const { return to_seconds(period()) / to_seconds(length); }

    /// The index hole and the sector holes alike: the last up to `time`, and the first after it.
    /// With no holes they are `long_ago` and `never`.
    std::pair<Time, Time> holes_around(Time time) const;

private:
    Time own_period_;
    double speed_;
    Time start_;
    // These are measured from the start of the first turn.
    std::vector<Time> turns_; ///< when each ends
    std::vector<Time> holes_;
};

} // namespace wirewrap::testbench
