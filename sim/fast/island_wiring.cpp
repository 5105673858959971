// How an island is cut out of a running circuit, and put back.
#include "sim/fast/island.hpp"

#include "sim/fresh_context.hpp"
#include "sim/model/state.hpp"
#include "sim/waivers.hpp"

#include <numeric>

namespace wirewrap::sim {
namespace {

constexpr std::size_t most_inputs = 64;

const Pinout& word_of(PinRole role) {
    static const Pinout inputs{{{"IN", PinRole::input, unnumbered(most_inputs)}}, {}};
    static const Pinout outputs{{{"OUT", PinRole::output, unnumbered(most_inputs)}}, {}};
    return role == PinRole::input ? inputs : outputs;
}

} // namespace

/// A part with no behaviour, whose outputs the island sets.
class Island::Shadow final : public Part {
public:
    Shadow(const std::string& name, const Pinout& pinout) : Part(name, pinout, InputKind::ttl) {}

private:
    void react() override {}
};

/// Whatever follows a part's moves or checks must see each of them.
bool Island::can_take(Part& part) {
    std::array<char, State::most_bytes> bytes; // NOLINT: nothing reads it
    State state = State::saving(Time::zero(), bytes);
    const sim::Runtime& runtime = part.runtime();
    const Waivers* waivers = runtime.checker.waivers;
    return runtime.intercepted == 0 && !runtime.is_looked_into &&
           runtime.checker.observer == nullptr &&
           (waivers == nullptr || waivers->are_self_contained()) && part.carry_state(state);
}

std::unique_ptr<Island> Island::make(std::vector<Piece> pieces, Engine& outer,
                                     Engine::Observer* checker) {
    const Workshop workshop;
    return std::unique_ptr<Island>(new Island(std::move(pieces), outer, checker));
}

Island::Island(std::vector<Piece> pieces, Engine& outer, Engine::Observer* checker)
    : Part("island", word_of(PinRole::input), InputKind::ttl), outer_(outer),
      pieces_(std::move(pieces)),
      inlet_(std::make_unique<Shadow>("inlet", word_of(PinRole::output))) {
    outer.add_part(runtime());
    if (checker != nullptr) inner_.observers.push_back(checker);
    saved_.resize((pieces_.size() + 1) * State::most_bytes);
    inner_.add_part(inlet_->runtime());
    for (const Piece& piece : pieces_) {
        members_.push_back({piece.part, std::make_unique<Shadow>("shadow", piece.part->pinout())});
        outer.add_part(members_.back().shadow->runtime());
        longest_memory_ = std::max(longest_memory_, piece.part->runtime().memory_span());
    }
}

Island::Member* Island::member_of(const Part* part) {
    const auto found = std::ranges::find(members_, part, &Member::part);
    return found == members_.end() ? nullptr : &*found;
}

std::size_t Island::count_inputs(std::span<const Net> nets) {
    const auto is_member = [&](Terminal pin) { return pin.part->runtime().wheel == &inner_.wheel; };
    const std::size_t inputs = std::ranges::count_if(nets, [&](const Net& net) {
        return !net.rail && !net.drivers.empty() && std::ranges::any_of(net.readers, is_member) &&
               (net.drivers.size() > 1 || !is_member(net.drivers[0]));
    });
    return inputs + drifts_.size();
}

bool Island::form(std::vector<Net>& nets, const Kernel& kernel, Time now, std::uint64_t allowance) {
    inner_.instant = now;
    std::vector<Pins> seen_before;
    for (Member& member : members_) {
        sim::Runtime& part = member.part->runtime();
        sim::Runtime& shadow = member.shadow->runtime();
        shadow.intended = shadow.actual = part.actual;
        inner_.take_part(part);
        part.keeps_times = false;
        seen_before.push_back(std::exchange(member.seen, 0));
    }
    take_clocks(now);
    if (count_inputs(nets) > most_inputs) {
        dissolve(now);
        return false;
    }

    inlet_->runtime().intended = inlet_->runtime().actual = {all_pins, 0};
    inputs_taken_ = 0;
    hidden_.assign(nets.size(), false);
    std::vector<Net> inside(nets.size());
    std::vector<NetId> counted_outside;
    for (NetId id = 0; id < nets.size(); ++id) {
        if (take_net(id, nets[id], inside[id], kernel)) counted_outside.push_back(id);
    }
    inner_.add_nets(inside);
    for (const NetId id : counted_outside) inner_.set_watcher(id, {&inner_});
    if (!std::ranges::equal(seen_before, members_, {}, {}, &Member::seen)) forget();

    credit_ = most_credit_ = static_cast<std::int64_t>(allowance) * lookups_to_repay;
    wake_at(next_slip_);
    run_live();
    return true;
}

void Island::take_clocks(Time now) {
    common_period_ = Time{1};
    for (const Member& member : members_) {
        for (ClockInput* clock : member.part->runtime().clocks_in) {
            if (clock->followed() == nullptr) continue;
            const auto takes_it = [&](Drift& drift) { return drift.add(*clock, now); };
            if (!clock->followed()->has_whole_period() && std::ranges::none_of(drifts_, takes_it))
                takes_it(drifts_.emplace_back(*clock));
            const Time period = clock->followed()->shortest_period();
            // Give up on a common period once it reaches 1 ms: the phases would seldom recur.
            const bool fits = std::max(period, common_period_) < 1ms;
            common_period_ = fits ? Time{std::lcm(common_period_.count(), period.count())} : never;
        }
    }
    for (const Drift& drift : drifts_) next_slip_ = std::min(next_slip_, drift.next_slip());
}

Terminal Island::add_inlet(Net& inside) {
    const Terminal reader = inside.readers.front();
    const Terminal inlet = inside.drivers.emplace_back(Terminal{inlet_.get(), inputs_taken_++});
    inlet_->runtime().set_clock_output(inlet.mask(),
                                       (reader.part->runtime().input_levels & reader.mask()) != 0);
    return inlet;
}

/// A net that one member drives alone is resolved inside. Any other is resolved outside, and
/// becomes an input of the island.
bool Island::take_net(NetId id, Net& outside, Net& inside, const Kernel& kernel) {
    const auto is_member = [&](Terminal pin) { return pin.part->runtime().wheel == &inner_.wheel; };
    std::ranges::copy_if(outside.readers, std::back_inserter(inside.readers), is_member);
    std::erase_if(outside.readers, is_member);
    if (outside.rail || outside.drivers.empty()) return false;

    const bool is_own = outside.drivers.size() == 1 && is_member(outside.drivers[0]);
    if (is_own) {
        inside.drivers = outside.drivers;
        inside.pull = outside.pull;
        hidden_[id] = outside.readers.empty() && !kernel.is_watched(id);
    }
    for (Terminal& driver : outside.drivers) {
        if (!is_member(driver)) continue;
        Member& member = *member_of(driver.part);
        if (!hidden_[id]) member.seen |= driver.mask();
        driver.part = member.shadow.get();
    }
    if (is_own || inside.readers.empty()) return is_own && !hidden_[id];

    const Terminal inlet = add_inlet(inside);
    const Wave* wave = kernel.steady_clock(id);
    if (wave == nullptr || !wave->has_whole_period()) {
        outside.readers.push_back({this, inlet.pin});
        return false;
    }
    const Event edge{
        .pins = inlet.mask(), .part = &inlet_->runtime(), .kind = Event::Kind::edge_out};
    inner_.start_clock(own_clocks_.emplace_back(
        ClockSource{edge, *wave, wave->first_edge_from(inner_.instant + Time{1})}));
    return true;
}

std::uint64_t Island::dissolve(Time now) {
    catch_up(now);
    count_findings();
    if (step_.time != never) outer_.wheel.remove(step_);
    step_.time = never;
    wake_at(next_slip_ = never);
    for (ClockSource& clock : own_clocks_) inner_.wheel.remove(clock);
    own_clocks_.clear();
    for (Drift& drift : drifts_) drift.release(now);
    drifts_.clear();
    inner_.forget_nets();
    for (const Member& member : members_) outer_.take_part(member.part->runtime());
    return std::exchange(inner_.transitions, 0);
}

} // namespace wirewrap::sim
