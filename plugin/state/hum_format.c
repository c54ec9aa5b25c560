/* The format of a hum's profile, which holds at any rate and has no paths. */
#include "plugin/state/format.h"

_Static_assert(HUM_HARMONICS == 128, "other harmonics need another STATE_VERSION");

enum {
    BODY = WORD * (1 + 2 * HUM_HARMONICS) /* bytes */
};

static bool can_hold(const StateFormat* format, const Layout* layout, const Model* model)
{
    (void)format, (void)layout;
    const HumProfile* hum = &model->hum;
    const bool mains = hum->frequency_hz >= HUM_LOWEST_HZ && hum->frequency_hz <= HUM_HIGHEST_HZ;
    return (mains || hum->frequency_hz == 0) && floats_bounded(hum->cosine, HUM_HARMONICS) &&
           floats_bounded(hum->sine, HUM_HARMONICS);
}

static size_t body_size(const StateFormat* format, const Layout* layout, const Model* model)
{
    (void)format, (void)layout, (void)model;
    return BODY;
}

static void put(const StateFormat* format, uint8_t** at, const Layout* layout, const Model* model)
{
    (void)format, (void)layout;
    put_floats(at, &model->hum.frequency_hz, 1);
    put_floats(at, model->hum.cosine, HUM_HARMONICS);
    put_floats(at, model->hum.sine, HUM_HARMONICS);
}

static StateResult get(const StateFormat* format, const uint8_t* at, size_t size,
                       const Layout* layout, Arena* arena, Model* model)
{
    (void)format, (void)layout, (void)arena;
    if (size != BODY) {
        return STATE_DAMAGED;
    }
    get_floats(&at, &model->hum.frequency_hz, 1);
    get_floats(&at, model->hum.cosine, HUM_HARMONICS);
    get_floats(&at, model->hum.sine, HUM_HARMONICS);
    return STATE_OK;
}

const StateFormat HUM_FORMAT = {"QuellHum", NULL, can_hold, body_size, put, get};
