// Packages of like gates. Port A is the first input of every gate, so one word operation serves
// all.
#include "chips/catalogue.hpp"
#include "chips/ttl.hpp"

namespace wirewrap::chips {
namespace {

enum class Logic { and_gate, nand_gate, or_gate, nor_gate, xnor_gate };

template <Logic logic, std::size_t Inputs, std::size_t Count>
class Gates final : public Chip {
public:
    using Chip::Chip;

private:
    static constexpr bool is_and = logic == Logic::and_gate || logic == Logic::nand_gate;
    static constexpr bool inverts = logic == Logic::nand_gate || logic == Logic::nor_gate;
    static constexpr unsigned every_gate = (1U << Count) - 1;

    Pins section_of(std::size_t pin) const override {
        Pins gate = 0;
        for (std::size_t port = 0; port <= Inputs; ++port)
            gate |= Pins{1} << (port * Count + pin % Count);
        return gate;
    }
    bool carry_state(sim::State& /*state*/) override { return true; }
    Time longest_memory() const override { return 0ns; }

    void react() override {
        if constexpr (logic == Logic::xnor_gate) {
            drive(y_, ~(read(input(0)) ^ read(input(1))), delay_);
        } else if constexpr (Inputs == 1) {
            drive(y_, inverts ? ~read(input(0)) : read(input(0)), delay_);
        } else {
            // A low input decides an AND and a high one an OR; until it changes, no other matters.
            unsigned decided = 0;
            Pins heard = 0;
            for (std::size_t i = 0; i < Inputs; ++i) {
                const unsigned decides = read(input(i)) ^ (is_and ? every_gate : 0);
                heard |= Pins{decides & ~decided} << input(i).shift;
                decided |= decides;
            }
            for (std::size_t i = 0; i < Inputs; ++i) {
                heard |= Pins{decided ^ every_gate} << input(i).shift;
            }
            listen(heard);
            drive(y_, is_and == inverts ? decided : ~decided, delay_);
        }
    }

    sim::PassedClocks pass_clock(const sim::ClockOffer& offer) override {
        const sim::Wave& wave = offer.wave;
        const Time shortest = std::min(wave.shortest_pulse(false), wave.shortest_pulse(true));
        const std::size_t output = y_.shift + offer.pin % Count;
        // An open collector makes no high level, so its output is not a wave.
        if (Inputs > 1 || !inverts || shortest <= std::max(delay_.rise, delay_.fall) ||
            pinout().pins()[output].role != PinRole::output) {
            return {};
        }
        y_.mask &= ~(Pins{1} << output);
        return {{{output, wave.inverted(delay_)}}};
    }

    /// For read() alone. Constant masks make a reaction cheaper.
    static constexpr Port input(std::size_t index) {
        return {Pins{every_gate} << index * Count, static_cast<std::uint8_t>(index * Count)};
    }

