// The files of the folder `page`, which the build puts into the program.
#pragma once

#include <string_view>

namespace wirewrap::exports {

/// With the style and the scripts in place, and {{title}} and {{data}} still to be filled in.
extern const std::string_view page_template;

} // namespace wirewrap::exports
