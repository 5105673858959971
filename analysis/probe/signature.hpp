// The HP 5004A signature analyser's register and gate. See R. A. Frohwerk, "Signature Analysis: A
// New Digital Field Service Method", Hewlett-Packard Journal, May 1977.
#pragma once

#include <bit>
#include <cstdint>
#include <string>
#include <string_view>

namespace wirewrap::analysis {

inline constexpr std::string_view signature_digits = "0123456789ACFHPU";

class SignatureRegister {
public:
    void shift(bool data) {
        constexpr unsigned stages_7_9_12_16 = 0x8940;
        bits_ = bits_ << 1 | ((std::popcount(bits_ & stages_7_9_12_16) + (data ? 1 : 0)) & 1);
    }

    std::string text() const {
        std::string digits;
        for (const int shift : {12, 8, 4, 0}) digits += signature_digits[bits_ >> shift & 0xF];
        return digits;
    }

    bool operator==(const SignatureRegister&) const = default;

private:
    std::uint16_t bits_ = 0;
};

/// Where one of the analyser's leads is clipped, and its edge switch.
struct Lead {
    std::string signal; ///< a net or a pin
    bool rising;

    std::string text() const { return signal + (rising ? " rises" : " falls"); }
};

/// Start and stop are sampled by the clock, as the data is. The clock that sees the start takes the
/// first bit, and the one that sees the stop takes none.
struct SignatureGate {
    Lead start;
    Lead stop;
    Lead clock;
};

} // namespace wirewrap::analysis
