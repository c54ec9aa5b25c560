#include "dsp/base/fft.h"
#include "dsp/base/numbers.h"
#include "dsp/fir/convolver.h"
#include "host-test/tests/support/signals.h"
#include "host-test/tests/support/suite.h"

#include <string.h>

#define RATE 48000.0
static const Layout MONO = {RATE, 1, 1};
static const double LEAD_IN = 2; /* seconds of silence that stand for the history */

enum {
    START = 96000,
    MIDDLE = START + 700 * TICK,
    END = 4 * 48000 - TICK
};

static Arena arena;

static void set_up(void)
{
    ck_assert(fft_acquire());
}

static void tear_down(void)
{
    arena_free(&arena);
    fft_release();
}

static Signal noise_taps(uint32_t length, uint64_t seed)
{
    return white_noise(RATE, length / RATE, seed);
}

static void publish(Convolver* convolver, Signal taps)
{
    memcpy(convolver_draft(convolver, 0, 0), taps.samples, taps.frames * sizeof(float));
    convolver_publish(convolver, (uint32_t)taps.frames);
}

static Convolver* begin(Isa isa, Signal taps)
{
    Convolver* convolver = convolver_new(&arena, &MONO, MAX_ORDER_48K, isa);
    convolver_restart(convolver);
    publish(convolver, taps);
    return convolver;
}

/* Runs frames [from, to) in spans of at most `most`. */
static void run(Convolver* convolver, Signal x, Signal out, uint32_t from, uint32_t to,
                uint32_t most)
{
    for (uint32_t n = from; n < to;) {
        const Span span = {.reference = {x.samples + n},
                           .time = n,
                           .frames = min_u32(min_u32(most, TICK - n % TICK), to - n)};
        convolver_process(convolver, &span, (float*[]){out.samples + n});
        n += span.frames;
    }
}

START_TEST(equals_direct_convolution_on_every_instruction_set)
{
    static const uint32_t lengths[] = {1, 63, 64, 65, 512, 513, 5461, MAX_ORDER_48K};
    const Signal taps = noise_taps(lengths[_i], 1);
    const Signal x = delayed(white_noise(RATE, 4, 2), LEAD_IN);
    const Signal y = convolved(x, taps);
    for (Isa isa = ISA_PLAIN; isa < ISA_COUNT; ++isa) {
        if (isa_supported(isa)) {
            const Signal out = silence(RATE, 4);
            run(begin(isa, taps), x, out, START, END, TICK);
            ck_assert_double_gt(above_error_db(y, out, y, LEAD_IN, END / RATE), 115);
        }
    }
}
END_TEST

START_TEST(a_new_path_fades_in_alike_however_the_ticks_are_cut)
{
    const Signal x = delayed(white_noise(RATE, 4, 2), LEAD_IN);
    const Signal second = noise_taps(20000, 3);
    const Signal out[] = {silence(RATE, 4), silence(RATE, 4)};
    for (int i = 0; i < 2; ++i) {
        Convolver* convolver = begin(isa_select(), noise_taps(3000, 1));
        run(convolver, x, out[i], START, MIDDLE, i ? 7 : TICK);
        publish(convolver, second);
        ck_assert(!convolver_ready(convolver));
        run(convolver, x, out[i], MIDDLE, END, i ? 7 : TICK);
        ck_assert(convolver_ready(convolver));
    }
    const Signal y = convolved(x, second);
    ck_assert_double_gt(above_error_db(y, out[0], y, MIDDLE / RATE + 0.02, END / RATE), 115);
    ck_assert_mem_eq(out[0].samples, out[1].samples, END * sizeof(float));
}
END_TEST

START_TEST(shifting_the_path_against_the_reference_leaves_the_estimate)
{
    const Signal x = delayed(white_noise(RATE, 4, 2), LEAD_IN);
    const Signal taps = delayed(noise_taps(6000, 1), 1000 / RATE);
    const Signal out = silence(RATE, 4);
    Convolver* convolver = begin(isa_select(), taps);
    run(convolver, x, out, START, MIDDLE, TICK);
    convolver_shift(convolver, 999, MAX_ORDER_48K);
    convolver_realign(convolver);
    run(convolver, delayed(x, 999 / RATE), out, MIDDLE, END, TICK);
    const Signal y = convolved(x, taps);
    ck_assert_double_gt(above_error_db(y, out, y, LEAD_IN, END / RATE), 115);
}
END_TEST

const char* add_tests(TCase* tests)
{
    tcase_add_checked_fixture(tests, set_up, tear_down);
    tcase_add_loop_test(tests, equals_direct_convolution_on_every_instruction_set, 0, 8);
    tcase_add_test(tests, a_new_path_fades_in_alike_however_the_ticks_are_cut);
    tcase_add_test(tests, shifting_the_path_against_the_reference_leaves_the_estimate);
    return "convolver";
}
