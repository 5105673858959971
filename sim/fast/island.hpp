// A few parts that the fast kernel runs on an engine of their own, remembering what they do.
//
// The island's state is all that its members hold, with times taken from the present. From a given
// state the same inputs after the same time always lead to the same next state, the same moves of
// outputs and the same violations. So the members themselves work each such step out once, and
// after that it is looked up. If steps seldom recur, the island gives up remembering them.
//
// To the outer engine an island is one part that reads the members' inputs. Each member has a
// shadow there, which repeats the member's output changes that are visible outside.
//
// island_wiring.cpp cuts one out of a circuit, and island.cpp takes its steps.
//
// Gain in CPU time: 2.6 times on the DOUBLER, 1.8 on the LFD-400 and 1.1 on the EC-65.
#pragma once

#include "sim/fast/drift.hpp"
#include "sim/fast/engine.hpp"
#include "sim/fast/step_table.hpp"
#include "sim/kernel.hpp"

#include <deque>

namespace wirewrap::sim {

class Island final : public Part {
public:
    static bool can_take(Part& part);
    /// With a `checker`, it works out every step, and requires the same result each time.
    static std::unique_ptr<Island> make(std::vector<Piece> pieces, Engine& outer,
                                        Engine::Observer* checker);
    const std::vector<Piece>& pieces() const { return pieces_; }

    /// Takes the members from the outer engine after that instant, and their pins from its nets.
    /// It may work out `allowance` steps more than look-ups repay. False if it has too many inputs.
    bool form(std::vector<Net>& nets, const Kernel& kernel, Time now, std::uint64_t allowance);
    /// Gives the members back after that instant, and returns transitions(). It keeps its steps.
    std::uint64_t dissolve(Time now);
    bool has_given_up() const { return credit_ < 0; }

    /// Whether only the island knows the level of this net.
    bool hides(NetId net) const { return hidden_[net]; }
    /// The level of a hidden net. No input may change before `time`.
    Level level_at(NetId net, Time time);
    /// Adds to the members' counts the violations of the steps that were looked up.
    void count_findings();
    /// Whether there may be violations since the last step, which only catch_up() would count.
    bool owes_findings() const { return node() != nullptr && node()->finds_early; }
    /// Brings the members themselves to the end of that instant.
    void catch_up(Time time);
    /// Counts only the nets that the outer engine does not.
    std::uint64_t transitions() const { return inner_.transitions; }

private:
    class Shadow;
    /// Working a step out costs about half of what this many look-ups save.
    static constexpr std::int64_t lookups_to_repay = 128;
    using Findings = std::vector<std::pair<Checker*, Checker::Finding>>;

    /// The members' findings in one step.
    struct Found {
        Findings findings;
        std::uint64_t repeats = 0; ///< that have yet to be counted
    };

    struct Member {
        Part* part;
        std::unique_ptr<Part> shadow;
        Pins seen = 0; ///< outputs that something outside reads, drives against or watches
    };

    /// A step's result, for checking.
    struct Result {
        const StepTable::Node* to;
        std::uint64_t transitions;
        std::uint64_t violations;

        bool operator==(const Result&) const = default;
    };

    /// It watches the nets that the outer engine counts, to take their transitions off its own
    /// count.
    struct Inner final : Engine, Watcher {
        void changed(std::size_t /*tag*/, Level /*level*/, Time /*now*/) override { --transitions; }
        void stop() override {}
    };

    Island(std::vector<Piece> pieces, Engine& outer, Engine::Observer* checker);
    Member* member_of(const Part* part);
    std::size_t count_inputs(std::span<const Net> nets);
    /// Returns whether the outer engine counts the transitions of a net that moves inside.
    bool take_net(NetId id, Net& outside, Net& inside, const Kernel& kernel);
    Terminal add_inlet(Net& inside);
    void take_clocks(Time now);

    void react() override;
    void take_slips();
    /// The present state's node, or null while the island runs without its table.
    StepTable::Node* node() const {
        return step_.plan == &live_plan_ ? nullptr : static_cast<StepTable::Node*>(step_.plan);
    }
    void look_up_step(StepTable::Node& from, Time after);
    void take(const StepTable::Step& step);
    void follow(Plan& plan, Time from);
    /// The time since the node was entered, less any whole clock periods that change nothing.
    Time time_in_node() const;
    void work_out_step();
    void remember(StepTable::Node& to, std::uint64_t transitions, Findings found);
    void check(const Result& result);
    void forget();
    void repeat_findings(std::size_t number);
    void run_members(Time until, Pins toggled);
    bool may_work_out_another();
    StepTable::Node& present_node();
    /// The moves of the next instant that can be seen outside.
    void find_next_moves();
    void run_live();

    void carry_members(State& state);
    /// Serializes the island's state. The result is valid until the next call.
    std::string_view save(bool forgets = true);
    void load(const char* bytes, Time at, bool forgets = true);
    void load_node();
    /// Returns what the members find during `action`, without counting it against them.
    Findings findings_during(auto action);
    /// Whether a member's findings have a violation at which the kernel is to stop.
    bool has_awaited_finding() const;

    StepEvent step_{{.part = &runtime(), .kind = Event::Kind::step}, &live_plan_};
    std::unique_ptr<StepTable> table_ = std::make_unique<StepTable>();
    std::deque<Found> found_;      ///< by steps, by their number less one
    std::vector<Found*> repeated_; ///< those with any repeats
    std::vector<Move> next_moves_;
    Plan live_plan_; ///< the step has this while the members themselves hold the state

    std::vector<char> saved_;
    // In look-ups: what the island may yet spend on working steps out, and the most it may save up.
    std::int64_t credit_ = 0;
    std::int64_t most_credit_ = 0;
    std::uint64_t credited_steps_ = 0;

    // For checking: the results of steps, and the present node's state with nothing forgotten.
    std::map<std::tuple<const StepTable::Node*, Time, Pins>, Result> results_;
    std::string exact_state_;

    Engine& outer_;
    Inner inner_;
    std::vector<Piece> pieces_;
    std::vector<Member> members_;
    std::unique_ptr<Part> inlet_; ///< drives the inputs' nets inside
    std::size_t inputs_taken_ = 0;
    std::vector<bool> hidden_; ///< by net
    /// Steady clocks of which a member needs every edge, as a gate does. The island generates the
    /// edges itself, so that they are inside its steps.
    /// Gain in CPU time: 1.5 times on the DOUBLER's `slack` at the `max` corner.
    std::deque<ClockSource> own_clocks_;
    /// Each slips by one of the island's highest inputs.
    std::deque<Drift> drifts_;
    Time next_slip_ = never;
    Time common_period_{1}; ///< of the members' steady clocks, or `never`
    Time longest_memory_{};
};

} // namespace wirewrap::sim
