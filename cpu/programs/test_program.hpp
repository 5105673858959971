// What the programs that test a bare core have in common: usage, errors and exit status.
#pragma once

#include <iostream>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "support/error.hpp"
#include "support/text.hpp"

namespace wirewrap::cpu {

using Arguments = std::vector<std::string>;

struct TestProgram {
    enum ExitStatus { passed, failed, bad_input };

    std::string_view name;
    std::string_view usage;
    std::size_t argument_count;
    /// Says whether the test passed, and throws for bad input.
    bool (*test)(const Arguments&);

    ExitStatus run(const Arguments& arguments) const {
        if (arguments.size() != argument_count) {
            const bool asked = arguments == Arguments{"--help"} || arguments == Arguments{"-h"};
            (asked ? std::cout : std::cerr) << usage;
            return asked ? passed : bad_input;
        }
        try {
            return test(arguments) ? passed : failed;
        } catch (const std::exception& error) {
            std::cerr << name << ": " << error.what() << '\n';
            return bad_input;
        }
    }
};

/// Ignores case. Throws InputError.
template <typename Runner>
Runner runner_for(std::string_view cpu, const std::map<std::string, Runner>& runners) {
    std::vector<std::string> names;
    for (const auto& [name, runner] : runners) {
        if (same_name(name, cpu)) return runner;
        names.push_back(name);
    }
    throw InputError("unknown CPU '{}'{}", cpu, suggestion(cpu, names));
}

} // namespace wirewrap::cpu
