// Value Change Dump files (IEEE 1364), with GTKWave's extension for text.
#include "support/files.hpp"
#include "waveforms/write/trace_encoder.hpp"

#include <fmt/format.h>

#include <array>
#include <vector>

namespace wirewrap::waveforms {
namespace {

class Vcd final : public TraceFormat {
public:
    Vcd(const std::filesystem::path& file, int exponent) : file_(file) {
        constexpr std::array multiples{1, 10, 100};
        constexpr std::array units{"ps", "ns", "us"};
        buffer_ = fmt::format("$version wirewrap $end\n$timescale {}{} $end\n",
                              multiples.at(exponent % 3), units.at(exponent / 3));
    }

    void open_scope(const std::string& name) override {
        buffer_ += fmt::format("$scope module {} $end\n", name);
    }

    void close_scope() override { buffer_ += "$upscope $end\n"; }

    Handle declare(const std::string& name, int width) override {
        const auto handle = static_cast<Handle>(codes_.size());
        codes_.push_back(code_for(handle));
        buffer_ += fmt::format("$var {} {} {} {} $end\n", width == 0 ? "string" : "wire",
                               std::max(width, 1), codes_.back(), name);
        return handle;
    }

    void end_declarations() override { buffer_ += "$enddefinitions $end\n"; }

    void time(std::uint64_t tick) override {
        const fmt::format_int digits(tick);
        buffer_ += '#';
        end_line({digits.data(), digits.size()});
    }

    void bits(Handle variable, std::string_view levels) override {
        if (levels.size() == 1)
            buffer_ += levels[0];
        else
            buffer_.append("b").append(levels).append(" ");
        end_line(codes_[variable]);
    }

    void text(Handle variable, std::string_view text) override {
        // A value must be one token, so spaces and the empty string need escapes.
        buffer_ += 's';
        for (const unsigned char c : text.empty() ? " " : text) {
            if (c > ' ' && c <= '~' && c != '\\')
                buffer_ += static_cast<char>(c);
            else
                buffer_ += fmt::format("\\{:03o}", c);
        }
        buffer_ += ' ';
        end_line(codes_[variable]);
    }

    void take(const TraceBatch& batch, TraceEncoder& encoder) override {
        encoder.write_words(batch, *this);
    }

    void commit() override {
        flush();
        file_.commit();
    }

private:
    /// Codes avoid # and $, which some readers take for the start of a time or a keyword.
    static std::string code_for(Handle handle) {
        constexpr Handle first = '%';
        constexpr Handle radix = '~' - first + 1;
        std::string code;
        do {
            code += static_cast<char>(first + handle % radix);
            handle /= radix;
        } while (handle > 0);
        return code;
    }

    void end_line(std::string_view last_word) {
        constexpr std::size_t block = 1 << 16;
        buffer_ += last_word;
        buffer_ += '\n';
        if (buffer_.size() >= block) flush();
    }

    void flush() {
        file_.append(buffer_);
        buffer_.clear();
    }

    OutputFile file_;
    std::string buffer_;
    std::vector<std::string> codes_;
};

} // namespace

std::unique_ptr<TraceFormat> open_vcd(const std::filesystem::path& file, int exponent) {
    return std::make_unique<Vcd>(file, exponent);
}

} // namespace wirewrap::waveforms
