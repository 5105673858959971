// What `--set` can change. Machines and netlists declare the names as they are read.
#pragma once

#include "support/toml_entry.hpp"

namespace wirewrap::netlist {

/// A value, and where it was written, for messages.
struct Given {
    std::string text;
    std::string place;

    /// Puts the place before the message of any InputError.
    template <typename Parse>
    decltype(auto) parse(Parse parse_text) const {
        return at_place(place, [&]() -> decltype(auto) { return parse_text(text); });
    }
};

class Settings {
public:
    struct Declared {
        std::string name;
        std::string about;
        std::vector<std::string> choices; ///< empty if any value may do
        Given value;
    };

    /// Takes "NAME=VALUE". A later one replaces an earlier.
    void assign(const Given& assignment);

    /// The user's value for a name, or else a preset's, or else the standard one.
    Given value(const std::string& name, const Given& standard);
    /// The same for something that has several names. Of two that are given, the later name wins.
    Given value_of_any(const std::vector<std::string>& names, const Given& standard);
    /// Whether the user gave this name that value. Any other is left for value() to take.
    bool takes(const std::string& name, std::string_view word);
    /// As value(), and lists the setting, which "$NAME" then stands for.
    Given declare(Declared setting);
    /// Declares each [setting.NAME] of a file.
    void declare_all(const Entry& file);
    /// An entry's text, with the settings that it names: "$NAME", a multiple of a frequency as in
    /// "2 * $NAME", or "${NAME}" among other text.
    Given resolve(const Entry& entry) const;

    /// Throws InputError if something was assigned that nothing asked for.
    void require_all_known() const;
    const std::vector<Declared>& declared() const { return declared_; }
    const Declared* find(std::string_view name) const;

private:
    struct Assignment {
        std::string name;
        Given value;
        bool used = false;
    };

    void apply_preset(const Entry& preset);
    const Given& value_named(const std::string& name, const Entry& user) const;
    Given interpolate(const Entry& entry) const;

    std::vector<Assignment> presets_;
    std::vector<Assignment> assignments_;
    std::vector<Declared> declared_;
    std::vector<std::string> known_;
};

} // namespace wirewrap::netlist