    Port y_ = port("Y");
    const Delay delay_ = delay("in>Y");
};

/// Each row lists one gate's pin numbers: its inputs, then its output.
sim::Pinout gate_pinout(const std::vector<std::vector<int>>& gates, PinRole output) {
    std::vector<sim::PortSpec> ports;
    const std::size_t inputs = gates.front().size() - 1;
    for (std::size_t column = 0; column <= inputs; ++column) {
        sim::PortSpec port{column < inputs ? std::string(1, static_cast<char>('A' + column)) : "Y",
                           column < inputs ? PinRole::input : output,
                           {}};
        for (const auto& gate : gates) {
            port.numbers.push_back(gate[column]);
            if (gates.size() == 1) continue;
            port.pin_names += fmt::format("{}{} ", port.numbers.size(), port.name);
        }
        ports.push_back(port);
    }
    return {ports, sim::corner_supplies(14)};
}

} // namespace

void add_gates(Catalogue& catalogue) {
    using enum Logic;
    const std::vector<std::vector<int>> quad{{1, 2, 3}, {4, 5, 6}, {9, 10, 8}, {12, 13, 11}};
    const auto like_00 = gate_pinout(quad, PinRole::output);
    const auto like_38 = gate_pinout(quad, PinRole::open_collector);
    const auto like_02 =
        gate_pinout({{2, 3, 1}, {5, 6, 4}, {8, 9, 10}, {11, 12, 13}}, PinRole::output);
    const std::vector<std::vector<int>> hex{{1, 2}, {3, 4}, {5, 6}, {9, 8}, {11, 10}, {13, 12}};
    const auto like_04 = gate_pinout(hex, PinRole::output);
    const auto like_06 = gate_pinout(hex, PinRole::open_collector);
    const auto like_27 =
        gate_pinout({{1, 2, 13, 12}, {3, 4, 5, 6}, {9, 10, 11, 8}}, PinRole::output);
    const auto like_20 = gate_pinout({{1, 2, 4, 5, 6}, {9, 10, 12, 13, 8}}, PinRole::output);
    const auto like_30 = gate_pinout({{1, 2, 3, 4, 5, 6, 11, 12, 8}}, PinRole::output);
    const auto like_266 =
        gate_pinout({{1, 2, 3}, {5, 6, 4}, {8, 9, 10}, {12, 13, 11}}, PinRole::open_collector);
    const sim::Pinout like_1489{
        gate_pinout({{1, 3}, {4, 6}, {10, 8}, {13, 11}}, PinRole::output).ports(),
        {{"1CONT", 2}, {"2CONT", 5}, {"GND", 7}, {"3CONT", 9}, {"4CONT", 12}, {"VCC", 14}}};

    const auto nand = maker<Gates<nand_gate, 2, 4>>();
    const auto inverter = maker<Gates<nand_gate, 1, 6>>();
    catalogue.add({"74LS00", "Quad 2-input NAND", like_00, ls_ttl, nand});
    catalogue.add({"74S00", "Quad 2-input NAND", like_00, s_ttl, nand});
    catalogue.add({"74LS02", "Quad 2-input NOR", like_02, ls_ttl, maker<Gates<nor_gate, 2, 4>>()});
    catalogue.add({"74LS04", "Hex inverter", like_04, ls_ttl, inverter});
    catalogue.add({"74S04", "Hex inverter", like_04, s_ttl, inverter});
    catalogue.add({"74LS05", "Hex inverter, open collector", like_06, ls_ttl, inverter});
    catalogue.add({"7406",
                   "Hex inverting buffer, open collector",
                   like_06,
                   {sim::InputKind::ttl, 1.6, 40},
                   inverter});
    catalogue.add({"7407",
                   "Hex buffer, open collector",
                   like_06,
                   {sim::InputKind::ttl, 1.6, 40},
                   maker<Gates<and_gate, 1, 6>>()});
    catalogue.add({"74LS08", "Quad 2-input AND", like_00, ls_ttl, maker<Gates<and_gate, 2, 4>>()});
    catalogue.add(
        {"74LS10", "Triple 3-input NAND", like_27, ls_ttl, maker<Gates<nand_gate, 3, 3>>()});
    catalogue.add(
        {"74LS11", "Triple 3-input AND", like_27, ls_ttl, maker<Gates<and_gate, 3, 3>>()});
    catalogue.add({"74LS14", "Hex Schmitt-trigger inverter", like_04, ls_ttl, inverter});
    catalogue.add(
        {"74LS20", "Dual 4-input NAND", like_20, ls_ttl, maker<Gates<nand_gate, 4, 2>>()});
    catalogue.add(
        {"74LS27", "Triple 3-input NOR", like_27, ls_ttl, maker<Gates<nor_gate, 3, 3>>()});
    catalogue.add({"74LS30", "8-input NAND", like_30, ls_ttl, maker<Gates<nand_gate, 8, 1>>()});
    catalogue.add({"74LS32", "Quad 2-input OR", like_00, ls_ttl, maker<Gates<or_gate, 2, 4>>()});
    catalogue.add({"74F32", "Quad 2-input OR", like_00, f_ttl, maker<Gates<or_gate, 2, 4>>()});
    catalogue.add({"7438",
                   "Quad 2-input NAND buffer, open collector",
                   like_38,
                   {sim::InputKind::ttl, 1.6, 48},
                   nand});
    catalogue.add({"74LS132", "Quad 2-input Schmitt-trigger NAND", like_00, ls_ttl, nand});
    catalogue.add({"74LS266",
                   "Quad 2-input XNOR, open collector",
                   like_266,
                   {sim::InputKind::ttl, 0.8, 8},
                   maker<Gates<xnor_gate, 2, 4>>()});
    // An input that was never driven reads low, as an open RS-232 line does.
    catalogue.add({"1489",
                   "Quad RS-232 receiver; high stands for a positive voltage",
                   like_1489,
                   {sim::InputKind::mos, 1, 10},
                   maker<Gates<nand_gate, 1, 4>>()});
}

} // namespace wirewrap::chips
