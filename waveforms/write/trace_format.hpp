// What each trace file format supplies to a TraceEncoder.
#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <string>
#include <string_view>

namespace wirewrap::waveforms {

struct TraceBatch;
class TraceEncoder;

/// What the second thread writes must share no cache line with what the first uses.
inline constexpr std::size_t thread_gap = 128;

/// Declarations come first, then times and values, and last the commit.
class alignas(thread_gap) TraceFormat {
public:
    using Handle = std::uint32_t;

    virtual ~TraceFormat() = default;

    virtual void open_scope(const std::string& name) = 0;
    virtual void close_scope() = 0;
    /// `name` includes the range of a bus. A width of 0 is text. Handles are consecutive.
    virtual Handle declare(const std::string& name, int width) = 0;
    virtual void end_declarations() {}

    virtual void time(std::uint64_t tick) = 0;
    /// One of 0, 1, z and x for each bit, the highest first.
    virtual void bits(Handle variable, std::string_view levels) = 0;
    virtual void text(Handle variable, std::string_view text) = 0;
    /// Passes itself, as its own class, to the encoder's write_words().
    virtual void take(const TraceBatch& batch, TraceEncoder& encoder) = 0;

    virtual void commit() = 0;
};

/// A tick is 10^`exponent` ps.
std::unique_ptr<TraceFormat> open_vcd(const std::filesystem::path& file, int exponent);
std::unique_ptr<TraceFormat> open_fst(const std::filesystem::path& file, int exponent);

} // namespace wirewrap::waveforms
