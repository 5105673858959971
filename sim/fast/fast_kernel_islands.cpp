// How the fast kernel chooses its islands while it runs, and lays the circuit out round them.
#include "sim/fast/fast_kernel.hpp"

#include "sim/fast/sections.hpp"

#include <algorithm>

namespace wirewrap::sim {
namespace {

/// The kernel looks at its islands at least this often.
constexpr Time longest_stretch = 1ms;
/// An island may learn this many steps, besides a multiple of those that were foreseen.
constexpr double free_steps = 400;
constexpr double doubt_a_failure = 6;
/// Less than 1, since a first failure is often no more than a change in the circuit's work.
constexpr double first_doubt = 1.0 / 3;
constexpr double fewest_samples = 400;
constexpr std::size_t most_spare_islands = 3;

std::pair<std::size_t, int> key_of(const Piece& section) {
    return {section.part->runtime().place_in_circuit, std::countr_zero(section.pins)};
}

} // namespace

void FastKernel::impose_islands(const std::vector<std::vector<Piece>>& islands) {
    imposed_.emplace();
    for (const std::vector<Piece>& pieces : islands) imposed_->push_back({pieces, 10'000});
    end_sample();
    dissolve_islands();
}

ReviewClock::Progress FastKernel::progress() const {
    std::uint64_t all = engine_.transitions;
    for (const auto& island : islands_) all += island->transitions();
    return {engine_.instant, all, engine_.transitions - made_on_islands_};
}

Time FastKernel::review_islands() {
    // A part must be on the outer engine for its nudge, as all are at time 0.
    if (engine_.has_nudge()) return engine_.wheel.next_time();
    const bool has_failed = std::ranges::any_of(islands_, &Island::has_given_up);
    if (imposed_) {
        if (islands_.empty() || has_failed) lay_out(*imposed_);
    } else if (sample_ != nullptr) {
        if (sample_->is_complete()) choose_from_sample();
    } else if (has_failed || reviews_.is_due(progress())) {
        samples_after_failure_ = has_failed;
        begin_sample();
    }
    return std::min(engine_.wheel.next_time(), never - longest_stretch) + longest_stretch;
}

void FastKernel::begin_sample() {
    proven_.clear();
    for (std::size_t island = 0; island < islands_.size(); ++island) {
        if (!islands_[island]->has_given_up()) {
            proven_.push_back(choices_[island]);
            continue;
        }
        // Those that joined last are the likeliest to blame.
        const std::vector<Piece>& pieces = choices_[island].pieces;
        for (double joined = 0; const Piece& section : pieces) {
            doubts_.try_emplace(key_of(section), first_doubt).first->second *=
                std::pow(doubt_a_failure, ++joined / static_cast<double>(pieces.size()));
        }
    }
    if (!islands_.empty()) lay_out({});
    std::vector<Piece> candidates;
    for (const Piece& piece : running_) {
        if (!Island::can_take(*piece.part)) continue;
        std::ranges::copy_if(sections_of(piece), std::back_inserter(candidates),
                             [&](const Piece& section) { return is_movable(section); });
    }
    if (candidates.empty()) return reviews_.reviewed(progress(), false);
    std::vector<Activity::Clock> clocks;
    clocks.reserve(clocks_.size());
    for (const Clock& clock : clocks_)
        clocks.push_back({clock.net, &clock.wave, clock.origin, clock_of_[clock.net] == &clock});
    sample_ = std::make_unique<Activity>(nets_, candidates, std::move(clocks));
    sampled_from_ = engine_.transitions;
    engine_.observers.push_back(sample_.get());
}

void FastKernel::end_sample() {
    std::erase(engine_.observers, sample_.get());
    sample_.reset();
}

void FastKernel::choose_from_sample() {
    const double so_far = static_cast<double>(engine_.transitions) /
                          static_cast<double>(engine_.transitions - sampled_from_ + 1);
    IslandOutlook outlook{{}, {}, proven_, std::max(fewest_samples, so_far)};
    for (NetId net = 0; net < nets_.size(); ++net) outlook.watched.push_back(is_watched(net));
    for (const Activity::Cell& cell : sample_->cells) {
        const auto doubt = doubts_.find(key_of(cell.piece));
        outlook.doubts.push_back(doubt == doubts_.end() ? 1 : doubt->second);
    }
    const std::vector<IslandChoice> chosen = choose_islands(*sample_, outlook);
    end_sample();
    if (!chosen.empty()) lay_out(chosen);
    reviews_.reviewed(progress(), samples_after_failure_);
}

/// An island reads its inputs as TTL does, and keeps no memory of a floating net.
bool FastKernel::is_movable(const Piece& section) const {
    const Runtime& part = section.part->runtime();
    const auto is_its_output = [&](const Clock& clock) {
        return clock.part == &part && (clock.pins & section.pins) != 0;
    };
    if (std::ranges::any_of(clocks_, is_its_output)) return false;
    const auto always_drives = [](Terminal driver) {
        return driver.spec().role == PinRole::output &&
               driver.part->runtime().is_driving(driver.mask());
    };
    for (Pins rest = section.part->input_kind() == InputKind::mos ? section.pins : 0; rest != 0;
         rest &= rest - 1) {
        const Terminal pin{section.part, static_cast<std::size_t>(std::countr_zero(rest))};
        const Net& net = nets_[circuit_.net_of(pin)];
        if (pin.spec().reads() && !net.rail && net.pull == Pull::none && !net.drivers.empty() &&
            std::ranges::none_of(net.drivers, always_drives))
            return false;
    }
    return true;
}

std::vector<Piece> FastKernel::cut_out(std::span<const Piece> pieces, Time now) {
    std::map<std::size_t, Pins> wanted;
    for (const Piece& piece : pieces) wanted[piece.part->runtime().place_in_circuit] |= piece.pins;
    std::vector<Piece> members;
    for (std::size_t index = 0, count = running_.size(); index < count; ++index) {
        const Piece piece = running_[index];
        const auto found = wanted.find(piece.part->runtime().place_in_circuit);
        if (found == wanted.end() || !Island::can_take(*piece.part)) continue;
        Pins pins = 0;
        for (const Piece& section : sections_of(piece))
            pins |= (section.pins & found->second) != 0 && is_movable(section) ? section.pins : 0;
        if (pins == piece.pins) {
            members.push_back(piece);
        } else if (pins != 0) {
            members.push_back(split_off(running_[index], pins, circuit_, nets_, engine_, now));
            running_.push_back(members.back());
        }
    }
    return members;
}

/// One that had the same members still knows its steps.
std::unique_ptr<Island> FastKernel::island_for(std::vector<Piece> members) {
    const auto spare = std::ranges::find(spare_islands_, members, &Island::pieces);
    if (spare == spare_islands_.end())
        return Island::make(std::move(members), engine_, checker_.get());
    std::unique_ptr<Island> island = std::move(*spare);
    spare_islands_.erase(spare);
    return island;
}

void FastKernel::lay_out(std::span<const IslandChoice> chosen) {
    const Time now = completed();
    engine_.instant = std::max(engine_.instant, now); // members may have acted since
    engine_.forget_nets();
    choices_.clear();
    for (std::unique_ptr<Island>& island : std::exchange(islands_, {})) {
        const std::uint64_t transitions = island->dissolve(now);
        engine_.transitions += transitions;
        made_on_islands_ += transitions;
        spare_islands_.insert(spare_islands_.begin(), std::move(island));
    }

    // A twin takes its pins from the nets, so all are made before any island copies those.
    std::vector<std::vector<Piece>> groups;
    for (const IslandChoice& choice : chosen) groups.push_back(cut_out(choice.pieces, now));
    std::vector<Net> nets = nets_;
    for (std::size_t index = 0; index < groups.size(); ++index) {
        if (groups[index].empty()) continue;
        std::unique_ptr<Island> island = island_for(std::move(groups[index]));
        const double allowance = free_steps + 2 * chosen[index].steps;
        if (!island->form(nets, *this, now, static_cast<std::uint64_t>(allowance))) continue;
        islands_.push_back(std::move(island));
        choices_.push_back(chosen[index]);
    }
    if (!chosen.empty() && spare_islands_.size() > most_spare_islands)
        spare_islands_.resize(most_spare_islands);

    for (Clock& clock : clocks_) {
        if (clock_of_[clock.net] != &clock) continue;
        clock.is_read = !nets[clock.net].readers.empty();
        keep_running(clock, now);
    }
    engine_.add_nets(nets);
    drivers_.clear();
    for (NetId net = 0; net < nets.size(); ++net) {
        drivers_.push_back(std::move(nets[net].drivers));
        if (is_watched(net)) engine_.set_watcher(net, audience_of(net).spokesman());
    }
}

void FastKernel::dissolve_islands() {
    if (!islands_.empty()) lay_out({});
    reviews_.hasten(progress());
    disturbed();
}

} // namespace wirewrap::sim
