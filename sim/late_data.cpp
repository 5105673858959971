#include "sim/late_data.hpp"

#include <map>

namespace wirewrap::sim {
namespace {

/// Assumed. A memory that is shared, as with a display, may start on its next address just before
/// the reader's edge, and its old data then still serves.
constexpr Time handover = 50ns;

} // namespace

LateData::LateData(const Circuit& circuit, const std::vector<Source>& sources) {
    std::map<Runtime*, Tap*> taps;
    for (const Source& source : sources) {
        const Output output = output_of(circuit, source.output);
        Route& route = routes_.emplace_back(
            Route{output, source.output.part, circuit.net_of(source.output), source.is_memory, {}});
        for (const Terminal buffer : source.buffers)
            route.buffers.push_back(output_of(circuit, buffer));

        Tap*& tap = taps[output.part];
        if (tap == nullptr)
            output.part->scheduler = tap =
                &taps_.emplace_back(*this, *output.part, source.is_memory);
        tap->pins |= output.pin;
        output.part->intercepted |= output.pin;
        output.part->reroute();
    }
}

LateData::Output LateData::output_of(const Circuit& circuit, Terminal terminal) {
    Runtime& own = terminal.part->runtime();
    if (!own.is_in_gang) return {&own, terminal.mask()};
    const auto lane = std::ranges::count_if(circuit.parts(), [&](const auto& other) {
        return other->runtime().stand_ins == own.stand_ins &&
               other->runtime().place_in_circuit < own.place_in_circuit;
    });
    Part& gang = *own.stand_ins.front();
    return {&gang.runtime(), Pins{1} << (gang.pinout().port(terminal.spec().port).shift + lane)};
}

inline LateData::Call& LateData::log(Time now) {
    if (now > quiet_from_) {
        logged_ = 0;
        moves_.clear();
    } else if (logged_ == log_.size()) [[unlikely]] {
        work_through_log();
    }
    return log_[logged_++];
}

void LateData::Tap::drive(Runtime& part, Pins outputs, Pins low, Delay delay) {
    if (const Pins tapped = outputs & pins) {
        // Those that are already at their new level need only a move to be cancelled.
        const Pins moving = tapped & ((part.actual.low ^ low) | (part.actual.off));
        const Time now = part.present;
        owner_.log(now) = {
            &part, now, tapped, moving, is_memory_ ? moving : moving & part.actual.off, low, delay};
        const Time longest = std::max({delay.rise, delay.fall, Time{1}});
        if (moving != 0)
            owner_.quiet_from_ = std::max(owner_.quiet_from_, now + longest + handover);
    }
    kernel_.drive(part, outputs, low, delay);
}

void LateData::Tap::release(Runtime& part, Pins outputs, Delay delay) {
    if (const Time now = part.present; now <= owner_.quiet_from_)
        owner_.log(now) = {&part, now, outputs, 0, 0, 0, {}};
    kernel_.release(part, outputs, delay);
}

[[gnu::noinline]] void LateData::work_through_log() {
    for (const Call& call : std::span(log_).first(std::exchange(logged_, 0))) {
        cancel(call);
        add(call, call.asked_now, call.at);
        if (call.asked_now == call.moving) continue;
        if (const Time asked_at = cause_at(call.at); asked_at != never)
            add(call, call.moving & ~call.asked_now, asked_at);
    }
}

/// A cancelled move is kept for a while, since a select may end just before the reader's edge.
void LateData::cancel(const Call& call) {
    const Time now = call.at;
    std::erase_if(moves_, [&](const Move& move) {
        return (move.cancelled_at == never ? move.due : move.cancelled_at + handover) < now;
    });
    for (std::size_t index = moves_.size(); index-- > 0;) {
        Move move = moves_[index];
        if (move.part != call.part || (move.pins & call.outputs) == 0) continue;
        if (move.cancelled_at != never || move.due == now) continue;
        moves_[index].pins &= call.outputs;
        moves_[index].cancelled_at = now;
        move.pins &= ~call.outputs;
        if (move.pins != 0) moves_.push_back(move);
    }
}

void LateData::add(const Call& call, Pins outputs, Time asked_at) {
    const auto add_move = [&](Pins pins, Time delay) {
        if (pins != 0)
            moves_.push_back(
                {call.part, pins, asked_at, call.at, call.at + std::max(delay, Time{1})});
    };
    const Pins falling = call.delay.rise == call.delay.fall ? outputs : outputs & call.low;
    add_move(falling, call.delay.fall);
    add_move(outputs & ~falling, call.delay.rise);
}

Time LateData::cause_at(Time now) const {
    Time asked_at = never;
    for (const Move& move : moves_) {
        if (move.due == now && move.cancelled_at == never)
            asked_at = std::min(asked_at, move.asked_at);
    }
    return asked_at;
}

bool LateData::is_driven(NetId net) const {
    return std::ranges::any_of(
        routes_, [&](const Route& route) { return route.net == net && route.output.is_on(); });
}

/// The result is the same whether the reader or a driver is the first to react in this instant.
Time LateData::find_late(Time now, Time cycle) {
    work_through_log();
    const Time handover_began = now - std::min(handover, cycle / 4);
    Time lateness{};
    for (const Move& move : moves_) {
        const Time needed_at = std::min(now, move.cancelled_at);
        if (move.began >= now || move.due <= needed_at || needed_at <= handover_began) continue;
        const bool is_recent = move.asked_at > handover_began;
        for (const Route& route : routes_) {
            if (route.output.part != move.part || (route.output.pin & move.pins) == 0) continue;
            if (!route.is_open() || (is_recent && (needed_at < now || is_driven(route.net))))
                continue;
            lateness = std::max(lateness, move.due - needed_at);
            late_.push_back(&route);
        }
    }
    return lateness;
}

std::vector<const Part*> LateData::suspects(Time now) const {
    std::vector<const Part*> parts;
    if (now == taken_at_) {
        for (const Route* route : late_) parts.push_back(route->part);
        if (std::ranges::any_of(late_, &Route::is_memory)) return parts;
    }
    for (const Route& route : routes_) {
        if (route.is_memory && route.output.is_on() && route.is_open()) parts.push_back(route.part);
    }
    return parts;
}

} // namespace wirewrap::sim
