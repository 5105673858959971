#include "cli/progress_line.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <utility>

namespace wirewrap::cli {

using namespace std::chrono_literals;

ProgressLine::ProgressLine(Elsewhere elsewhere) : is_terminal_(isatty(STDERR_FILENO) != 0) {
    if (is_terminal_ || elsewhere == Elsewhere::now_and_then)
        next_ = Clock::now() + (is_terminal_ ? 1s : 5s);
}

void ProgressLine::show(const std::string& text) {
    next_ = Clock::now() + (is_terminal_ ? 250ms : 15s);
    is_shown_ = is_terminal_;
    fmt::print(stderr, "{}{}{}", is_terminal_ ? "\r" : "", text, is_terminal_ ? "\033[K" : "\n");
}

void ProgressLine::clear() {
    if (std::exchange(is_shown_, false)) std::fputs("\r\033[K", stderr);
}

} // namespace wirewrap::cli
