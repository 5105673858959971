#include "sim/fast/island_choice.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace wirewrap::sim {
namespace {

// Costs, in about as many instructions.
constexpr double event_cost = 55;
constexpr double delivery_cost = 20;
constexpr double reaction_cost = 50;
constexpr double look_up_cost = 90;
constexpr double move_cost = 55;
constexpr double step_cost = 4000;
constexpr double step_cost_a_member = 800;
/// An input that was still may not stay so.
constexpr double still_input_cost = 500;

// For estimates of steps. These were fitted to the five boards.
constexpr double states_a_state_seen = 6;
constexpr double steps_a_stray_change = 2;
/// A sample sees one loop of a program, and so only a few of the values that a bus will carry.
constexpr double states_a_data_input = 1.5;
constexpr double weight_of_still_data = 0.25;
constexpr int bits_of_a_memory = 8;
/// The share of a finished island's events that enter or leave it.
constexpr double hoped_for_boundary = 0.15;
/// An estimate that is too low does more harm than one that is too high.
constexpr double caution = 1.5;

constexpr double most_steps = 12'000;
constexpr std::size_t most_cells = 40;
constexpr std::size_t most_changing_inputs = 56;
constexpr std::size_t most_islands = 12;
/// A net that has several readers is hidden only once all have joined.
constexpr std::size_t most_steps_downhill = 8;
/// Of the cost of the whole sample.
constexpr double least_gain = 0.004;
/// Of what a new island would gain.
constexpr double worth_keeping = 0.95;

using Cell = Activity::Cell;
using Hashes = std::array<std::uint32_t, Activity::snapshots>;

/// Either may be on a twin.
bool is_same_section(const Piece& one, const Piece& other) {
    return one.pins == other.pins &&
           one.part->runtime().place_in_circuit == other.part->runtime().place_in_circuit;
}

double cost_of(const Cell& cell) {
    return (cell.moves + cell.ticks) * event_cost + cell.deliveries * delivery_cost +
           cell.reactions.all * reaction_cost;
}

/// By capture and recapture: how many of the first half's states recur in the second.
double count_states(const Hashes& hashes) {
    constexpr std::size_t slots = 2 * Activity::snapshots;
    std::array<std::uint32_t, slots> states{};
    std::array<std::uint8_t, slots> halves{};
    std::array<double, 4> counts{}; ///< by the halves that have a state
    for (std::size_t index = 0; index < hashes.size(); ++index) {
        std::size_t slot = hashes[index] * 0x9E3779B1U >> 22;
        while (halves[slot] != 0 && states[slot] != hashes[index]) slot = (slot + 1) % slots;
        states[slot] = hashes[index];
        --counts[halves[slot]];
        ++counts[halves[slot] |= index < hashes.size() / 2 ? 1 : 2];
    }
    return (counts[1] + counts[3]) * (counts[2] + counts[3]) / std::max(counts[3], 0.25);
}

/// The states that some cells were seen in.
struct Variety {
    Hashes hashes{};
    std::vector<NetId> nets;
    int bits = 0;
    double doubt = 1;

    double states() const {
        return std::min(count_states(hashes), std::exp2(bits + 1)) * states_a_state_seen * doubt;
    }
};

class Chooser {
public:
    Chooser(const Activity& sample, const IslandOutlook& outlook)
        : sample_(sample), outlook_(outlook), standing_(sample.cells.size()),
          counted_in_(sample.uses.size()), buses_(sample.uses.size()) {}

    /// No pieces, unless it gains enough.
    IslandChoice grow_from(std::size_t seed) {
        if (standing_[seed] != Standing::free) return {};
        home_ = sample_.cells[seed].reactions.winner();
        members_.clear();
        Variety variety;
        double states_before = 0;
        double best_gain =
            least_gain * sample_.events * (event_cost + delivery_cost + reaction_cost);
        IslandChoice best;
        for (std::optional next = seed; next; next = best_neighbour()) {
            Variety wider = with(variety, *next);
            standing_[members_.emplace_back(*next)] = Standing::member;
            const double saved = saving();
            const double states = wider.states() * std::pow(states_a_data_input, data_inputs_);
            const double cost_a_step = learning_cost() / outlook_.samples;
            // Later members may well hide more of what this one shows.
            const double more_steps =
                (states - states_before) * std::min(boundary_, hoped_for_boundary);
            if (!fits(*next) || more_steps * cost_a_step >
                                    std::max(cost_of(sample_.cells[*next]), best_gain / 20)) {
                standing_[*next] = Standing::refused;
                members_.pop_back();
                continue;
            }
            variety = std::move(wider);
            states_before = states;
            const double steps = states * boundary_;
            if (const double gain = saved - caution * steps * cost_a_step;
                gain > best_gain && steps <= most_steps) {
                best_gain = gain;
                best = {pieces(), steps};
            }
            const std::size_t downhill = members_.size() - best.pieces.size();
            if (members_.size() == most_cells || downhill > most_steps_downhill) break;
        }
        free_all();
        members_.resize(best.pieces.size());
        if (const IslandChoice* present = present_island_with(seed, best_gain)) best = *present;
        for (const std::size_t cell : members_) standing_[cell] = Standing::taken;
        return best;
    }

private:
    enum class Standing : std::uint8_t { free, member, refused, taken };

