// The `not_examined` and `scenario_failure` of a JSON report.
#pragma once

#include "analysis/probe/omissions.hpp"
#include "testbench/json.hpp"

namespace wirewrap::analysis {

using namespace testbench;

inline Json omissions_json(const Omissions& omissions) {
    Json list = Json::array();
    for (const auto& [what, why] : omissions.entries)
        list.push_back({{"what", what}, {"why", why}});
    return list;
}

inline Json text_or_null(const std::string& text) {
    return text.empty() ? Json() : Json(text);
}

} // namespace wirewrap::analysis
