// The options that `probe` and `diagnose` share.
#pragma once

#include "analysis/probe/readings.hpp"
#include "cli/arguments.hpp"

namespace wirewrap::cli {

inline void add_probing_options(const Command& command) {
    command.option("window", "FROM..TO",
                   "When to measure: FROM is a time or pc=ADDR, TO a time or +TIME");
    for (const std::string_view name : analysis::lead_options) {
        command.option(std::string(name), "EDGE",
                       "Where the signature analyser's lead goes: 'PIN rises' or 'PIN falls'");
    }
    command.simulation_options().run_options({"json"});
}

} // namespace wirewrap::cli
