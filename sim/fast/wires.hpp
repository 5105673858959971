// The fast kernel's form of a bundle of nets: their levels as words, and who drives and reads them.
#pragma once

#include "sim/watcher.hpp"

#include <bit>
#include <utility>

namespace wirewrap::sim {

/// Pins of one port. A list of these ends with one that has no part.
struct Reader {
    Runtime* part = nullptr;
    PortState* port = nullptr;
    Pins pins = 0;
    std::uint8_t rotation = 0; ///< to the left, from the bundle's word to the part's pins
    bool is_mos = false;
    /// For pins in another order: the bundle's word is shifted right by `from`, and its low byte is
    /// looked up in the engine's table number `shuffle` (from 1; 0 means no table).
    std::uint8_t from = 0;
    std::uint16_t shuffle = 0;
};

/// A net that is in none of these words is high.
struct Levels {
    Pins low = 0;
    Pins contended = 0; ///< these are low too
    Pins floating = 0;

    bool operator==(const Levels&) const = default;
    Level at(Pins bit) const {
        if ((low & bit) != 0) return (contended & bit) != 0 ? Level::contended : Level::low;
        return (floating & bit) != 0 ? Level::floating : Level::high;
    }
};

struct Wires;

/// Pins of one port.
struct Driver {
    Wires* wires;
    const Reader* readers; ///< those of the wires
    Runtime* part;
    Pins pins;
    std::uint8_t rotation; ///< as a reader's
    bool active = false;
    Driver* next_active = nullptr;
};

struct Wires {
    const Reader* readers = nullptr;
    Pins direct = 0;    ///< those of `two_level` that are not watched
    Pins two_level = 0; ///< with one driver, and high whenever that is not low
    Pins bits = 0;
    Pins pulled_up = 0;
    Pins pulled_down = 0;
    Pins watched = 0;
    Pins low_to_mos = 0; ///< floating nets that MOS reads as low; TTL reads them as high
    bool is_shared = false;

    // Only shared wires need these. The levels of others follow from their driver.
    bool is_one_net = false; ///< so any of a driver's pins counts, whatever its rotation
    bool unresolved = false;
    Wires* next_unresolved = nullptr;
    Driver* first_active = nullptr; ///< the list holds all that are driving, and perhaps more
    Levels levels;

    std::vector<Seat> seats; ///< by a watched bit's number
    std::vector<Driver> drivers;
    std::vector<NetId> nets; ///< by bit, from the lowest

    NetId net_at(Pins bit) const { return nets[std::popcount(bits & (bit - 1))]; }

    /// Net::resolve(), for a word of nets at once.
    Levels resolve(Pins lows, Pins highs) const {
        const Pins undriven = bits & ~(lows | highs);
        return {(lows & bits) | (undriven & pulled_down), lows & highs,
                undriven & ~(pulled_up | pulled_down)};
    }

    void activate(Driver& driver) {
        if (!std::exchange(driver.active, true))
            driver.next_active = std::exchange(first_active, &driver);
    }
};

} // namespace wirewrap::sim
