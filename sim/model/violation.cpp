#include "sim/model/violation.hpp"

#include "support/error.hpp"
#include "support/text.hpp"

namespace wirewrap::sim {

Check parse_check(std::string_view name) {
    for (std::size_t index = 0; index < check_names.size(); ++index) {
        if (same_name(check_names[index], name)) return static_cast<Check>(index);
    }
    throw InputError("no kind of violation is called '{}'{}", name,
                     suggestion(name, {check_names.begin(), check_names.end()}));
}

} // namespace wirewrap::sim
