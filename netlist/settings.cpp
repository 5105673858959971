#include "netlist/settings.hpp"

#include "support/text.hpp"
#include "support/units.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace wirewrap::netlist {

void Settings::assign(const Given& assignment) {
    const std::string_view text = assignment.text;
    const std::size_t equals = text.find('=');
    if (equals == std::string::npos) {
        throw InputError("{}: '{}' should be NAME=VALUE", assignment.place, text);
    }
    assignments_.push_back({std::string(trim(text.substr(0, equals))),
                            {std::string(trim(text.substr(equals + 1))), assignment.place}});
}

Given Settings::value(const std::string& name, const Given& standard) {
    return value_of_any({name}, standard);
}

Given Settings::value_of_any(const std::vector<std::string>& names, const Given& standard) {
    known_.insert(known_.end(), names.begin(), names.end());
    Given value = standard;
    for (std::vector<Assignment>* source : {&presets_, &assignments_}) {
        for (const std::string& name : names) {
            for (Assignment& assignment : *source) {
                if (!same_name(assignment.name, name)) continue;
                assignment.used = true;
                value = assignment.value;
            }
        }
    }
    return value;
}

bool Settings::takes(const std::string& name, std::string_view word) {
    bool is_that = false;
    for (const Assignment& assignment : assignments_) {
        if (same_name(assignment.name, name)) is_that = same_name(assignment.value.text, word);
    }
    if (is_that) value(name, {}); // marks the assignment as used
    return is_that;
}

Given Settings::declare(Declared setting) {
    Given& given = setting.value = value(setting.name, setting.value);
    if (!setting.choices.empty()) {
        const auto choice = std::ranges::find_if(
            setting.choices, [&](const std::string& name) { return same_name(name, given.text); });
        if (choice == setting.choices.end()) {
            throw InputError("{}: {} cannot be '{}'; choose from {}", given.place, setting.name,
                             given.text, fmt::join(setting.choices, ", "));
        }
        given.text = *choice;
    }
    return declared_.emplace_back(std::move(setting)).value;
}

void Settings::declare_all(const Entry& file) {
    for (const Entry& entry : file.table_of("setting")) {
        entry.allow_only({"value", "about", "choices", "preset"});
        if (find(entry.key()) != nullptr) continue; // the file is being read for a second copy
        Declared setting{entry.key(), entry.text_of("about"), {}, resolve(entry.get("value"))};
        for (const Entry& choice : entry.items_of("choices"))
            setting.choices.push_back(choice.text());
        for (const Entry& preset : entry.table_of("preset")) {
            if (entry.find("choices") == nullptr) setting.choices.push_back(preset.key());
        }
        const std::string chosen = declare(setting).text;
        for (const Entry& preset : entry.table_of("preset")) {
            if (same_name(preset.key(), chosen)) apply_preset(preset);
        }
    }
}

void Settings::apply_preset(const Entry& preset) {
    for (const Entry& entry : preset.table()) {
        const auto is_this = [&](const std::string& name) { return same_name(name, entry.key()); };
        if (std::ranges::any_of(known_, is_this)) {
            entry.fail("{} is read before this setting, so it cannot be preset here", entry.key());
        }
        presets_.push_back({entry.key(), resolve(entry)});
    }
}

const Settings::Declared* Settings::find(std::string_view name) const {
    for (const Declared& setting : declared_) {
        if (same_name(setting.name, name)) return &setting;
    }
    return nullptr;
}

const Given& Settings::value_named(const std::string& name, const Entry& user) const {
    if (const Declared* setting = find(name)) return setting->value;
    std::vector<std::string> names;
    names.reserve(declared_.size());
    for (const Declared& setting : declared_) names.push_back(setting.name);
    user.fail("no setting '{}' has been declared{}", name, suggestion(name, names));
}

Given Settings::resolve(const Entry& entry) const {
    const std::string& text = entry.text();
    if (text.find("${") != std::string::npos) return interpolate(entry);
    if (text.starts_with('$')) return value_named(text.substr(1), entry);

    const std::vector<std::string> factors = split(text, '*');
    if (factors.size() != 2 || !trim(factors[1]).starts_with('$')) return {text, entry.place()};
    const Given& base = value_named(std::string(trim(factors[1]).substr(1)), entry);
    const auto times = at_place(entry.place(), [&] { return parse_integer(trim(factors[0])); });
    const double hertz = at_place(base.place, [&] { return parse_frequency(base.text); });
    return {fmt::format("{}MHz", static_cast<double>(times) * hertz / 1e6), base.place};
}

Given Settings::interpolate(const Entry& entry) const {
    constexpr std::size_t longest_value = 4096;
    std::string result;
    std::string_view rest = entry.text();
    for (std::size_t open = 0; (open = rest.find("${")) != std::string::npos;) {
        const std::size_t close = rest.find('}', open);
        if (close == std::string::npos) entry.fail("'{}' lacks a closing brace", entry.text());
        result += rest.substr(0, open);
        result += value_named(std::string(rest.substr(open + 2, close - open - 2)), entry).text;
        rest.remove_prefix(close + 1);
        // Settings that each name the one before twice would double at every step.
        if (result.size() > longest_value)
            entry.fail("{} comes to more than the limit of {} characters", entry.key(),
                       longest_value);
    }
    return {result.append(rest), entry.place()};
}

void Settings::require_all_known() const {
    for (const std::vector<Assignment>* source : {&presets_, &assignments_}) {
        for (const Assignment& assignment : *source) {
            if (assignment.used) continue;
            throw InputError("{}: there is no setting, jumper or part '{}'{}",
                             assignment.value.place, assignment.name,
                             suggestion(assignment.name, known_));
        }
    }
}

} // namespace wirewrap::netlist
