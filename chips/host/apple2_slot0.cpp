// What an Apple II may have in slot 0: a language card, or nothing.
//
// The card's switches are as in Apple's manual and in Sather's "Understanding the Apple II", both
// as quoted by github.com/ivanizag/izapple2. It has no ROM of its own, like the later 16K cards.
#include "chips/catalogue.hpp"
#include "chips/host/remarking.hpp"
#include "chips/memory/memory.hpp"
#include "support/units.hpp"

namespace wirewrap::chips {
namespace {

/// Its contents are D000-DFFF of bank 1, and then D000-FFFF with bank 2. Reset does not reach it.
class LanguageCard final : public Memory {
public:
    explicit LanguageCard(const Setup& setup) : Memory(setup, 0x4000) {}

private:
    void react() override {
        if (fell(device_select_n_)) set_switches(before(address_), was_high(rw_));
        if (rose(phi0_)) begin_cycle(before(address_));
        if (fell(phi0_) && writing_to_) {
            require(sim::Check::setup, data_, steady_for(data_), data_setup_);
            contents_[*std::exchange(writing_to_, std::nullopt)] = before(data_);
        }
        drive(inhibit_n_, !reads_ram_, switch_delay_);
        drive(reading_, reads_ram_ ? (is_bank_1_ ? 0b011U : 0b101U) : 0U, switch_delay_);
        listen(reads_ram_ || writes_ram_ || drives_data_ ? phi0_.mask : 0,
               device_select_n_.mask | (writing_to_ ? phi0_.mask : 0));
    }

    /// Writing is enabled by the second of two reads of odd addresses, and ended by an even one.
    void set_switches(unsigned address, bool is_read) {
        const bool is_odd = address % 2 != 0;
        is_bank_1_ = (address & 8) != 0;
        reads_ram_ = address % 4 == 0 || address % 4 == 3;
        writes_ram_ = is_odd && (writes_ram_ || (is_read && follows_odd_read_));
        follows_odd_read_ = is_odd && is_read;
    }

    /// As on the main board, the byte of a read stays until the next phase 0.
    void begin_cycle(unsigned address) {
        const bool is_mine = address >= 0xD000;
        const unsigned offset = address % (is_bank_1_ && address < 0xE000 ? 0x1000 : 0x4000);
        drives_data_ = is_mine && was_high(rw_) && reads_ram_;
        if (drives_data_) {
            drive(data_, contents_[offset], read_delay_);
        } else {
            release(data_, disable_delay_);
        }
        if (is_mine && was_low(rw_) && writes_ram_) writing_to_ = offset;
    }

    const Port address_ = port("A"), data_ = port("D"), rw_ = port("RW"), phi0_ = port("PHI0");
    const Port device_select_n_ = port("DEVSEL_n");
    const Port inhibit_n_ = port("INH_n"), reading_ = port("READING");
    const Delay read_delay_ = delay("read"), disable_delay_ = delay("disable");
    const Delay switch_delay_ = delay("switch");
    const Time data_setup_ = limit("setup data");
    bool is_bank_1_ = false, reads_ram_ = false, writes_ram_ = true, follows_odd_read_ = false;
    bool drives_data_ = false;
    std::optional<unsigned> writing_to_;
};

/// It notes the first time that it is selected.
class EmptySlot final : public Chip, public Remarking {
public:
    using Chip::Chip;

    std::string remark() const override {
        return selected_at_ == never ? ""
                                     : fmt::format("at {} {}", format_time(selected_at_), says_);
    }

private:
    void react() override {
        if (fell(select_n_)) selected_at_ = std::min(selected_at_, now());
    }

    const Port select_n_ = port("DEVSEL_n");
    const std::string says_ =
        parameter("says", [](std::string_view text) { return std::string(text); });
    Time selected_at_ = never;
};

} // namespace

void add_apple2_slot0(Catalogue& catalogue) {
    catalogue.add("apple2-language-card", maker<LanguageCard>());
    catalogue.add("empty-slot", maker<EmptySlot>());
}

} // namespace wirewrap::chips
