// What one or more netlists say: parts, passives and jumpers, joined by named nets.
#pragma once

#include "chips/catalogue.hpp"
#include "netlist/settings.hpp"
#include "netlist/waiver.hpp"
#include "sim/net.hpp"

#include <set>

namespace wirewrap::netlist {

/// How a part or connection is known.
enum class Origin { manual, firmware, public_source, inferred };
inline constexpr auto origin_names =
    std::to_array<std::string_view>({"manual", "firmware", "public", "inferred"});

constexpr std::string_view name_of(Origin origin) {
    return origin_names[static_cast<std::size_t>(origin)];
}

/// Nets are numbered in order of first mention, after these two.
inline constexpr sim::NetId ground_net = 0;
inline constexpr sim::NetId supply_net = 1;

/// What every item of a netlist has.
struct Component {
    std::string designator;
    std::string role;
    Origin origin = Origin::inferred;
    std::string place;
    std::size_t netlist = 0; ///< which of the files, in order of loading
    std::string sheet = {};  ///< of a KiCad schematic; empty for the top one
    std::string source = {}; ///< of what has a public origin
};

struct Connection {
    std::optional<sim::NetId> net; ///< none if the pin is open
    Origin origin = Origin::inferred;
    bool mentioned = false;
};

struct PlacedPart : Component {
    const chips::PartType* type = nullptr;
    std::string label = {}; ///< another name for it, as the manual calls a PROM "R1"
    std::map<std::string, Given> parameters = {};
    std::filesystem::path rules = {}; ///< of a logic PROM
    std::vector<Connection> pins = {};
    std::vector<Waiver> waivers = {};
    double delay_factor = 1;
    chips::Standing standing = {};
    bool is_derived = false; ///< it stands for a transistor, a diode or a reset circuit

    /// Of its crystal or oscillator; nothing if it has none, or takes an outside clock instead.
    /// Throws InputError.
    std::optional<double> frequency() const;
    /// Whether the part itself, or that pin's connection, is a reconstruction.
    bool is_inferred_at(std::size_t pin) const {
        return origin == Origin::inferred || pins[pin].origin == Origin::inferred;
    }
};

/// A resistor or capacitor, or a pack of them with one common end.
struct Passive : Component {
    enum class Duty {
        on_supply, ///< a resistor must have one end on a supply
        any,       ///< a resistor may also be in series
        absorbed,  ///< a part stands for the oscillator or reset circuit that it is in
    };

    bool is_capacitor = false;
    std::string value_text = {};
    double value = 0; ///< ohms or farads
    sim::NetId from = 0;
    std::vector<sim::NetId> to = {};
    Duty duty = Duty::on_supply;
    std::optional<double> tolerance = {}; ///< as a fraction; none for the usual one
};

struct Jumper : Component {
    std::string position = {};
    std::vector<std::vector<sim::NetId>> joins = {}; ///< in that position
    bool is_guessed = false; ///< neither the drawing nor the user gave its position
};

/// An assumption that a setting can settle.
struct Guess {
    enum class Kind { frequency, jumpers };

    Kind kind;
    std::string designator; ///< for a frequency
    std::string text;
    std::string advice;
};

/// A part of a KiCad design that is not simulated. It drives nothing, but the rule check allows for
/// what it might do.
struct Box : Component {
    enum class Kind { connector, unknown, analog };
    enum class Direction { unknown, input, output };
    struct Pin {
        std::string number;
        std::string name;
        Direction direction;
        sim::NetId net;
    };

    Kind kind = Kind::unknown;
    std::string value = {};
    std::string symbol = {};    ///< its name in the library; or else the footprint's
    std::string why = {};       ///< of an unknown part, as "is not in the catalogue"
    std::vector<Pin> pins = {}; ///< those that are not open
    /// Those that another part stands for, such as a supervisor's reset. Only a drawing needs them.
    std::vector<Pin> modelled_pins = {};
    std::string library = {};
    std::string footprint = {};
};

/// Something that the loader or the rule check has to say.
struct Finding {
    enum class Severity { error, warning, waived };

    Severity severity;
    std::string rule;
    std::string message;
    std::string place;
    // The culprit, as far as it has these.
    std::string part = {};
    std::string sheet = {};
    std::string pin = {}; ///< its number, or its name if that is not known
    std::string net = {};
};

struct Bus {
    std::string name;
    std::vector<sim::NetId> nets; ///< lowest bit first
};

class Schematic {
public:
    Schematic();

    /// Throws InputError for the first of `pin_errors`.
    void require_sound_pins() const;
    /// Adds a netlist file. A pin that is unknown, repeated or unmentioned goes into `pin_errors`,
    /// so that all can be listed; any other mistake throws InputError.
    void load(const std::filesystem::path& file, const chips::Catalogue& catalogue,
              Settings& settings);

    /// `catalogue`, with the user's own types from the part files beside a board's file.
    const chips::Catalogue& catalogue_for(const std::filesystem::path& file,
                                          const chips::Catalogue& catalogue);

    /// Names are matched without regard to case.
    std::optional<sim::NetId> find_net(std::string_view name) const;
    sim::NetId net(const std::string& name);
    /// Replaces the names and numbers of all nets. The caller renumbers whatever is on them.
    void take_nets_of(Schematic&& other);
    const PlacedPart* find_part(std::string_view designator_or_label) const;
    const Box* find_box(std::string_view designator) const;
    /// Nets that a netlist wrote as a range, such as D[0..7].
    std::vector<Bus> buses() const;

    std::vector<std::string> scopes; ///< one a file
    std::vector<std::string> net_names;
    std::set<std::string> bus_names;
    std::vector<PlacedPart> parts;
    std::vector<Passive> passives;
    std::vector<Jumper> jumpers;
    std::vector<Finding> pin_errors; ///< these stop a run

    // Only a KiCad design has the rest.
    std::filesystem::path drawing; ///< the file that it was read from
    std::vector<Box> boxes;
    /// Supplies that are neither VCC nor GND, such as +12V, each with whether logic reads it high.
    std::map<sim::NetId, bool> other_supplies;
    std::vector<Finding> remarks;         ///< these do not stop a run
    std::vector<std::string> assumptions; ///< a sentence each
    std::vector<Guess> guesses;
    std::vector<std::shared_ptr<const chips::PartType>> own_types; ///< that no catalogue holds

    /// The assumptions and the guesses, as sentences.
    std::vector<std::string> notes() const;

private:
    std::map<std::string, sim::NetId> net_ids_; ///< by name in lower case
    /// By folder. Parts point to their types, so copies of the schematic share these.
    std::map<std::filesystem::path, std::shared_ptr<const chips::Catalogue>> catalogues_;
};

} // namespace wirewrap::netlist
