// Which sheet each symbol goes on.
#include "export/schematic/sheet.hpp"

#include <algorithm>

namespace wirewrap::exports {
namespace {

constexpr std::size_t most_symbols = 2000;
/// A net with more pins than this, such as a bus, says little of where a symbol belongs.
constexpr std::size_t most_pins_of_a_tie = 6;

class Sorter {
public:
    explicit Sorter(const Drawing& drawing) : drawing_(drawing), last_(drawing.blocks.list.size()) {
        for (const Symbol& symbol : drawing.symbols) {
            sheet_of_[&symbol] = last_;
            for (std::size_t block = 0; block < last_; ++block) {
                if (std::ranges::count(drawing.blocks.list[block].parts, symbol.part) != 0)
                    sheet_of_[&symbol] = block;
            }
            for (const SymbolPin& pin : symbol.pins) {
                if (pin.net > netlist::supply_net) on_net_[*pin.net].push_back(&symbol);
            }
        }
    }

    /// A package's gates often serve several blocks, and a resistor belongs where it pulls.
    std::vector<std::vector<const Symbol*>> sort() {
        for (int pass = 0; pass < 3; ++pass) {
            for (const Symbol& symbol : drawing_.symbols) {
                if (symbol.unit != 0 || (symbol.part == nullptr && !is_box(symbol)))
                    move_to_its_neighbours(symbol);
            }
        }
        std::vector<std::vector<const Symbol*>> sheets(last_ + 1);
        for (const Symbol& symbol : drawing_.symbols) sheets[sheet_of_[&symbol]].push_back(&symbol);
        return sheets;
    }

private:
    bool is_box(const Symbol& symbol) const {
        return drawing_.board.schematic.find_box(symbol.designator) != nullptr;
    }

    void move_to_its_neighbours(const Symbol& symbol) {
        std::vector<double> ties(last_);
        bool is_used = false;
        for (const SymbolPin& pin : symbol.pins) {
            if (pin.net <= netlist::supply_net) continue;
            is_used |= pin.is_on_right || symbol.part == nullptr;
            const std::vector<const Symbol*>& others = on_net_[*pin.net];
            for (const Symbol* other : others) {
                if (other != &symbol && sheet_of_[other] != last_ &&
                    (symbol.part == nullptr || other->part != nullptr))
                    ties[sheet_of_[other]] += others.size() > most_pins_of_a_tie ? 0.01
                                              : pin.is_on_right                  ? 2
                                                                                 : 1;
            }
        }
        std::size_t& own = sheet_of_[&symbol];
        const auto best = std::ranges::max_element(ties);
        if (!is_used) {
            own = last_;
        } else if (best != ties.end() && (own == last_ ? *best > 0 : ties[own] < 1 && *best >= 1)) {
            own = best - ties.begin();
        }
    }

    const Drawing& drawing_;
    std::size_t last_; ///< the sheet for whatever belongs to no block
    std::map<const Symbol*, std::size_t> sheet_of_;
    std::map<sim::NetId, std::vector<const Symbol*>> on_net_;
};

} // namespace

Drawing::Drawing(const netlist::Board& its_board, const std::filesystem::path& machine_folder)
    : board(its_board), blocks(Blocks::of(board, machine_folder)), symbols(symbols_of(board)) {
    if (symbols.size() > most_symbols)
        throw InputError("the board has {} symbols, and a schematic can hold {}", symbols.size(),
                         most_symbols);
    const std::vector<std::vector<const Symbol*>> sorted = Sorter(*this).sort();
    for (std::size_t index = 0; index < sorted.size(); ++index) {
        if (sorted[index].empty()) continue;
        Sheet& sheet = sheets.emplace_back(
            index < blocks.list.size()
                ? Sheet{blocks.list[index].title, blocks.list[index].about}
                : Sheet{board.schematic.boxes.empty() ? "Spares" : "Connectors and spares", ""});
        lay_out(sheet, sorted[index], *this);
    }
}

} // namespace wirewrap::exports
