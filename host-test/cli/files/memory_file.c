#include "host-test/cli/files/memory_file.h"

#include <string.h>

static sf_count_t memory_length(void* memory)
{
    return ((MemoryFile*)memory)->size;
}

static sf_count_t memory_tell(void* memory)
{
    return ((MemoryFile*)memory)->at;
}

/* Stops at either end. */
static sf_count_t memory_seek(sf_count_t offset, int whence, void* data)
{
    MemoryFile* memory = data;
    const sf_count_t from = whence == SEEK_SET ? 0 : whence == SEEK_CUR ? memory->at : memory->size;
    memory->at = offset < -from ? 0 : offset > memory->size - from ? memory->size : from + offset;
    return memory->at;
}

static sf_count_t memory_read(void* bytes, sf_count_t wanted, void* data)
{
    MemoryFile* memory = data;
    const sf_count_t left = memory->size - memory->at;
    const sf_count_t size = wanted < left ? wanted : left;
    if (size <= 0) {
        return 0;
    }
    memcpy(bytes, memory->bytes + memory->at, (size_t)size);
    memory->at += size;
    return size;
}

SNDFILE* memory_file_open(MemoryFile* memory, SF_INFO* info)
{
    SF_VIRTUAL_IO io = {memory_length, memory_seek, memory_read, NULL, memory_tell};
    *info = (SF_INFO){0};
    return sf_open_virtual(&io, SFM_READ, info, memory);
}
