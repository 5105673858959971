// The codecs and the data separator, on ideal and on mistreated flux.
#include "media/codecs/crc.hpp"
#include "media/flux/cells.hpp"
#include "support/error.hpp"
#include "tests/media/samples.hpp"

#include <algorithm>

namespace wirewrap::media {
namespace {

constexpr Time turn = revolution_360_rpm;

Time byte_time(const Shape& shape) {
    return Time{8s} / shape.data_rate;
}

/// The cells of one byte of ideal flux, found without the data separator.
std::uint16_t cells_at(const FluxTrack& flux, const Shape& shape, int byte) {
    std::uint16_t cells = 0;
    for (const Time time : flux.transitions)
        if (time / byte_time(shape) == byte)
            cells |= 0x8000 >> time % byte_time(shape) * 16 / byte_time(shape);
    return cells;
}

/// Copies an arc of `source` to `to`, as a drive at another speed would write it.
void splice(FluxTrack& flux, Time to, const FluxTrack& source, Time from, Time length,
            double stretch) {
    std::vector<Time> offsets;
    offsets.reserve(source.transitions.size());
    for (const Time time : source.transitions) offsets.push_back(scaled(time - from, stretch));
    overwrite(flux, to, scaled(length, stretch), offsets);
}

TEST_CASE("the CRC gives the known values for FM and Micromation fields") {
    const auto filled = [](std::uint8_t mark) {
        Bytes field(129, 0xE5);
        field[0] = mark;
        return field;
    };
    CHECK(crc16(Bytes{0xFE, 0, 0, 1, 0}) == 0xD2C3);
    CHECK(crc16(filled(0xFB)) == 0x5D30);
    CHECK(crc16(Bytes{0xA1, 0xFE, 0, 1}) == 0xF070);
    CHECK(crc16(Bytes{0xA1, 0xFE, 2, 1}) == 0x9612);
    CHECK(crc16(filled(0xA1)) == 0xA781);
}

TEST_CASE("an FM track has IBM 3740's marks in their places") {
    const FluxTrack flux = encode_track(random_track(ibm3740), turn);
    CHECK(cells_at(flux, ibm3740, 46) == 0xF77A);
    CHECK(cells_at(flux, ibm3740, 79) == 0xF57E);
    CHECK(cells_at(flux, ibm3740, 84) == interleave(0xD2, 0xFF));
    CHECK(cells_at(flux, ibm3740, 103) == 0xF56F);
    CHECK(cells_at(flux, ibm3740, 79 + 25 * 188) == 0xF57E);
    CHECK(cells_at(flux, ibm3740, 5207) == 0xFFFF);
}

TEST_CASE("a Micromation track has one mark to a field, and sectors 198 bytes apart") {
    const FluxTrack flux = encode_track(random_track(micromation), turn);
    CHECK(cells_at(flux, micromation, 59) == 0x9254);
    CHECK(cells_at(flux, micromation, 65) == 0xAAAA);
    CHECK(cells_at(flux, micromation, 66) == 0x4489);
    CHECK(cells_at(flux, micromation, 67) == 0x5554);
    CHECK(cells_at(flux, micromation, 70) == interleave(0xF0, 0x07));
    CHECK(cells_at(flux, micromation, 99) == 0x4489);
    CHECK(cells_at(flux, micromation, 66 + 51 * 198) == 0x4489);
}

TEST_CASE("order, deleted marks, bad CRCs and missing data survive flux") {
    const Shape shape = GENERATE(values<Shape>({ibm3740,
                                                micromation,
                                                system34,
                                                {Encoding::ibm_fm, 150'000, 18, 0},
                                                {Encoding::ibm_mfm, 300'000, 10, 2}}));
    const SectorTrack track = with_flaws(random_track(shape, 5, 1));
    CHECK(decode_track(encode_track(track, turn), 1) == track);
}

TEST_CASE("gaps shrink for a crowded track, up to a point") {
    Shape shape = ibm3740;
    shape.sectors = 31;
    CHECK(decode_track(encode_track(random_track(shape), turn)) == random_track(shape));
    shape.sectors = 32;
    CHECK_FALSE(fits(random_track(shape), turn));
    CHECK_THROWS_AS(encode_track(random_track(shape), turn), InputError);
}

TEST_CASE("Micromation data that opens like an ID is still data") {
    SectorTrack track = random_track(micromation);
    std::ranges::copy(Bytes{0xFE, 2, 1, 0x96, 0x12}, track.sectors[3].data.begin());
    track.sectors[4].data[0] = 0xFE;
    track.sectors[4].bad_crc = true;
    CHECK(decode_track(encode_track(track, turn)) == track);
}

TEST_CASE("a track needs no index mark, and a sector may lie across the index") {
    const Shape shape = GENERATE(ibm3740, micromation, system34);
    SectorTrack track = random_track(shape);
    FluxTrack flux = encode_track(track, turn);
    overwrite(flux, 0s, 55 * byte_time(shape), {});
    const auto ideal = flux.transitions;
    overwrite(flux, -180 * byte_time(shape), turn, ideal);
    std::rotate(track.sectors.begin(), track.sectors.begin() + 1, track.sectors.end());
    CHECK(decode_track(flux) == track);
}

TEST_CASE("speed error, precompensation and jitter together lose nothing") {
    const Shape shape = GENERATE(ibm3740, micromation, system34);
    const double stretch = GENERATE(0.97, 1.0, 1.03);
    Random random(1, "jitter");
    for (int cylinder = 0; cylinder < 4; ++cylinder) {
        CAPTURE(stretch, cylinder);
        SectorTrack track = random_track(shape, cylinder);
        // The patterns that shift most, and those that look most like the zeros of a sync field.
        for (std::size_t i = 0; i < track.sectors[0].data.size(); ++i) {
            track.sectors[0].data[i] = std::array{0x6D, 0xB6, 0xDB}[i % 3];
            track.sectors[1].data[i] = i % 5 < 3 ? 0x00 : 0xFF;
        }
        CHECK(decode_track(mistreated(encode_track(track, turn), stretch, 150ns, 150ns, random)) ==
              track);
    }
}

TEST_CASE("data fields rewritten at another phase, speed and gap 2 are read") {
    struct Layout {
        Shape shape;
        int write_start; ///< Where the DOUBLER opens the write gate for sector 1.
        int length;
        int pitch;
    };
    const auto [shape, write_start, length, pitch] =
        GENERATE(Layout{ibm3740, 94, 142, 188}, Layout{micromation, 89, 143, 198});
    Random random(GENERATE(range(0, 4)), "splices");
    SectorTrack track = random_track(shape);
    FluxTrack flux = mistreated(encode_track(track, turn), 1, 0ns, 150ns, random);
    for (Sector& sector : track.sectors) std::ranges::reverse(sector.data);
    const FluxTrack rewritten = mistreated(encode_track(track, turn), 1, 150ns, 150ns, random);

    const Time byte = byte_time(shape);
    for (int i = 0; i < shape.sectors; ++i) {
        const Time from = (write_start + i * pitch) * byte;
        splice(flux, from + scaled(byte, random.between(-3, 3)), rewritten, from, length * byte,
               random.between(0.97, 1.03));
    }
    CHECK(decode_track(flux) == track);
}

TEST_CASE("noise and near-blank tracks hold no sectors") {
    Random random(1, "noise");
    FluxTrack noise{turn, {}};
    for (Time time = 0s; time < turn; time += scaled(6us, random.uniform()))
        noise.transitions.push_back(time);
    CHECK(decode_track(noise).sectors.empty());
    CHECK(decode_track({turn, {}}).sectors.empty());
    CHECK(decode_track({turn, {5ms}}).sectors.empty());
}

} // namespace
} // namespace wirewrap::media
