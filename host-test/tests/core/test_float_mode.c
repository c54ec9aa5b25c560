/* Each processor has its own code for the floating-point mode, so this runs on aarch64 too. */
#include "dsp/base/float_mode.h"
#include "dsp/jobs/echo.h"
#include "host-test/tests/support/signals.h"
#include "host-test/tests/support/suite.h"

#include <fenv.h>
#include <float.h>

static const double RATE = 16000;

static bool keeps_denormals(void)
{
    volatile float tiny = FLT_MIN;
    tiny /= 2;
    return tiny > 0;
}

START_TEST(flushes_denormals_until_it_is_undone)
{
    const FloatMode before = float_mode_exchange(FLOAT_MODE_FLUSH);
    const bool kept = keeps_denormals();
    float_mode_exchange(before);
    ck_assert(!kept && keeps_denormals());
}
END_TEST

static Signal cancelled(Signal primary, Signal reference, int rounding)
{
    const Signal out = scaled(primary, 0);
    Canceller* canceller = canceller_new(&(Layout){RATE, 1, 1});
    fesetround(rounding);
    canceller_process(canceller, (const float*[]){primary.samples},
                      (const float*[]){reference.samples}, (float*[]){out.samples},
                      (uint32_t)out.frames);
    ck_assert_int_eq(fegetround(), rounding);
    ck_assert(keeps_denormals());
    fesetround(FE_TONEAREST);
    canceller_free(canceller);
    return out;
}

START_TEST(the_callers_mode_neither_matters_nor_changes)
{
    const Signal reference = white_noise(RATE, 1, 1);
    const Signal echo = convolved(reference, room(RATE, 0.05, 2));
    const Signal usual = cancelled(echo, reference, FE_TONEAREST);
    const Signal upward = cancelled(echo, reference, FE_UPWARD);
    ck_assert_double_gt(above_error_db(echo, usual, silence(RATE, 1), 0.9, 1), 1);
    ck_assert_mem_eq(upward.samples, usual.samples, usual.frames * sizeof(float));
}
END_TEST

const char* add_tests(TCase* tests)
{
#if defined(__SSE2__) || defined(__aarch64__)
    tcase_add_test(tests, flushes_denormals_until_it_is_undone);
#endif
    tcase_add_test(tests, the_callers_mode_neither_matters_nor_changes);
    return "floating-point mode";
}
