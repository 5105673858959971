// GTKWave's FST writer reads this before anything else. It has no calls to set these.
#pragma once

#include <fst_config.h>
#include <stdio.h>
#include <zlib.h>

// It packs each block's times at zlib's slowest level, and takes a lock for each that it writes.
// Gain in CPU time, with a whole run traced: 1.6 times on the Disk II, for a file 10% larger.
#define compress2(to, room, from, size, level) compress2(to, room, from, size, 3)
#ifdef __GLIBC__
#define fwrite fwrite_unlocked
#endif
