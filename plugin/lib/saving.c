/* Saves and loads the snapshot, in the forms of docs/reference/state.md. */
#include "dsp/fir/path_resample.h"
#include "plugin/lib/instance.h"

QuellError quell_checkpoint(Quell* quell)
{
    if (!quell) {
        return QUELL_ERROR_ARGUMENT;
    }
    snapshot_update(&quell->snapshot);
    return QUELL_OK;
}

/* An unprotected algorithm can diverge. Its path is saved as empty, so that the state loads. */
static uint8_t* encode_newest(Quell* self, size_t* size)
{
    const StateFormat* format = self->job->format;
    const Model empty = {.path.rate = self->layout.rate};
    const bool forgotten = atomic_load(&self->forgetting);
    const Model* model = snapshot_hold(&self->snapshot);
    const bool stands = !forgotten && state_can_hold(format, &self->layout, model);
    uint8_t* bytes = state_encode(format, &self->layout, stands ? model : &empty, size);
    snapshot_release(&self->snapshot);
    return bytes;
}

QuellError quell_save(Quell* quell, void** state, size_t* size)
{
    if (state) {
        *state = NULL;
    }
    if (!quell || !state || !size) {
        return QUELL_ERROR_ARGUMENT;
    }
    *state = encode_newest(quell, size);
    return *state ? QUELL_OK : QUELL_ERROR_MEMORY;
}

static bool fit_to_job(const Quell* self, Model* model, Arena* arena)
{
    const bool has_paths = self->layout.primaries > 0;
    return (!has_paths || path_resample(&model->path, &self->layout, arena)) &&
           (!self->job->adopt || self->job->adopt(model, arena));
}

static QuellError decode(const Quell* self, const void* bytes, size_t size, Arena* arena,
                         Model* model)
{
    static const QuellError errors[] = {
        [STATE_OK] = QUELL_OK,
        [STATE_FOREIGN] = QUELL_ERROR_FOREIGN,
        [STATE_NEWER] = QUELL_ERROR_NEWER,
        [STATE_DAMAGED] = QUELL_ERROR_DAMAGED,
        [STATE_OUT_OF_RANGE] = QUELL_ERROR_RANGE,
        [STATE_OTHER_CHANNELS] = QUELL_ERROR_CHANNELS,
        [STATE_OTHER_JOB] = QUELL_ERROR_OTHER_JOB,
        [STATE_NO_MEMORY] = QUELL_ERROR_MEMORY,
    };
    const QuellError error =
        errors[state_decode(self->job->format, bytes, size, &self->layout, arena, model)];
    return error ? error : fit_to_job(self, model, arena) ? QUELL_OK : QUELL_ERROR_MEMORY;
}

/* The model that is loaded outranks an earlier quell_forget(). */
static QuellError restore(Quell* self, const Model* model)
{
    const bool forgetting = atomic_exchange(&self->forgetting, false);
    if (snapshot_restore(&self->snapshot, model)) {
        return QUELL_OK;
    }
    if (forgetting) {
        quell_forget(self);
    }
    return QUELL_ERROR_MEMORY;
}

QuellError quell_load(Quell* quell, const void* state, size_t size)
{
    if (!quell || (!state && size > 0)) {
        return QUELL_ERROR_ARGUMENT;
    }
    Arena arena = {0};
    Model model = {0};
    QuellError error = state ? decode(quell, state, size, &arena, &model) : QUELL_OK;
    error = error ? error : restore(quell, &model);
    arena_free(&arena);
    return error;
}
