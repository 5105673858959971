// What a verdict did not examine, for its last line and its JSON.
#pragma once

#include <string>
#include <vector>

namespace wirewrap::analysis {

struct Omissions {
    struct Entry {
        std::vector<std::string> what;
        std::string why;
    };

    /// Those with one reason share an entry.
    void add(const std::string& what, const std::string& why);
    /// "A, B (why); C (why)"
    std::string list() const;
    /// " Not examined: LIST.", to follow a sentence. Empty if there are none.
    std::string sentence() const;

    std::vector<Entry> entries;
};

} // namespace wirewrap::analysis
