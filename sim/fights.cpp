#include "sim/fights.hpp"

#include "sim/waivers.hpp"

#include <algorithm>

namespace wirewrap::sim {

void Fights::note(NetId net, std::span<const Terminal> running, Time now) {
    Fight& fight = under_way_[net];
    if (fight.since == never) {
        fight.since = now;
        fight.drivers.clear();
        fight.waivers.clear();
    }
    for (std::size_t index = 0; index < running.size(); ++index) {
        if (!running[index].part->runtime().is_driving(running[index].mask()) ||
            std::ranges::count(fight.drivers, index) != 0)
            continue;
        fight.drivers.push_back(index);
        const Terminal driver = nets_[net].drivers[index];
        if (const Waivers* waivers = driver.part->runtime().checker.waivers) {
            for (const Waiver* waiver : waivers->in_force(Check::contention, driver.mask(), now))
                fight.waivers.push_back(waiver);
        }
    }
}

void Fights::count(Tallies& tallies, NetId net, Time now) const {
    const Fight& fight = under_way_[net];
    const Time slack = hand_over - (now - fight.since);
    if (slack >= Time::zero()) return;
    Kind kind{net, fight.drivers, ""};
    std::ranges::sort(kind.drivers);
    for (const Waiver* waiver : fight.waivers) {
        if (slack >= waiver->worst_slack) kind.waiver = waiver->reason;
    }
    tallies[kind].add(fight.since, slack);
}

std::vector<Violation> Fights::violations(Time now) const {
    Tallies tallies = tallies_;
    for (NetId net = 0; net < under_way_.size(); ++net) {
        if (under_way_[net].since != never) count(tallies, net, now);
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
