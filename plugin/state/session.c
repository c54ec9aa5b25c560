#include "plugin/state/session.h"

#include "dsp/fir/path_resample.h"

#include <lv2/atom/atom.h>
#include <lv2/core/lv2_util.h>
#include <stdlib.h>
#include <string.h>

void session_init(Session* session, Snapshot* snapshot, const LV2_Feature* const* features)
{
    *session = (Session){.snapshot = snapshot};
    const LV2_URID_Map* map = lv2_features_data(features, LV2_URID__map);
    if (map) {
        session->log = lv2_features_data(features, LV2_LOG__log);
        session->key = map->map(map->handle, STATE_KEY);
        session->keep_key = map->map(map->handle, STATE_KEEP_KEY);
        session->chunk = map->map(map->handle, LV2_ATOM__Chunk);
        session->boolean = map->map(map->handle, LV2_ATOM__Bool);
        session->error = map->map(map->handle, LV2_LOG__Error);
    }
}

/* An unprotected algorithm can diverge. Its path is saved as empty, so that the session opens. */
static uint8_t* encode_newest(Snapshot* snapshot, size_t* size)
{
    const StateFormat* format = snapshot->job->format;
    const Layout* layout = &snapshot->layout;
    const Model empty = {.path.rate = layout->rate};
    const Model* model = snapshot_hold(snapshot);
    const bool holds = state_can_hold(format, layout, model);
    uint8_t* bytes = state_encode(format, layout, holds ? model : &empty, size);
    snapshot_release(snapshot);
    return bytes;
}

LV2_State_Status session_save(const Session* session, LV2_State_Store_Function store,
                              LV2_State_Handle host)
{
    if (!session->key) {
        return LV2_STATE_ERR_NO_FEATURE;
    }
    size_t size = 0;
    uint8_t* bytes = encode_newest(session->snapshot, &size);
    if (!bytes) {
        return LV2_STATE_ERR_NO_SPACE;
    }
    const uint32_t flags = LV2_STATE_IS_POD | LV2_STATE_IS_PORTABLE;
    const LV2_State_Status status = store(host, session->key, bytes, size, session->chunk, flags);
    free(bytes);
    return status;
}

static bool fit_to_job(const Snapshot* snapshot, Model* model, Arena* arena)
{
    const bool has_paths = snapshot->layout.primaries > 0;
    return (!has_paths || path_resample(&model->path, &snapshot->layout, arena)) &&
           (!snapshot->job->adopt || snapshot->job->adopt(model, arena));
}

static StateResult load(Snapshot* snapshot, const void* bytes, size_t size)
{
    const Layout* layout = &snapshot->layout;
    Arena arena = {0};
    Model model;
    StateResult result = state_decode(snapshot->job->format, bytes, size, layout, &arena, &model);
    if (result == STATE_OK &&
        !(fit_to_job(snapshot, &model, &arena) && snapshot_restore(snapshot, &model))) {
        result = STATE_NO_MEMORY;
    }
    arena_free(&arena);
    return result;
}

static bool says_to_keep(const Session* session, LV2_State_Retrieve_Function retrieve,
                         LV2_State_Handle host)
{
    size_t size = 0;
    uint32_t type = 0;
    uint32_t flags = 0;
    int32_t keep = 0;
    const void* value = retrieve(host, session->keep_key, &size, &type, &flags);
    if (value && type == session->boolean && size == sizeof keep) {
        memcpy(&keep, value, sizeof keep);
    }
    return keep != 0;
}

LV2_State_Status session_restore(const Session* session, LV2_State_Retrieve_Function retrieve,
                                 LV2_State_Handle host)
{
    if (!session->key) {
        return LV2_STATE_ERR_NO_FEATURE;
    }
    size_t size = 0;
    uint32_t type = 0;
    uint32_t flags = 0;
    const void* bytes = retrieve(host, session->key, &size, &type, &flags);
    if (!bytes) {
        if (!says_to_keep(session, retrieve, host)) {
            snapshot_restore(session->snapshot, &(Model){0});
        }
        return LV2_STATE_SUCCESS;
    }
    const StateResult result =
        type == session->chunk ? load(session->snapshot, bytes, size) : STATE_FOREIGN;
    if (result == STATE_OK) {
        return LV2_STATE_SUCCESS;
    }
    if (session->log) {
        session->log->printf(session->log->handle, session->error,
                             "Quell cannot restore the saved path: %s\n", state_explain(result));
    }
    return result == STATE_FOREIGN ? LV2_STATE_ERR_BAD_TYPE : LV2_STATE_ERR_UNKNOWN;
}
