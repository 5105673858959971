// 4024 and 4040: CMOS ripple counters of 7 and 12 stages, advancing on the falling edge.
#include "chips/catalogue.hpp"

namespace wirewrap::chips {
namespace {

class RippleCounter final : public Chip {
public:
    explicit RippleCounter(const Setup& setup) : Chip(setup) {
        clock_.recovers_from(reset_, limit("recovery"));
        clock_.require_period(limit("period"));
        require_width(clk_n_, limit("CLK width"), limit("CLK width"));
        require_width(reset_, 0ns, limit("RESET high"));
        listen(reset_.mask, clk_n_.mask);
    }

private:
    void react() override {
        const bool ticked = clock_.tick(high(reset_) ? 0 : reset_.mask);
        if (high(reset_)) {
            if (ticked) clock_.rest();
            // Reset overtakes a ripple, so the falls that are on their way must be taken back.
            if (rose(reset_)) drive(q_, ~0U, reset_delay_);
            return drive(q_, count_ = 0, reset_delay_);
        }
        if (ticked && was_low(reset_)) ripple();
        drive(q_, count_, first_delay_);
    }

    /// Each stage that falls toggles the next.
    void ripple() {
        const unsigned toggled = count_ ^ (count_ + 1);
        ++count_;
        Delay delay = first_delay_;
        for (Pins stages = Pins{toggled} << q_.shift & q_.mask; stages != 0; stages &= stages - 1) {
            drive({stages & -stages, q_.shift}, count_, delay);
            delay = {delay.fall + stage_delay_.rise, delay.fall + stage_delay_.fall};
        }
    }

    const Port clk_n_ = port("CLK_n"), reset_ = port("RESET"), q_ = port("Q");
    ClockInput clock_{*this, clk_n_, sim::Edge::falling};
    unsigned count_ = power_on_bits(12);
    const Delay first_delay_ = delay("CLK>Q1");
    const Delay stage_delay_ = delay("stage");
    const Delay reset_delay_ = delay("RESET>Q");
};

} // namespace

void add_ripple_counters(Catalogue& catalogue) {
    using enum PinRole;
    const sim::Pinout seven{{{"CLK_n", input, {1}},
                             {"RESET", input, {2}},
                             {"Q", output, {12, 11, 9, 6, 5, 4, 3}, "Q1 Q2 Q3 Q4 Q5 Q6 Q7"}},
                            sim::corner_supplies(14)};
    const sim::Pinout twelve{{{"CLK_n", input, {10}},
                              {"RESET", input, {11}},
                              {"Q",
                               output,
                               {9, 7, 6, 5, 3, 2, 4, 13, 12, 14, 15, 1},
                               "Q1 Q2 Q3 Q4 Q5 Q6 Q7 Q8 Q9 Q10 Q11 Q12"}},
                             sim::corner_supplies(16)};
    catalogue.add({"4024", "7-stage ripple counter", seven, cmos, maker<RippleCounter>()});
    catalogue.add({"4040", "12-stage ripple counter", twelve, cmos, maker<RippleCounter>()});
}

} // namespace wirewrap::chips
