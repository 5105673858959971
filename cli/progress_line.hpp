// Says on standard error how far a slow job has come.
#pragma once

#include <chrono>
#include <string>

namespace wirewrap::cli {

/// On a terminal, one line that rewrites itself. A job that ends quickly shows none.
class ProgressLine {
public:
    /// What to do when standard error is a file or a pipe.
    enum class Elsewhere { nothing, now_and_then };

    explicit ProgressLine(Elsewhere elsewhere);

    bool is_due() const { return Clock::now() >= next_; }
    void show(const std::string& text);
    void clear();

private:
    using Clock = std::chrono::steady_clock;

    bool is_terminal_;
    bool is_shown_ = false;
    Clock::time_point next_ = Clock::time_point::max();
};

} // namespace wirewrap::cli
