/* libsndfile, reading from memory. */
#pragma once

#include <sndfile.h>

typedef struct {
    const char* bytes; /* [size] */
    sf_count_t size;
    sf_count_t at;
} MemoryFile;

/* As sf_open(). `memory` must outlive what it returns. */
SNDFILE* memory_file_open(MemoryFile* memory, SF_INFO* info);
