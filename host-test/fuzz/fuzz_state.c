/* Saved state, through each plugin's restore(). What is refused changes nothing. What is accepted
 * encodes to the same bytes, and plays. */
#include "host-test/fuzz/fuzz.h"

#include "host-test/host/state.h"
#include "host-test/host/urids.h"
#include "plugin/state/state.h"

#include <endian.h>
#include <lv2/atom/atom.h>
#include <stdlib.h>
#include <string.h>
#include <zlib.h>

size_t LLVMFuzzerMutate(uint8_t* data, size_t size, size_t most);
size_t LLVMFuzzerCustomMutator(uint8_t* data, size_t size, size_t most, unsigned seed);

typedef struct {
    const StateFormat* format;
    Layout layout;
} Shape;

static const Shape SHAPES[PLUGIN_COUNT] = {
    {&ECHO_FORMAT, {0, 1, 1}},     {&ECHO_FORMAT, {0, 1, 2}},  {&ECHO_FORMAT, {0, 2, 2}},
    {&BLEED_FORMAT, {0, 2, 1}},    {&BLEED_FORMAT, {0, 4, 3}}, {&BLEED_FORMAT, {0, 8, 7}},
    {&FEEDBACK_FORMAT, {0, 1, 1}}, {&HUM_FORMAT, {0, 0, 0}},
};

enum {
    FRESH_TAPS = 61 /* at most */
};

static uint32_t checksum(const uint8_t* data, size_t size)
{
    return (uint32_t)crc32_z(0, data, size);
}

/* Returns 0 if it does not fit. */
static size_t fresh_state(uint8_t* data, size_t most, unsigned seed)
{
    static float taps[FRESH_TAPS] = {0.5F, -0.25F};
    Model model = {{.rate = 44100, .delay = 100.5, .drift = 1e-4, .length = seed % FRESH_TAPS},
                   {50, {0.1F}, {0, 0.01F}}};
    for (int i = 0; i < MAX_STAGE_CHANNELS * MAX_STAGE_CHANNELS; ++i) {
        model.path.taps[i / MAX_STAGE_CHANNELS][i % MAX_STAGE_CHANNELS] = taps;
    }
    const Shape* shape = &SHAPES[seed % PLUGIN_COUNT];
    size_t size = 0;
    uint8_t* bytes = state_encode(shape->format, &shape->layout, &model, &size);
    size = bytes && size <= most ? size : 0;
    if (size > 0) {
        memcpy(data, bytes, size);
    }
    free(bytes);
    return size;
}

/* A blind change would never pass the checksum, so most are sealed with a new one. */
size_t LLVMFuzzerCustomMutator(uint8_t* data, size_t size, size_t most, unsigned seed)
{
    const size_t fresh = seed % 29 == 0 ? fresh_state(data, most, seed) : 0;
    size = LLVMFuzzerMutate(data, fresh ? fresh : size, most);
    if (seed % 7 != 0 && size >= sizeof(uint32_t)) {
        const uint32_t seal = htole32(checksum(data, size - sizeof seal));
        memcpy(data + size - sizeof seal, &seal, sizeof seal);
    }
    return size;
}

static bool decodes(const uint8_t* data, size_t size, const Shape* shape)
{
    Arena arena = {0};
    Model model;
    const StateResult result =
        state_decode(shape->format, data, size, &shape->layout, &arena, &model);
    REQUIRE(*state_explain(result));
    if (result == STATE_OK) {
        size_t new_size = 0;
        uint8_t* bytes = state_encode(shape->format, &shape->layout, &model, &new_size);
        REQUIRE(bytes && new_size == size && memcmp(bytes, data, size) == 0);
        free(bytes);
    }
    arena_free(&arena);
    return result == STATE_OK;
}

static uint32_t fingerprint(Instance* instance)
{
    State state = {0};
    REQUIRE(instance_save(instance, &state) == LV2_STATE_SUCCESS && state.count == 1);
    const Property* saved = &state.properties[0];
    const uint32_t sum = checksum(saved->value, saved->size - sizeof sum);
    state_clear(&state);
    return sum;
}

int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size)
{
    State state = {0};
    state_store(&state, urid_of(STATE_KEY), data, size, urid_of(LV2_ATOM__Chunk), 0);
    for (PluginId id = 0; id < PLUGIN_COUNT; ++id) {
        Instance* instance = fuzz_instance(id);
        const uint32_t before = fingerprint(instance);
        const bool restored = instance_restore(instance, &state) == LV2_STATE_SUCCESS;
        REQUIRE(restored == decodes(data, size, &SHAPES[id]));
        if (restored) {
            fuzz_play(instance, checksum(data, size - sizeof before));
        } else {
            REQUIRE(fingerprint(instance) == before);
        }
    }
    state_clear(&state);
    return 0;
}
