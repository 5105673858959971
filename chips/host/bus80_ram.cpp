// An 80-BUS RAM card, which fills the first `kilobytes` of memory but for the first `skip` of them.
// /RAMDIS disables its reads, so that a ROM can overlay it.
//
// It also stands for the host's wait-state generator, which slows every memory cycle whoever
// answers. Pin numbers are the bus's; 9, 23, 24, 27 and 38-45 are recalled, unverified.
#include "chips/catalogue.hpp"
#include "chips/memory/memory.hpp"
#include "chips/parameters.hpp"

namespace wirewrap::chips {
namespace {

class Bus80Ram final : public Memory {
public:
    explicit Bus80Ram(const Setup& setup) : Memory(setup, 0x10000) {
        contents_.resize(1024 * parameter("kilobytes", integer_between(1, 64)));
    }

private:
    bool holds(unsigned address) const { return address >= first_ && address < contents_.size(); }

    void react() override {
        const bool was_writing = was_low(mreq_n_) && was_low(wr_n_);
        if (was_writing && (high(mreq_n_) || high(wr_n_)) && holds(before(address_))) {
            require(sim::Check::access, address_, steady_for(address_), access_);
            require(sim::Check::setup, data_, steady_for(data_), data_setup_);
            contents_[before(address_)] = before(data_);
        }
        const bool reading = low(mreq_n_) && low(rd_n_);
        if (reading && high(ramdis_n_) && holds(read(address_))) {
            drive(data_, contents_[read(address_)],
                  slower(remaining(address_delay_, address_), enable_delay_));
        } else {
            release(data_, disable_delay_);
        }
        ask_for_waits();

        const bool in_cycle = low(rd_n_) || low(wr_n_) || waits_ > 0;
        const Pins wanted = rd_n_.mask | wr_n_.mask | (in_cycle ? mreq_n_.mask : 0) |
                            (reading ? address_.mask | ramdis_n_.mask : 0);
        listen(wanted, wanted | (waits_left_ > 0 ? clock_.pin() : 0));
    }

    /// A Z80 looks at /WAIT as its clock falls, first on the edge after the one that began /MREQ.
    void ask_for_waits() {
        if (clock_.tick() && waits_left_ > 0) --waits_left_;
        if (fell(mreq_n_) && high(rfsh_n_)) waits_left_ = waits_;
        waits_left_ > 0 ? clock_.resume() : clock_.rest();
        drive(wait_n_, waits_left_ == 0, wait_delay_);
    }

    const Port address_ = port("A"), data_ = port("D"), ramdis_n_ = port("RAMDIS_n");
    const Port mreq_n_ = port("MREQ_n"), rd_n_ = port("RD_n"), wr_n_ = port("WR_n");
    const Port rfsh_n_ = port("RFSH_n"), wait_n_ = port("WAIT_n");
    ClockInput clock_{*this, port("CLOCK"), sim::Edge::falling};
    const std::int64_t waits_ = parameter("waits", integer_between(0, 15));
    const std::int64_t first_ = 1024 * parameter("skip", integer_between(0, 63));
    std::int64_t waits_left_ = 0;
    const Delay address_delay_ = delay("address"), wait_delay_ = delay("wait");
    const Delay enable_delay_ = delay("enable"), disable_delay_ = delay("disable");
    const Time access_ = limit("address access"), data_setup_ = limit("setup data");
};

} // namespace

void add_bus80_ram(Catalogue& catalogue) {
    catalogue.add("80bus-ram", maker<Bus80Ram>());
}

} // namespace wirewrap::chips
