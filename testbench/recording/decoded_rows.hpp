// Rows of text that a trace works out from a net: a drive cable's bytes, and a serial line's
// characters. Each item shows from the moment that it is complete.
#pragma once

#include "testbench/machine/machine.hpp"

namespace wirewrap::testbench {

struct DecodedRow {
    enum class Kind { bytes, sector_ids, characters };
    enum class Edges { rising, falling, both };

    std::string name;
    Kind kind;
    sim::NetId net;
    Edges edges = Edges::both; ///< that are flux transitions
    const chips::ConsolePort* port = nullptr;
};

/// How long a decoder should listen before a trace begins, so as to have seen a sector's mark.
inline constexpr Time decoder_lead = 25ms;

std::vector<DecodedRow> decoded_rows(const Machine& machine);

/// It follows its net from when it is made.
class Decoder : protected sim::Watcher {
public:
    using Show = std::function<void(std::string, Time)>;

    static std::unique_ptr<Decoder> make(const DecodedRow& row, sim::Kernel& kernel, Show show);
    Decoder(const Decoder&) = delete;
    Decoder& operator=(const Decoder&) = delete;
    virtual ~Decoder() { kernel_.unwatch(*this); }

    /// Shows any item that was complete before this time, with no edge to tell of it.
    void catch_up(Time now) {
        while (sample_at_ < now) sample();
    }
    /// Until then it needs no catch_up(), unless it shows something first.
    Time due() const { return sample_at_; }

protected:
    Decoder(const DecodedRow& row, sim::Kernel& kernel, Show show);
    virtual void edge(Time now) = 0;
    /// Moves `sample_at_` on.
    virtual void sample() {}

    Time sample_at_ = never;
    DecodedRow row_;
    Show show_;
    bool is_high_;

private:
    void changed(std::size_t tag, sim::Level level, Time now) override;

    sim::Kernel& kernel_;
};

} // namespace wirewrap::testbench
