// GTKWave's FST writer, with settings that its API cannot make. It is compiled into the one file
// that uses it, as Verilator does, so that its calls can be inlined. Include it last: it has many
// macros.
#pragma once

#include <sys/mman.h>
#include <zlib.h>

#include <cstdio>
#include <cstring>

namespace wirewrap::waveforms::fst {

/// Whether a write failed in the writer that is being closed. It ignores such failures itself.
inline bool lost_a_write = false;

/// The writer keeps some tables in temporary files, a block at a time. These stay in memory.
inline FILE* open_scratch() {
    return fdopen(memfd_create("fst", MFD_CLOEXEC), "w+b");
}

inline int close(FILE* file) {
    lost_a_write |= ferror(file) != 0;
    const int result = fclose(file);
    lost_a_write |= result != 0;
    return result;
}

/// The writer would take a lock for each time that it writes, which is a few bytes.
inline std::size_t write(const void* bytes, std::size_t size, std::size_t count, FILE* file) {
    if (size * count > 8) return fwrite_unlocked(bytes, size, count, file);
    for (std::size_t i = 0; i < size * count; ++i) {
        if (putc_unlocked(static_cast<const char*>(bytes)[i], file) == EOF) return 0;
    }
    return count;
}

/// Most values are one bit.
inline void copy(void* to, const void* from, std::size_t size) {
    size == 1 ? std::memcpy(to, from, 1) : std::memcpy(to, from, size);
}

} // namespace wirewrap::waveforms::fst

#define tmpfile wirewrap::waveforms::fst::open_scratch
#define fclose wirewrap::waveforms::fst::close
#define memcpy wirewrap::waveforms::fst::copy
#define fwrite wirewrap::waveforms::fst::write
// The writer would pack each block's times at zlib's slowest level.
// Gain in CPU time, with a whole run traced: 1.6 times on the Disk II, for a file 10% larger.
#define compress2(to, room, from, size, level) compress2(to, room, from, size, 3)
#define FST_CONFIG_INCLUDE "fst_config.h"
#include <fstapi.c> // NOLINT(bugprone-suspicious-include)
