// GTKWave's FST writer includes this before anything else. Its API cannot make these settings.
#pragma once

#define _GNU_SOURCE // NOLINT(bugprone-reserved-identifier)
#include <fst_config.h>
#include <stdio.h>
#include <zlib.h>

// The writer keeps some tables in temporary files, a block at a time, and ignores failed writes.
// These hooks, in fst_format.cpp, keep the tables in memory and check each file as it is closed.
FILE* wirewrap_fst_scratch(void);
int wirewrap_fst_close(FILE* file);
#define tmpfile wirewrap_fst_scratch
#define fclose wirewrap_fst_close

// The writer packs each block's times at zlib's slowest level, and takes a lock for each time that
// it writes.
// Gain in CPU time, with a whole run traced: 1.6 times on the Disk II, for a file 10% larger.
#define compress2(to, room, from, size, level) compress2(to, room, from, size, 3)
#ifdef __GLIBC__
#define fwrite wirewrap_fst_write
static inline size_t wirewrap_fst_write(const void* bytes, size_t size, size_t count, FILE* file) {
    if (size * count > 8) return fwrite_unlocked(bytes, size, count, file);
    for (size_t i = 0; i < size * count; ++i) {
        if (putc_unlocked(((const char*)bytes)[i], file) == EOF) return 0;
    }
    return count;
}
#endif
