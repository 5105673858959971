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

/// A watcher of one net.
struct Seat {
    Watcher* watcher = nullptr;
    std::size_t tag = 0;

    void tell(Level level, Time now) const { watcher->changed(tag, level, now); }
};

/// All the watchers of one net.
struct Audience final : Watcher {
    /// To tell this is to tell them all. It has no watcher if there are none.
    Seat spokesman() {
        return seats.empty() ? Seat{} : seats.size() == 1 ? seats.front() : Seat{this};
    }
    void changed(std::size_t /*tag*/, Level level, Time now) override {
        for (const Seat& seat : seats) seat.tell(level, now);
    }

    std::vector<Seat> seats;
};

} // namespace wirewrap::sim
