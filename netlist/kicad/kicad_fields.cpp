#include "netlist/kicad/kicad_fields.hpp"

#include "support/text.hpp"
#include "support/units.hpp"

#include <fmt/format.h>

namespace wirewrap::netlist {

Origin origin_called(std::string_view text) {
    for (std::size_t index = 0; index < origin_names.size(); ++index) {
        if (same_name(origin_names[index], text)) return static_cast<Origin>(index);
    }
    throw InputError("'{}' is not an origin{}", escape(text),
                     suggestion(text, {origin_names.begin(), origin_names.end()}));
}

std::vector<Header::Position> parse_positions(const std::string& text, std::size_t pins) {
    std::vector<Header::Position> positions;
    for (const std::string& item : split(text, ';')) {
        const std::vector<std::string> sides = split(item, ':');
        if (sides.size() != 2)
            throw InputError("'{}' is not a jumper's position, such as in: 1-2", escape(item));
        auto& position = positions.emplace_back(Header::Position{std::string(trim(sides[0])), {}});
        for (const std::string& word : split_words(sides[1])) {
            auto& link = position.links.emplace_back();
            for (const std::string& pad : split(word, '-')) {
                link.push_back(parse_integer(pad) - 1);
                if (link.back() >= pins) throw InputError("the jumper has no pin {}", pad);
            }
        }
    }
    return positions;
}

std::string positions_text(const Header& header) {
    std::vector<std::string> positions;
    for (const Header::Position& position : header.positions) {
        std::string text = position.name + ":";
        for (std::vector<std::size_t> link : position.links) {
            for (std::size_t& pin : link) ++pin;
            text += fmt::format(" {}", fmt::join(link, "-"));
        }
        positions.push_back(text);
    }
    return fmt::format("{}", fmt::join(positions, "; "));
}

} // namespace wirewrap::netlist
