#include "analysis/listing/instruction_set.hpp"

#include "analysis/listing/ocr.hpp"
#include "cpu/i8080/i8080_opcodes.hpp"
#include "cpu/m6502/m6502_opcodes.hpp"
#include "cpu/m6800/m6800_opcodes.hpp"
#include "cpu/z80/z80_opcodes.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

#include <algorithm>
#include <array>

namespace wirewrap::listing {
namespace {

/// An opcode among marker bytes. Where the markers turn up in its disassembly shows its fields.
using Probe = std::array<std::uint8_t, 4>;
constexpr Probe markers{0, 0x5A, 0x6B, 0x7C};
constexpr std::uint16_t probe_address = 0x1000;

cpu::Instruction disassemble(std::string_view cpu, const Probe& probe,
                             const cpu::AddressNamer& name) {
    const auto three = std::span(probe).first<3>();
    if (cpu == "8080") return cpu::disassemble_8080(three, name);
    if (cpu == "6800") return cpu::disassemble_6800(probe_address, three, name);
    if (cpu == "6502") return cpu::disassemble_6502(probe_address, three, name);
    return cpu::disassemble_z80(probe_address, probe, name);
}

/// Nothing if it is undocumented.
std::optional<Form> form_of(std::string_view cpu, const Bytes& opcode) {
    Probe probe = markers;
    std::ranges::copy(opcode, probe.begin());

    std::optional<std::uint16_t> address;
    auto [text, length] = disassemble(cpu, probe, [&](std::uint16_t value) {
        address = value;
        return std::string{Form::hole};
    });
    if (text.starts_with('*') || text.starts_with("FCB")) return std::nullopt;

    Form form;
    form.bytes.assign(probe.begin(), probe.begin() + length);
    if (address) {
        using enum Field::Kind;
        const auto kind = *address < 0x100 ? byte : *address < 2 * probe_address ? relative : word;
        form.fields.push_back({kind, form.bytes.size() - (kind == word ? 2 : 1)});
    }
    for (std::size_t offset = 1; offset < form.bytes.size(); ++offset) {
        for (const char* notation : {"+{:02X}H", "{:02X}H", "${:02X}"}) {
            const std::string marker = fmt::format(fmt::runtime(notation), markers[offset]);
            const std::size_t at = text.find(marker);
            if (at == std::string::npos) continue;
            text.replace(at, marker.size(), 1, Form::hole);
            form.fields.push_back(
                {marker[0] == '+' ? Field::Kind::displacement : Field::Kind::byte, offset});
        }
    }

    const std::size_t space = text.find(' ');
    form.mnemonic = fold(text.substr(0, space));
    if (space != std::string::npos) form.operands = fold(text.substr(space + 1));
    form.hex = hex_of(form.bytes);
    for (const Field& field : form.fields)
        form.hex.replace(2 * field.offset, 2 * field.size(), 2 * field.size(), wildcard);
    return form;
}

/// How other assemblers write the same instruction.
std::optional<Form> synonym_of(std::string_view cpu, Form form) {
    if (cpu == "6800" && (form.mnemonic == "BCC" || form.mnemonic == "BCS")) {
        form.mnemonic = fold(form.mnemonic == "BCC" ? "BHS" : "BLO");
    } else if (cpu == "6800" && form.operands == "~,X") {
        form.operands = "X";
        form.fields.clear();
        form.bytes[1] = 0;
        form.hex = hex_of(form.bytes);
    } else if (cpu == "6502" && form.operands == "A") {
        form.operands.clear();
    } else if (cpu == "z80" && form.mnemonic == "RST") {
        form.operands = std::to_string(form.bytes[0] & 0x38);
    } else {
        return std::nullopt;
    }
    return form;
}

} // namespace

InstructionSet::InstructionSet(std::string_view cpu) : motorola_(cpu == "6800") {
    const std::vector<std::string> known{"8080", "z80", "6800", "6502"};
    const std::string name = lower(cpu);
    if (std::ranges::count(known, name) == 0)
        throw InputError("there is no CPU '{}'{}", cpu, suggestion(cpu, known));

    std::vector<Bytes> prefixes{{}};
    if (name == "z80") {
        prefixes = {
            {}, {0xCB}, {0xED}, {0xDD}, {0xFD}, {0xDD, 0xCB, markers[2]}, {0xFD, 0xCB, markers[2]}};
    }
    for (const Bytes& prefix : prefixes) {
        for (int last = 0; last < 256; ++last) {
            Bytes opcode = prefix;
            opcode.push_back(last);
            const auto is_prefix = [&](const Bytes& other) {
                return other.size() >= opcode.size() &&
                       std::equal(opcode.begin(), opcode.end(), other.begin());
            };
            if (std::ranges::any_of(prefixes, is_prefix)) continue;
            const std::optional<Form> form = form_of(name, opcode);
            if (!form) continue;
            add(*form);
            if (const auto synonym = synonym_of(name, *form)) add(*synonym);
        }
    }
    for (auto& each : mnemonics_) {
        for (Form& form : each.second) {
            form.has_short_form = std::ranges::any_of(each.second, [&](const Form& other) {
                return other.operands == form.operands && other.bytes.size() < form.bytes.size();
            });
        }
    }
}

void InstructionSet::add(const Form& form) {
    std::vector<Form>& forms = mnemonics_[form.mnemonic];
    by_first_byte_.emplace(form.hex.substr(0, 2), std::pair(form.mnemonic, forms.size()));
    forms.push_back(form);
}

std::vector<const Form*> InstructionSet::decode(std::string_view hex) const {
    std::vector<const Form*> forms;
    const auto [first, last] = by_first_byte_.equal_range(hex.substr(0, 2));
    for (auto each = first; each != last; ++each) {
        const Form& form = mnemonics_.at(each->second.first)[each->second.second];
        const auto same = [](char want, char digit) { return want == wildcard || want == digit; };
        if (std::ranges::equal(form.hex, hex, same)) forms.push_back(&form);
    }
    return forms;
}

std::string hex_of(std::span<const std::uint8_t> bytes) {
    constexpr std::string_view digits = "0123456789ABCDEF";
    std::string text;
    for (const std::uint8_t byte : bytes) text += {digits[byte >> 4], digits[byte & 15]};
    return text;
}

} // namespace wirewrap::listing
