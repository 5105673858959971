// GTKWave's FST writer reads this before anything else. It has no calls to set these.
#pragma once

#define _GNU_SOURCE // NOLINT(bugprone-reserved-identifier)
#include <fst_config.h>
#include <stdio.h>
#include <zlib.h>

// It keeps some tables in temporary files, a block at a time, and ignores any failed write. So they
// are kept in memory, and every file is looked at as it is closed. fst_format.cpp has these two.
FILE* wirewrap_fst_scratch(void);
int wirewrap_fst_close(FILE* file);
#define tmpfile wirewrap_fst_scratch
#define fclose wirewrap_fst_close

// It packs each block's times at zlib's slowest level, and takes a lock for each that it writes.
// Gain in CPU time, with a whole run traced: 1.6 times on the Disk II, for a file 10% larger.
#define compress2(to, room, from, size, level) compress2(to, room, from, size, 3)
#ifdef __GLIBC__
#define fwrite fwrite_unlocked
#endif
