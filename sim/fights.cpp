#include "sim/fights.hpp"

#include "sim/waivers.hpp"

#include <algorithm>

namespace wirewrap::sim {

void Fights::note(NetId net, std::span<const Terminal> running, Time now) {
    Fight& fight = under_way_[net];
    if (fight.since == never) {
        fight.since = now;
        fight.fighters.clear();
        fight.has_unwaived_pair = false;
    }
    std::array<bool, 2> unwaived{}; ///< whether any drives high, and low
    for (std::size_t index = 0; index < running.size(); ++index) {
        const Runtime& part = running[index].part->runtime();
        if (!part.is_driving(running[index].mask())) continue;
        auto fighter = std::ranges::find(fight.fighters, index, &Fighter::driver);
        if (fighter == fight.fighters.end()) {
            fighter = fight.fighters.insert(fighter, {index, now, {}});
            const Terminal driver = nets_[net].drivers[index];
            if (const Waivers* waivers = driver.part->runtime().checker.waivers)
                fighter->waivers = waivers->in_force(Check::contention, driver.mask(), now);
        }
        if (fighter->waivers.empty())
            unwaived[(part.actual.low & running[index].mask()) != 0 ? 1 : 0] = true;
    }
    fight.has_unwaived_pair |= unwaived[0] && unwaived[1];
}

std::string_view Fights::waiver_of(NetId net, Time now) const {
    const Fight& fight = under_way_[net];
    if (fight.has_unwaived_pair) return "";
    std::string_view reason;
    for (const Fighter& fighter : fight.fighters) {
        if (fighter.waivers.empty()) continue;
        const Waivers& own = *nets_[net].drivers[fighter.driver].part->runtime().checker.waivers;
        // An output takes up to `hand_over` to turn off after the waiver's condition ends.
        const auto valid = std::ranges::find_if(fighter.waivers, [&](const Waiver* waiver) {
            return fight.slack(now) >= waiver->worst_slack &&
                   own.has_lasted(*waiver, fighter.joined, hand_over, now);
        });
        if (valid == fighter.waivers.end()) return "";
        reason = (*valid)->reason;
    }
    return reason;
}

Fights::Kind Fights::kind_of(NetId net, std::string_view waiver) const {
    Kind kind{net, {}, std::string(waiver)};
    for (const Fighter& fighter : under_way_[net].fighters) kind.drivers.push_back(fighter.driver);
    std::ranges::sort(kind.drivers);
    return kind;
}

bool Fights::Fight::is_between(std::span<const std::size_t> drivers) const {
    return drivers.size() == fighters.size() &&
           std::ranges::all_of(fighters, [&](const Fighter& fighter) {
               return std::ranges::find(drivers, fighter.driver) != drivers.end();
           });
}

void Fights::count(NetId net, Time now) {
    Fight& fight = under_way_[net];
    const std::string_view waiver = waiver_of(net, now);
    if (fight.last == nullptr || fight.last->first.waiver != waiver ||
        !fight.is_between(fight.last->first.drivers))
        fight.last = &*tallies_.try_emplace(kind_of(net, waiver)).first;
    fight.last->second.add(fight.since, fight.slack(now));
    if (waiver.empty()) Kernel::note_violation(Check::contention, nullptr);
}

std::vector<Violation> Fights::violations(Time now) const {
    Tallies tallies = tallies_;
    for (NetId net = 0; net < under_way_.size(); ++net) {
        if (const Fight& fight = under_way_[net]; now - fight.since > hand_over)
            tallies[kind_of(net, waiver_of(net, now))].add(fight.since, fight.slack(now));
    }
    std::vector<Violation> all;
    for (const auto& [kind, tally] : tallies) {
        const Net& net = nets_[kind.net];
        Violation& fight =
            all.emplace_back(Violation{Check::contention, "", "", net.name, tally, kind.waiver});
        for (const std::size_t index : kind.drivers) {
            const char* comma = fight.part.empty() ? "" : ", ";
            fight.part += comma + net.drivers[index].part->designator();
            fight.pin += comma + net.drivers[index].spec().name;
        }
    }
    return all;
}

} // namespace wirewrap::sim
