#include "host-test/host/urids.h"

#include <pthread.h>
#include <string.h>

enum {
    MAX_URIS = 256
};

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static char* uris[MAX_URIS]; /* [urid - 1] */

LV2_URID urid_of(const char* uri)
{
    pthread_mutex_lock(&lock);
    LV2_URID index = 0;
    while (index < MAX_URIS && uris[index] && strcmp(uris[index], uri) != 0) {
        ++index;
    }
    if (index < MAX_URIS && !uris[index]) {
        uris[index] = strdup(uri);
    }
    const LV2_URID urid = index < MAX_URIS && uris[index] ? index + 1 : 0;
    pthread_mutex_unlock(&lock);
    return urid;
}

const char* uri_of(LV2_URID urid)
{
    pthread_mutex_lock(&lock);
    const char* uri = urid >= 1 && urid <= MAX_URIS ? uris[urid - 1] : NULL;
    pthread_mutex_unlock(&lock);
    return uri;
}

static LV2_URID map(LV2_URID_Map_Handle handle, const char* uri)
{
    (void)handle;
    return urid_of(uri);
}

static const char* unmap(LV2_URID_Unmap_Handle handle, LV2_URID urid)
{
    (void)handle;
    return uri_of(urid);
}

LV2_URID_Map urid_map = {NULL, map};
static LV2_URID_Unmap urid_unmap = {NULL, unmap};

static const LV2_Feature MAP_FEATURE = {LV2_URID__map, &urid_map};
static const LV2_Feature UNMAP_FEATURE = {LV2_URID__unmap, &urid_unmap};

const LV2_Feature* const URID_FEATURES[] = {&MAP_FEATURE, &UNMAP_FEATURE, NULL};
