// How the fast kernel takes a circuit over: its gangs and its steady clocks.
#include "sim/fast/fast_kernel.hpp"

#include "sim/fast/gangs.hpp"
#include "sim/systemc.hpp"

#include <algorithm>

namespace wirewrap::sim {

FastKernel::FastKernel(Circuit& circuit, KernelKind kind)
    : Kernel(circuit), nets_(circuit.nets()), reviews_(nets_.size()), clock_of_(nets_.size()) {
    for (Net& net : nets_) net.name.clear(); // they are copied for each layout
    if (kind == KernelKind::checking) {
        checker_ = std::make_unique<HintChecker>(running_, engine_);
        engine_.observers.push_back(checker_.get());
    } else {
        // Narrow buckets are safe for any circuit, until fit_wheel() knows its event rate.
        engine_.wheel.resize(14);
    }
    for (Part* part : form_gangs(circuit, nets_)) {
        const std::size_t pins = part->pinout().pins().size();
        running_.push_back({part, pins < 64 ? (Pins{1} << pins) - 1 : all_pins});
        engine_.add_part(part->runtime());
        engine_.nudge(part->runtime(), Time::zero());
    }
    for (const Piece& piece : running_) {
        for (const GeneratedClock& clock : piece.part->runtime().clocks_out)
            add_clock(*piece.part, clock, origin_for(*piece.part, clock.wave));
    }
    lay_out({});
    on_event(due_, [this] { advance(); });
    disturbed();
}

/// Oscillators keep the same time if one's period is a multiple of the other's.
Activity::Origin FastKernel::origin_for(const Part& oscillator, const Wave& wave) const {
    for (const Clock& other : clocks_) {
        const Time mine = wave.shortest_period();
        const Time theirs = other.wave.shortest_period();
        if (other.part == &oscillator.runtime() ||
            (wave.has_whole_period() && other.wave.has_whole_period() &&
             std::max(mine, theirs) % std::min(mine, theirs) == Time::zero()))
            return other.origin;
    }
    return &oscillator.runtime();
}

/// Takes off the clock's net the readers that can do without its events.
void FastKernel::add_clock(Part& part, const GeneratedClock& generated, Activity::Origin origin) {
    const Terminal output{&part, generated.pin};
    const Event event{
        .pins = output.mask(), .part = &part.runtime(), .kind = Event::Kind::edge_out};
    Clock& clock =
        clocks_.emplace_back(Clock{{event, generated.wave}, circuit_.net_of(output), origin});
    Net& net = nets_[clock.net];
    if (net.rail || std::ranges::count(net.drivers, output) == 0) return;

    if (net.drivers.size() == 1) {
        clock_of_[clock.net] = &clock;
        std::erase_if(net.readers, [&](Terminal reader) {
            if (reader.part->lanes() != 0) return false; // it may be a gang, which is in no circuit
            return passes_on(reader, clock) || follow_on_demand(reader, clock.wave);
        });
    }
    if (net.drivers.size() > 1 || !net.readers.empty()) engine_.start_clock(clock);
}

bool FastKernel::passes_on(Terminal reader, const Clock& clock) {
    const PassedClocks passed = offer_clock(reader, clock.wave);
    for (Pins rest = passed.feedback; rest != 0; rest &= rest - 1) {
        const Terminal input{reader.part, static_cast<std::size_t>(std::countr_zero(rest))};
        std::erase(nets_[circuit_.net_of(input)].readers, input);
    }
    for (const GeneratedClock& made : passed.outputs) add_clock(*reader.part, made, clock.origin);
    return !passed.outputs.empty() && !passed.also_ticks;
}

bool FastKernel::follow_on_demand(Terminal reader, const Wave& wave) {
    std::vector<ClockInput*> clocks = reader.part->runtime().clocks_in;
    std::erase_if(clocks, [&](const ClockInput* clock) { return clock->pin() != reader.mask(); });
    // The first edge after a change has the least slack, so the horizon needs no later ones.
    const Time horizon = reader.part->runtime().slack_horizon;
    const auto can_follow = [&](ClockInput* clock) {
        clock->widen_checks(-horizon);
        const bool can = clock->can_follow(wave);
        clock->widen_checks(horizon);
        return can;
    };
    if (clocks.empty() || !std::ranges::all_of(clocks, can_follow)) return false;
    auto breaches = ClockBreach::of(reader, wave);
    if (!breaches) return false;
    for (std::unique_ptr<ClockBreach>& breach : *breaches)
        engine_.add_part(breaches_.emplace_back(std::move(breach))->runtime());
    for (ClockInput* clock : clocks) clock->follow(wave);
    return true;
}

PassedClocks FastKernel::offer_clock(Terminal reader, const Wave& wave) const {
    Part& part = *reader.part;
    ClockOffer offer{reader.pin, wave, 0, {}};
    for (std::size_t pin = 0; pin < part.pinout().pins().size(); ++pin) {
        const Net& net = nets_[circuit_.net_of({&part, pin})];
        const bool tied = net.rail || net.drivers.empty();
        if (tied) offer.tied |= Pins{1} << pin;
        const bool own = !tied && net.drivers.size() == 1 && net.drivers[0].part == &part;
        offer.fed_by.push_back(own ? net.drivers[0].mask() : 0);
    }
    return part.pass_clock(offer);
}

} // namespace wirewrap::sim
