/* The formats of the jobs that learn paths. The bleed's have no delay, drift or curves. */
#include "dsp/jobs/bleed.h"
#include "dsp/jobs/feedback.h"
#include "plugin/state/format.h"

_Static_assert(CURVE_TERMS == 16, "another curve needs another STATE_VERSION");

enum {
    SHAPE = 3 * WORD + DOUBLE /* bytes of the counts and the rate */
};

/* Far beyond anything learned. */
static const double MAX_DELAY_S = 4;
static const double MAX_DRIFT = 0.01;

static bool is_timed(const StateFormat* format)
{
    return format != &BLEED_FORMAT;
}

static uint32_t curves(const StateFormat* format, const Layout* layout)
{
    return is_timed(format) ? layout->references : 0;
}

static bool can_hold(const StateFormat* format, const Layout* layout, const Model* model)
{
    const Path* path = &model->path;
    bool within = path->rate >= MIN_RATE && path->rate <= MAX_RATE &&
                  path->length <= format->max_taps(path->rate) &&
                  fabs(path->delay) <= MAX_DELAY_S * path->rate && fabs(path->drift) <= MAX_DRIFT;
    for (uint32_t r = 0; r < curves(format, layout); ++r) {
        within = within && floats_bounded(path->curve[r], CURVE_TERMS);
    }
    for (uint32_t p = 0; p < layout->primaries; ++p) {
        for (uint32_t r = 0; r < layout->references; ++r) {
            within = within && floats_bounded(path->taps[p][r], path->length);
        }
    }
    return within;
}

static size_t body_size(const StateFormat* format, const Layout* layout, const Model* model)
{
    const size_t taps = (size_t)layout->primaries * layout->references * model->path.length;
    const size_t timing = is_timed(format) ? 2 * DOUBLE : 0;
    return SHAPE + timing + WORD * (curves(format, layout) * CURVE_TERMS + taps);
}

static void put(const StateFormat* format, uint8_t** at, const Layout* layout, const Model* model)
{
    const Path* path = &model->path;
    put_word(at, layout->primaries);
    put_word(at, layout->references);
    put_word(at, path->length);
    put_double(at, path->rate);
    if (is_timed(format)) {
        put_double(at, path->delay);
        put_double(at, path->drift);
    }
    for (uint32_t r = 0; r < curves(format, layout); ++r) {
        put_floats(at, path->curve[r], CURVE_TERMS);
    }
    for (uint32_t p = 0; p < layout->primaries; ++p) {
        for (uint32_t r = 0; r < layout->references; ++r) {
            put_floats(at, path->taps[p][r], path->length);
        }
    }
}

/* Reads what follows the length. */
static StateResult get_path(const StateFormat* format, const uint8_t* at, const Layout* layout,
                            Arena* arena, Path* path)
{
    path->rate = get_double(&at);
    if (is_timed(format)) {
        path->delay = get_double(&at);
        path->drift = get_double(&at);
    }
    for (uint32_t r = 0; r < curves(format, layout); ++r) {
        get_floats(&at, path->curve[r], CURVE_TERMS);
    }
    for (uint32_t p = 0; p < layout->primaries; ++p) {
        for (uint32_t r = 0; r < layout->references; ++r) {
            path->taps[p][r] = ARENA_NEW(arena, float, path->length);
            if (!path->taps[p][r]) {
                return STATE_NO_MEMORY;
            }
            get_floats(&at, path->taps[p][r], path->length);
        }
    }
    return STATE_OK;
}

static StateResult get(const StateFormat* format, const uint8_t* at, size_t size,
                       const Layout* layout, Arena* arena, Model* model)
{
    if (size < SHAPE) {
        return STATE_DAMAGED;
    }
    if (get_word(&at) != layout->primaries || get_word(&at) != layout->references) {
        return STATE_OTHER_CHANNELS;
    }
    model->path.length = get_word(&at);
    if (model->path.length > format->max_taps(MAX_RATE)) {
        return STATE_OUT_OF_RANGE;
    }
    if (size != body_size(format, layout, model)) {
        return STATE_DAMAGED;
    }
    return get_path(format, at, layout, arena, &model->path);
}

static uint32_t echo_max_taps(double rate)
{
    return layout_max_order(&(Layout){.rate = rate});
}

const StateFormat ECHO_FORMAT = {"QuellPth", echo_max_taps, can_hold, body_size, put, get};
const StateFormat BLEED_FORMAT = {"QuellBld", bleed_max_taps, can_hold, body_size, put, get};
const StateFormat FEEDBACK_FORMAT = {"QuellFbk", feedback_max_taps, can_hold, body_size, put, get};
