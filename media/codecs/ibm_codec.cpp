// IBM 3740 (FM) and System/34 (MFM) tracks, which differ only in their gaps and marks.
#include "media/codecs/codec.hpp"
#include "media/codecs/crc.hpp"

namespace wirewrap::media {
namespace {

constexpr std::uint8_t index_mark = 0xFC;
constexpr std::uint8_t id_mark = 0xFE;
constexpr std::uint8_t data_mark = 0xFB;
constexpr std::uint8_t deleted_mark = 0xF8;

/// The mark byte itself has clocks missing.
struct Fm {
    static constexpr std::size_t gap4a = 40, gap1 = 26, gap2 = 11;
    static constexpr std::size_t data_window = 30; ///< How far past an ID a WD179x looks for data.
    static constexpr std::size_t mark_size = 1;

    static void open_field(CellWriter& out, std::uint8_t mark) {
        out.sync(6);
        out.mark(mark, mark == index_mark ? 0xD7 : 0xC7);
    }

    static std::vector<std::size_t> find_fields(const CellRing& cells) {
        return cells.find_marks(interleave(0xF8, 0xC7), interleave(0xF8, 0xFF));
    }
};

/// Three bytes with a clock missing come before the mark byte.
struct Mfm {
    static constexpr std::size_t gap4a = 80, gap1 = 50, gap2 = 22;
    static constexpr std::size_t data_window = 43;
    static constexpr std::size_t mark_size = 4;

    static void open_field(CellWriter& out, std::uint8_t mark) {
        out.sync(12);
        for (int i = 0; i < 3; ++i)
            mark == index_mark ? out.mark(0xC2, 0x14) : out.mark(0xA1, 0x0A);
        out.byte(mark);
    }

    static std::vector<std::size_t> find_fields(const CellRing& cells) {
        return cells.find_marks(interleave(0xA1, 0x0A));
    }
};

template <typename Density>
void write_start(CellWriter& out) {
    out.gap(Density::gap4a);
    Density::open_field(out, index_mark);
    out.gap(Density::gap1);
}

template <typename Density>
void write_id(CellWriter& out, const Sector& sector) {
    Density::open_field(out, id_mark);
    out.bytes({{sector.cylinder, sector.head, sector.number, sector.size_code}});
    out.crc();
    out.gap(Density::gap2);
}

template <typename Density>
void write_data(CellWriter& out, const Sector& sector) {
    Density::open_field(out, sector.deleted ? deleted_mark : data_mark);
    out.bytes(sector.data);
    out.crc(sector.bad_crc);
}

template <typename Density>
std::vector<Sector> read(const CellRing& cells, std::uint8_t /*head*/) {
    constexpr std::size_t body = Density::mark_size;
    constexpr std::size_t id_size = body + 4 + 2;
    const auto fields = Density::find_fields(cells);
    std::vector<Sector> sectors;
    for (std::size_t i = 0; i < fields.size(); ++i) {
        const Bytes id = cells.read(fields[i], id_size);
        if (id[body - 1] != id_mark || crc16(id) != 0) continue;
        Sector& sector =
            sectors.emplace_back(Sector{id[body], id[body + 1], id[body + 2], id[body + 3]});

        const std::size_t next = fields[(i + 1) % fields.size()];
        const Bytes field = cells.read(next, body + sector_size(sector.size_code) + 2);
        const std::uint8_t mark = field[body - 1];
        sector.data_missing = mark < deleted_mark || mark > data_mark ||
                              cells.bytes_between(fields[i], next) > id_size + Density::data_window;
        if (sector.data_missing) continue;
        sector.data.assign(field.begin() + body, field.end() - 2);
        sector.deleted = mark <= deleted_mark + 1; // F9 counts as F8, and FA as FB.
        sector.bad_crc = crc16(field) != 0;
    }
    return sectors;
}

} // namespace

const Codec ibm_fm_codec{.encoding = Encoding::ibm_fm,
                         .name = "IBM FM",
                         .modulation = Modulation::fm,
                         .gap_byte = 0xFF,
                         .gap3 = 27,
                         .write_start = write_start<Fm>,
                         .write_id = write_id<Fm>,
                         .write_data = write_data<Fm>,
                         .read = read<Fm>};

const Codec ibm_mfm_codec{.encoding = Encoding::ibm_mfm,
                          .name = "IBM MFM",
                          .modulation = Modulation::mfm,
                          .gap_byte = 0x4E,
                          .gap3 = 54,
                          .write_start = write_start<Mfm>,
                          .write_id = write_id<Mfm>,
                          .write_data = write_data<Mfm>,
                          .read = read<Mfm>};

} // namespace wirewrap::media
