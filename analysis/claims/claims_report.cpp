// Judged claims, for people and as JSON.
#include "analysis/claims/claims.hpp"
#include "support/table.hpp"
#include "testbench/json.hpp"

namespace wirewrap::analysis {

std::string summary(const std::vector<ClaimResult>& claims) {
    Rows rows{{"verdict", "claimed", "measured", "claim"}};
    std::map<std::string, int> counts;
    int inputs = 0;
    std::string changes;
    for (const ClaimResult& claim : claims) {
        rows.push_back({claim.verdict + (claim.is_input ? " (input)" : ""), claim.claimed,
                        claim.measured, fmt::format("{} [{}]", claim.says, claim.where)});
        if (!claim.note.empty()) rows.push_back({"", "", "", "  " + claim.note});
        ++counts[claim.verdict];
        inputs += claim.is_input ? 1 : 0;
        if (claim.has_changed()) {
            changes += fmt::format("CHANGED from '{}' to '{}': {}\n", claim.recorded, claim.verdict,
                                   claim.says);
        }
    }
    return format_table(rows) +
           fmt::format("\n{} hold, {} fail, {} cannot be told. {} only read back an input of the "
                       "netlist.\n",
                       counts["holds"], counts["fails"], counts["cannot tell"], inputs) +
           changes;
}

std::string to_json(const std::string& machine, const std::vector<FittedRom>& roms,
                    const std::vector<ClaimResult>& claims) {
    Json list = Json::array();
    for (const ClaimResult& claim : claims) {
        list.push_back({{"says", claim.says},
                        {"where", claim.where},
                        {"claimed", claim.claimed},
                        {"measured", claim.measured},
                        {"verdict", claim.verdict},
                        {"changed", claim.has_changed()},
                        {"input", claim.is_input},
                        {"note", claim.note}});
    }
    return json_text(
        {{"format", 1}, {"machine", machine}, {"roms", roms_json(roms)}, {"claims", list}});
}

} // namespace wirewrap::analysis
