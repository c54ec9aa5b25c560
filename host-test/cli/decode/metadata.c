#include "host-test/cli/decode/metadata.h"

#include <stdlib.h>
#include <string.h>

enum {
    NOT_MEASURED = 0x7FFF /* in BWF's loudness fields */
};

const char* metadata_key(int tag)
{
    static const char* const keys[SF_STR_LAST + 1] = {
        [SF_STR_TITLE] = "title",     [SF_STR_COPYRIGHT] = "copyright", [SF_STR_ARTIST] = "artist",
        [SF_STR_COMMENT] = "comment", [SF_STR_DATE] = "date",           [SF_STR_ALBUM] = "album",
        [SF_STR_LICENSE] = "license", [SF_STR_TRACKNUMBER] = "track",   [SF_STR_GENRE] = "genre",
    };
    return keys[tag];
}

void metadata_set_tag(Metadata* metadata, int tag, const char* text)
{
    if (text && *text && !metadata->tags[tag]) {
        metadata->tags[tag] = strdup(text);
    }
}

void metadata_read(Metadata* metadata, SNDFILE* file)
{
    for (int tag = SF_STR_FIRST; tag <= SF_STR_LAST; ++tag) {
        metadata_set_tag(metadata, tag, sf_get_string(file, tag));
    }
    metadata->is_broadcast =
        sf_command(file, SFC_GET_BROADCAST_INFO, &metadata->broadcast, sizeof metadata->broadcast);
}

static bool write_broadcast_header(BroadcastHeader header, SNDFILE* file, int container)
{
    if (container != SF_FORMAT_WAV && container != SF_FORMAT_WAVEX && container != SF_FORMAT_RF64) {
        return false;
    }
    if (header.coding_history_size >= HISTORY_SIZE) {
        header.coding_history_size = HISTORY_SIZE - 1;
    }
    header.loudness_value = header.loudness_range = header.max_true_peak_level = NOT_MEASURED;
    header.max_momentary_loudness = header.max_shortterm_loudness = NOT_MEASURED;
    return sf_command(file, SFC_SET_BROADCAST_INFO, &header, sizeof header);
}

bool metadata_write(const Metadata* metadata, SNDFILE* file, int format)
{
    const bool kept =
        !metadata->is_broadcast ||
        write_broadcast_header(metadata->broadcast, file, format & SF_FORMAT_TYPEMASK);
    for (int tag = SF_STR_FIRST; tag <= SF_STR_LAST; ++tag) {
        if (metadata->tags[tag] && tag != SF_STR_SOFTWARE) {
            sf_set_string(file, tag, metadata->tags[tag]);
        }
    }
    return kept;
}

void metadata_free(Metadata* metadata)
{
    for (int tag = SF_STR_FIRST; tag <= SF_STR_LAST; ++tag) {
        free(metadata->tags[tag]);
        metadata->tags[tag] = NULL;
    }
}
