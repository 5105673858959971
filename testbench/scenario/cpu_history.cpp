#include "testbench/scenario/cpu_history.hpp"

#include <algorithm>
#include <map>

namespace wirewrap::testbench {
namespace {

/// No instruction takes this long unless something holds the CPU.
constexpr Time stall = 10ms;
/// In a short run, this is enough if it is most of the run.
constexpr Time least_stall = 1ms;

} // namespace

std::optional<std::uint16_t> CpuHistory::pc_at(Time time) const {
    for (std::size_t i = count_; i-- > oldest();) {
        if (visits_[i % kept].at <= time) return visits_[i % kept].pc;
    }
    return std::nullopt;
}

Whereabouts CpuHistory::whereabouts(Time now) const {
    using enum Whereabouts::State;
    if (count_ == 0) return {never_ran};
    if (halted_) return {Whereabouts::State::halted, latest_.pc};
    if (now - latest_.at > std::clamp(now / 2, least_stall, stall)) return {stalled, latest_.pc};

    std::map<std::uint16_t, Time> spent{{latest_.pc, now - latest_.at}};
    for (std::size_t i = oldest(); i + 1 < count_; ++i) {
        const Visit& visit = visits_[i % kept];
        spent[visit.pc] += visits_[(i + 1) % kept].at - visit.at;
    }
    const auto busiest =
        std::ranges::max_element(spent, {}, [](const auto& each) { return each.second; });
    return {looping, busiest->first, spent.begin()->first, spent.rbegin()->first};
}

} // namespace wirewrap::testbench
