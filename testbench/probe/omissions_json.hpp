// The `not_examined` and `scenario_failure` of a JSON report.
#pragma once

#include "testbench/json.hpp"
#include "testbench/probe/omissions.hpp"

namespace wirewrap::testbench {

inline Json omissions_json(const Omissions& omissions) {
    Json list = Json::array();
    for (const auto& [what, why] : omissions.entries)
        list.push_back({{"what", what}, {"why", why}});
    return list;
}

inline Json text_or_null(const std::string& text) {
    return text.empty() ? Json() : Json(text);
}

} // namespace wirewrap::testbench
