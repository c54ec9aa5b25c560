#include "host-test/tests/support/run.h"

#include <check.h>

Run run_make(Layout layout, double seconds)
{
    Run run = {.layout = layout, .settings = DEFAULT_SETTINGS, .canceller = canceller_new(&layout)};
    ck_assert_ptr_nonnull(run.canceller);
    for (uint32_t c = 0; c < MAX_CHANNELS; ++c) {
        run.reference[c] = run.primary[c] = silence(layout.rate, seconds);
        run.out[c] = silence(layout.rate, seconds);
    }
    return run;
}

Report run_until(Run* run, size_t end)
{
    const float* primary[MAX_CHANNELS];
    const float* reference[MAX_CHANNELS];
    float* out[MAX_CHANNELS];
    for (uint32_t c = 0; c < MAX_CHANNELS; ++c) {
        primary[c] = run->primary[c].samples + run->next;
        reference[c] = run->reference[c].samples + run->next;
        out[c] = run->out[c].samples + run->next;
    }
    canceller_configure(run->canceller, &run->settings);
    canceller_process(run->canceller, primary, reference, out, (uint32_t)(end - run->next));
    run->next = end;
    return canceller_report(run->canceller);
}

Report run_finish(Run* run)
{
    const Report report = run_until(run, run->out[0].frames);
    canceller_free(run->canceller);
    return report;
}
