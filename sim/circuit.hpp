// Parts and the nets between them, before a kernel runs them.
#pragma once

#include "sim/fights.hpp"

#include <memory>

namespace wirewrap::sim {

class Kernel;
class RingMonitor;

/// A whole part, or a section of one as Part::section_of() gives it.
struct Piece {
    Part* part;
    Pins pins = all_pins;

    bool operator==(const Piece&) const = default;
};

/// Before time begins, outputs move at once and nothing needs scheduling.
class NoScheduler final : public Scheduler {
    void drive(Runtime& part, Pins outputs, Pins low, Delay /*delay*/) override {
        part.aim(outputs, low);
    }
    void release(Runtime& part, Pins outputs, Delay /*delay*/) override { part.aim_off(outputs); }
    void stop() override {}
};

class Circuit {
public:
    Circuit();
    Circuit(const Circuit&) = delete;
    Circuit& operator=(const Circuit&) = delete;
    ~Circuit();

    template <typename P>
    P& add(std::unique_ptr<P> part) {
        P& added = *part;
        adopt(std::move(part));
        return added;
    }
    NetId add_net(std::string name);

    /// Moves a pin from the net that it was on. At first each has one of its own.
    void connect(Terminal pin, NetId net);
    /// Gives a pin a net of its own again.
    NetId lift(Terminal pin);
    /// Joins two nets into the first. Both ids stay valid. Throws InputError if that shorts a
    /// supply.
    void join(NetId kept, NetId merged);
    /// Disconnects all of a part's outputs. Its inputs still load their nets.
    void kill(const Part& part);

    /// The id under which a net is known after joins.
    NetId canonical(NetId id) const;
    NetId net_of(Terminal pin) const;
    Net& net(NetId id) { return nets_[canonical(id)]; }
    const Net& net(NetId id) const { return nets_[canonical(id)]; }
    /// All nets by id. One that was merged into another has no pins.
    std::vector<Net>& nets() { return nets_; }
    std::size_t net_count() const { return nets_.size(); }
    const std::vector<std::unique_ptr<Part>>& parts() const { return parts_; }

    /// Has the parts also note checks that pass by less than `horizon`. It changes no waveform, but
    /// costs speed. Call it before a kernel is made. The fast kernel may leave out the periods and
    /// widths of steady clocks.
    void measure_slacks(Time horizon);

    /// Call this and look_for_ringing() after the last change to the wiring, and before a kernel is
    /// made.
    void waive(Part& part, std::vector<Waiver> waivers);
    /// Makes it a violation for a loop of gates to race, or to oscillate because its delays tie.
    void look_for_ringing();
    /// The level that a combinational part's output takes for these inputs. Only before power-on.
    static Level response(Terminal output, Pins inputs);

    /// For a kernel: brings all outputs to their power-on levels, in no time and with no edges.
    void power_on();
    void attach_monitors(Kernel& kernel);
    Fights& fights() { return *fights_; }

    /// Everything up to `now`, earliest first.
    std::vector<Violation> violations(Time now) const;
    /// The slack of every check that was violated, gauged or within the horizon; tightest first.
    std::vector<Slack> slacks() const;

private:
    void adopt(std::unique_ptr<Part> part);
    void publish_initial(Net& net);
    bool settle(Runtime& part);

    std::vector<std::unique_ptr<Part>> parts_;
    std::vector<std::vector<NetId>> pin_nets_; ///< by part, then pin
    std::vector<Net> nets_;
    std::vector<NetId> merged_into_;
    std::vector<std::unique_ptr<Waivers>> waivers_;
    std::vector<std::unique_ptr<RingMonitor>> rings_;
    std::optional<Fights> fights_; ///< from power-on
};

} // namespace wirewrap::sim
