#include "host-test/tests/bundle/support/warm.h"

#include "host-test/tests/bundle/support/rig.h"

#include <fftw3.h>

enum {
    SHORTEST = 1 << 12, /* frames, of the transforms in convolved() */
    SIZES = 7,
};

static Instance* holder; /* of the library's plans */
static fftwf_plan plans[SIZES][2];

/* FFTW remembers how it planned, and shares its twiddle factors for as long as one plan has them.
 */
static void warm_up(void)
{
    for (PluginId id = 0; id < PLUGIN_COUNT; ++id) {
        plugin_of(id);
    }
    holder = make_plugin(PLUGIN_FEEDBACK, MIN_RATE, NULL);
    fftwf_complex* bins = fftwf_alloc_complex(SHORTEST << SIZES);
    for (int i = 0; i < SIZES; ++i) {
        plans[i][0] = fftwf_plan_dft_r2c_1d(SHORTEST << i, (float*)bins, bins, FFTW_ESTIMATE);
        plans[i][1] = fftwf_plan_dft_c2r_1d(SHORTEST << i, bins, (float*)bins, FFTW_ESTIMATE);
    }
    fftwf_free(bins);
}

static void cool_down(void)
{
    instance_free(holder);
    for (int i = 0; i < SIZES; ++i) {
        fftwf_destroy_plan(plans[i][0]);
        fftwf_destroy_plan(plans[i][1]);
    }
}

void warm_serve(TCase* tests)
{
    tcase_add_unchecked_fixture(tests, warm_up, cool_down);
}