    /// The nets of one port often move together.
    struct Bus {
        double most = 0;
        double shares = 0;
        std::uint64_t counted_in = 0;
    };

    bool is_member(std::size_t cell) const { return standing_[cell] == Standing::member; }
    void free_all() {
        std::ranges::replace_if(
            standing_, [](Standing each) { return each != Standing::taken; }, Standing::free);
    }

    /// One that gains nearly as much as a new island is kept. Its cells are then the members.
    const IslandChoice* present_island_with(std::size_t seed, double gain) {
        for (const IslandChoice& island : outlook_.present) {
            std::vector<std::size_t> cells;
            for (std::size_t cell = 0; cell < sample_.cells.size(); ++cell) {
                const auto is_it = [&](const Piece& piece) {
                    return is_same_section(piece, sample_.cells[cell].piece);
                };
                if (standing_[cell] == Standing::free && std::ranges::any_of(island.pieces, is_it))
                    cells.push_back(cell);
            }
            if (cells.size() != island.pieces.size() || std::ranges::count(cells, seed) == 0)
                continue;
            members_.swap(cells);
            for (const std::size_t cell : members_) standing_[cell] = Standing::member;
            const bool is_kept = saving() >= worth_keeping * gain;
            free_all();
            if (is_kept) return &island;
            members_.swap(cells);
        }
        return nullptr;
    }

    double learning_cost() const {
        return step_cost + step_cost_a_member * static_cast<double>(members_.size());
    }

    std::vector<Piece> pieces() const {
        std::vector<Piece> all;
        all.reserve(members_.size());
        for (const std::size_t cell : members_) all.push_back(sample_.cells[cell].piece);
        return all;
    }

    /// The phase of each steady clock is part of the state, so all must keep the same time.
    bool fits(std::size_t index) const {
        const Cell& cell = sample_.cells[index];
        const auto is_foreign = [&](const Activity::Clock* clock) {
            return clock != nullptr && clock->origin != home_;
        };
        return std::ranges::none_of(cell.followed, is_foreign) &&
               std::ranges::none_of(cell.inputs, is_foreign,
                                    [&](NetId net) { return sample_.uses[net].clock; });
    }

    Variety with(Variety variety, std::size_t index) const {
        const Cell& cell = sample_.cells[index];
        variety.doubt = std::max(variety.doubt, outlook_.doubts[index]);
        for (const auto* nets : {&cell.inputs, &cell.outputs}) {
            for (const NetId net : *nets) {
                const Activity::NetUse& use = sample_.uses[net];
                if (use.changes.all == 0 || std::ranges::count(variety.nets, net) != 0) continue;
                variety.nets.push_back(net);
                ++variety.bits;
                const std::uint64_t product = (net + 1) * 0x9E3779B97F4A7C15;
                const auto mark =
                    static_cast<std::uint32_t>((product ^ product >> 29) * product >> 32);
                for (const std::uint16_t at : use.flipped_at) variety.hashes[at] += mark;
            }
        }
        for (std::size_t at = 0; at < cell.memories.size(); ++at)
            variety.hashes[at] += cell.memories[at] * (2 * index + 1);
        if (std::ranges::adjacent_find(cell.memories, std::not_equal_to()) != cell.memories.end())
            variety.bits += bits_of_a_memory;
        return variety;
    }

    std::optional<std::size_t> best_neighbour() {
        std::vector<std::size_t> neighbours;
        for (const std::size_t member : members_) {
            for (const auto* nets :
                 {&sample_.cells[member].inputs, &sample_.cells[member].outputs}) {
                for (const NetId net : *nets) {
                    const Activity::NetUse& use = sample_.uses[net];
                    if (use.changes.all == 0) continue;
                    neighbours.insert(neighbours.end(), use.readers.begin(), use.readers.end());
                    if (use.driver) neighbours.push_back(*use.driver);
                }
            }
        }
        std::erase_if(neighbours,
                      [&](std::size_t cell) { return standing_[cell] != Standing::free; });
        std::ranges::sort(neighbours);
        neighbours.erase(std::unique(neighbours.begin(), neighbours.end()), neighbours.end());

        std::optional<std::size_t> best;
        double most = -std::numeric_limits<double>::infinity();
        for (const std::size_t cell : neighbours) {
            standing_[members_.emplace_back(cell)] = Standing::member;
            const double saved = saving();
            standing_[cell] = Standing::free;
            members_.pop_back();
            if (saved > most) std::tie(most, best) = std::pair(saved, cell);
        }
        return best;
    }

