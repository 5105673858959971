// A short sample of what a circuit is doing, from which its islands are chosen.
#pragma once

#include "sim/circuit.hpp"
#include "sim/fast/engine.hpp"

#include <unordered_map>

namespace wirewrap::sim {

class Activity final : public Engine::Observer {
public:
    /// The circuit's state is noted at this many instants.
    static constexpr std::size_t snapshots = 512;

    /// What an event's time follows from: an oscillator, or a part's own timer.
    using Origin = const void*;
    /// Counts events, and how many have the origin that most do.
    struct Votes {
        std::vector<std::pair<Origin, unsigned>> tallies;
        unsigned all = 0;

        void add(Origin origin);
        unsigned of(Origin origin) const;
        Origin winner() const;
    };

    struct Clock {
        NetId net;
        const Wave* wave;
        Origin origin;
        bool is_alone; ///< nothing else drives its net
    };
    /// A section of a part that could be on an island.
    struct Cell {
        Piece piece;
        std::vector<NetId> inputs = {}; ///< those that can change
        std::vector<NetId> outputs = {};
        std::vector<const Clock*> followed = {};
        double moves = 0; ///< events on its outputs
        unsigned ticks = 0;
        unsigned deliveries = 0; ///< instants in which an input changed
        Votes reactions = {};
        /// A hash of what it remembers, at each snapshot. Empty for one of several sections.
        std::vector<std::uint32_t> memories = {};
    };
    struct NetUse {
        Votes changes;
        double share = 0;     ///< of events, where one moves several nets
        NetId bus = 0;        ///< the first net on the same port of its driver
        bool is_wide = false; ///< it is one of several that a port drives
        /// It is wide, and comes from a part that is no candidate, perhaps through buffers.
        bool is_data = false;
        std::vector<std::uint16_t> flipped_at; ///< snapshots in which it is not as it began
        std::vector<std::size_t> readers;      ///< cells
        std::optional<std::size_t> driver;     ///< a cell that alone drives it
        bool has_other_readers = false;
        const Clock* clock = nullptr;
    };

    Activity(std::span<const Net> nets, std::span<const Piece> candidates,
             std::vector<Clock> clocks);

    bool is_complete() const { return taken_ == snapshots; }
    Time length() const { return last_ - first_; }

    std::vector<Cell> cells;
    std::vector<NetUse> uses; ///< by net
    unsigned events = 0;

private:
    /// Any running part, or a candidate's section.
    struct Actor {
        Origin origin = nullptr;
        Time delivered_at = long_ago;
        Time reacted_at = long_ago;
    };
    struct Pin {
        NetId net = no_net;
        std::size_t actor = 0;
    };
    struct Input {
        const Runtime* part;
        Pins pin;
        std::size_t actor;
        bool sets_time; ///< it is a clock, or its section has none
    };
    static constexpr NetId no_net = ~NetId{0};

    bool before_instant(Engine& engine, const Event& first) override;
    std::vector<Pin>& pins_of(const Part& part);
    void add_net(NetId id, const Net& net);
    const Clock& clock_with(const Wave* wave) const;
    void note_event(const Event& event);
    void note_move(const Pin& pin, Origin origin, bool flips, double share, Time now);
    void react(std::size_t actor, Origin origin, Time now, bool sets_time = true);
    void take_snapshot(Time now);
    void sum_up();

    std::vector<Clock> clocks_;
    std::unordered_map<const Runtime*, std::vector<Pin>> pins_;
    std::vector<Actor> actors_;              ///< the cells come first
    std::vector<std::vector<Input>> inputs_; ///< by net
    std::vector<std::uint8_t> flipped_;      ///< by net, since the sample began
    std::vector<NetId> moved_;               ///< those of the cells' nets that have changed
    std::vector<std::size_t> stirred_;       ///< cells that have reacted since the last snapshot
    std::size_t instants_ = 0;
    std::size_t taken_ = 0;
    Time first_ = never;
    Time last_{};
};

} // namespace wirewrap::sim
