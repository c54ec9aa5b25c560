#include "dsp/fir/partitions.h"

#include "dsp/base/numbers.h"

#include <string.h>

static BlockSpectra* new_inputs(Arena* arena, const Partitions* stage)
{
    BlockSpectra* inputs = ARENA_NEW(arena, BlockSpectra, 1);
    if (!inputs) {
        return NULL;
    }
    inputs->time = UINT64_MAX;
    for (uint32_t r = 0; r < stage->layout.references; ++r) {
        inputs->rings[r] = ARENA_NEW(arena, ComplexLanes, stage->capacity * stage->groups);
    }
    return inputs;
}

Partitions partitions_make(Arena* arena, const Layout* layout, Isa isa, uint32_t size, uint32_t end,
                           BlockSpectra* shared)
{
    Partitions stage = {
        .layout = *layout,
        .spectrum = spectrum_make(arena, 2 * size, isa),
        .size = size,
        .capacity = end / size - 1,
        .groups = GROUPS_OF(2 * size),
        .sum = ARENA_NEW(arena, ComplexLanes, GROUPS_OF(2 * size)),
    };
    stage.inputs = shared ? shared : new_inputs(arena, &stage);
    for (uint32_t set = 0; set < TAP_SETS; ++set) {
        for (uint32_t p = 0; p < layout->primaries; ++p) {
            stage.output[set][p] = ARENA_NEW(arena, float, size);
            for (uint32_t r = 0; r < layout->references; ++r) {
                stage.taps[set][p][r] =
                    ARENA_NEW(arena, ComplexLanes, stage.capacity * stage.groups);
            }
        }
    }
    return stage;
}

uint32_t partitions_needed(const Partitions* stage, uint32_t length)
{
    return length == 0 ? 0 : min_u32((length - 1) / stage->size, stage->capacity);
}

void partitions_load(Partitions* stage, uint32_t set, uint32_t partition,
                     float* taps[MAX_STAGE_CHANNELS][MAX_STAGE_CHANNELS])
{
    const size_t bytes = stage->size * sizeof(float);
    memset(stage->spectrum.samples + stage->size, 0, bytes);
    for (uint32_t p = 0; p < stage->layout.primaries; ++p) {
        for (uint32_t r = 0; r < stage->layout.references; ++r) {
            memcpy(stage->spectrum.samples, taps[p][r] + (partition + 1) * stage->size, bytes);
            spectrum_forward(&stage->spectrum, 2 * stage->size,
                             stage->taps[set][p][r] + partition * stage->groups, 1);
        }
    }
}

static void transform_input(Partitions* stage, uint32_t age, const float* const reference[],
                            uint32_t elapsed)
{
    const uint32_t row = (stage->inputs->newest + age) % stage->capacity;
    for (uint32_t r = 0; r < stage->layout.references; ++r) {
        memcpy(stage->spectrum.samples, reference[r] - elapsed - (age + 2) * stage->size,
               2 * sizeof(float) * stage->size);
        spectrum_forward(&stage->spectrum, 2 * stage->size,
                         stage->inputs->rings[r] + row * stage->groups, 1);
    }
}

void partitions_advance(Partitions* stage, const float* const reference[], uint64_t time)
{
    BlockSpectra* inputs = stage->inputs;
    if (inputs->time == time) {
        return;
    }
    inputs->time = time;
    inputs->newest = (inputs->newest + stage->capacity - 1) % stage->capacity;
    inputs->known = min_u32(inputs->known + 1, stage->capacity);
    transform_input(stage, 0, reference, 0);
}

void partitions_recall(Partitions* stage, uint32_t count, const float* const reference[],
                       uint32_t elapsed)
{
    for (; stage->inputs->known < count; ++stage->inputs->known) {
        transform_input(stage, stage->inputs->known, reference, elapsed);
    }
}

/* Y = sum over references and partitions of X(age) H(age) */
static void render_primary(Partitions* stage, uint32_t set, uint32_t p)
{
    const SignalKernels* kernels = stage->spectrum.kernels;
    const uint32_t groups = stage->groups;
    const uint32_t before_wrap =
        min_u32(stage->count[set], stage->capacity - stage->inputs->newest);
    memset(stage->sum, 0, groups * sizeof(ComplexLanes));
    for (uint32_t r = 0; r < stage->layout.references; ++r) {
        const ComplexLanes* taps = stage->taps[set][p][r];
        kernels->add_spectra(stage->inputs->rings[r] + stage->inputs->newest * groups, taps,
                             before_wrap, stage->sum, groups);
        kernels->add_spectra(stage->inputs->rings[r], taps + before_wrap * groups,
                             stage->count[set] - before_wrap, stage->sum, groups);
    }
    spectrum_inverse(&stage->spectrum, 2 * stage->size, stage->sum, 1);
    const float scale = 0.5F / (float)stage->size;
    const float* valid = stage->spectrum.samples + stage->size;
    for (uint32_t n = 0; n < stage->size; ++n) {
        stage->output[set][p][n] = scale * valid[n];
    }
}

void partitions_render(Partitions* stage, uint32_t set, const float* const reference[],
                       uint32_t elapsed)
{
    partitions_recall(stage, stage->count[set], reference, elapsed);
    for (uint32_t p = 0; p < stage->layout.primaries; ++p) {
        render_primary(stage, set, p);
    }
}

void partitions_scale(Partitions* stage, uint32_t primary, uint32_t least, float scale)
{
    for (uint32_t set = 0; set < TAP_SETS; ++set) {
        const uint32_t count = min_u32(max_u32(stage->count[set], least), stage->capacity);
        scale_floats(stage->output[set][primary], stage->size, scale);
        for (uint32_t r = 0; r < stage->layout.references; ++r) {
            ComplexLanes* taps = stage->taps[set][primary][r];
            for (uint32_t g = 0; g < count * stage->groups; ++g) {
                group_add(&taps[g], scale - 1, &taps[g]);
            }
        }
    }
}