    /// How many events this net adds to those of its bus that have been counted.
    double more_events(const Activity::NetUse& use) {
        Bus& bus = buses_[use.bus];
        if (bus.counted_in != count_) bus = {0, 0, count_};
        const double before = std::max(bus.most, bus.shares);
        bus.most = std::max<double>(bus.most, use.changes.all);
        bus.shares += use.share;
        return std::max(bus.most, bus.shares) - before;
    }

    bool is_read_outside(NetId net) const {
        const Activity::NetUse& use = sample_.uses[net];
        return use.has_other_readers || outlook_.watched[net] ||
               !std::ranges::all_of(use.readers, [&](std::size_t cell) { return is_member(cell); });
    }

    double input_cost(NetId net) {
        const Activity::NetUse& use = sample_.uses[net];
        if (use.changes.all == 0) return still_input_cost;
        if (use.clock != nullptr && use.clock->wave->has_whole_period())
            return is_read_outside(net) ? 0 : -event_cost * use.changes.all;
        const double events = more_events(use);
        crossings_ += events;
        const double strays = use.changes.all - use.changes.of(home_);
        return events *
               (look_up_cost + strays / use.changes.all * steps_a_stray_change * learning_cost());
    }

    /// Over the length of the sample, once the steps are learnt.
    double saving() {
        double saved = 0;
        std::size_t inputs = 0;
        double inside = 1;
        data_inputs_ = crossings_ = 0;
        ++count_;
        for (const std::size_t member : members_) {
            const Cell& cell = sample_.cells[member];
            saved += cost_of(cell);
            inside += cell.moves + cell.ticks;
            for (const NetId net : cell.inputs) {
                const auto driver = sample_.uses[net].driver;
                if ((driver && is_member(*driver)) ||
                    std::exchange(counted_in_[net], count_) == count_)
                    continue;
                ++inputs;
                if (sample_.uses[net].is_data)
                    data_inputs_ += sample_.uses[net].changes.all != 0 ? 1 : weight_of_still_data;
                saved -= input_cost(net);
            }
            for (const Activity::Clock* clock : cell.followed) {
                if (std::exchange(counted_in_[clock->net], count_) == count_) continue;
                const double cycles =
                    to_seconds(sample_.length()) / to_seconds(clock->wave->shortest_period());
                saved -= cycles * clock->wave->odd_share() * (event_cost + look_up_cost);
            }
        }
        ++count_;
        for (const std::size_t member : members_) {
            for (const NetId net : sample_.cells[member].outputs) {
                const Activity::NetUse& use = sample_.uses[net];
                if (use.driver && !is_read_outside(net)) continue;
                const double events = more_events(use);
                saved -= events * move_cost;
                crossings_ += events;
                inside -= events;
            }
        }
        boundary_ = (crossings_ + 1) / (crossings_ + std::max(inside, 1.0));
        return inputs > most_changing_inputs ? -std::numeric_limits<double>::infinity() : saved;
    }

    const Activity& sample_;
    const IslandOutlook& outlook_;
    std::vector<Standing> standing_; ///< by cell
    std::vector<std::size_t> members_;
    Activity::Origin home_ = nullptr;
    // As saving() last found them.
    double data_inputs_ = 0;
    double crossings_ = 0; ///< events that enter or leave
    double boundary_ = 0;  ///< their share of all events, and so of the states that end a step

    // Each count has a number, so that these need no clearing.
    std::uint64_t count_ = 0;
    std::vector<std::uint64_t> counted_in_; ///< by net
    std::vector<Bus> buses_;
};

} // namespace

std::vector<IslandChoice> choose_islands(const Activity& sample, const IslandOutlook& outlook) {
    constexpr std::size_t most_seeds = 32;
    std::vector<std::size_t> seeds(sample.cells.size());
    std::iota(seeds.begin(), seeds.end(), 0);
    std::erase_if(seeds, [&](std::size_t cell) { return sample.cells[cell].reactions.all == 0; });
    std::ranges::stable_sort(seeds, std::greater(),
                             [&](std::size_t cell) { return cost_of(sample.cells[cell]); });
    seeds.resize(std::min(seeds.size(), most_seeds));

    Chooser chooser(sample, outlook);
    std::vector<IslandChoice> chosen;
    for (const std::size_t seed : seeds) {
        IslandChoice choice = chooser.grow_from(seed);
        if (!choice.pieces.empty()) chosen.push_back(std::move(choice));
        if (chosen.size() == most_islands) break;
    }
    return chosen;
}

} // namespace wirewrap::sim
