// Who is told of a net's changes.
#pragma once

#include "sim/net.hpp"

namespace wirewrap::sim {

/// Is told of a net's changes, in time order. Within one instant the order of nets is arbitrary.
/// The only kernel method that it may call is stop().
class Watcher {
public:
    virtual void changed(std::size_t tag, Level level, Time now) = 0;

protected:
    ~Watcher() = default;
};

/// The watchers of one net.
struct Audience {
    struct Seat {
        Watcher* watcher;
        std::size_t tag;
    };

    void tell(Level level, Time now) const {
        for (const Seat& seat : seats) seat.watcher->changed(seat.tag, level, now);
    }

    std::vector<Seat> seats;
};

} // namespace wirewrap::sim
