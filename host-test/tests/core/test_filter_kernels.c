/* The kernels of the time-domain filters, on every instruction set, against plain C. */
#include "host-test/tests/support/bare.h"
#include "host-test/tests/support/suite.h"

#include <string.h>

enum {
    LONGEST = 100, /* past every remainder of the widest unrolled loop */
    ROOM = LONGEST + 4,
    FRAMES = 400,
};

typedef struct {
    double u[ROOM], v[ROOM], x[ROOM], cosine[ROOM], sine[ROOM];
    double sums[6];
} Operands;

/* The vectors begin off any alignment, and what lies around them is compared too. */
static Operands run_algebra(Isa isa, size_t length)
{
    const AlgebraKernels* algebra = algebra_kernels(isa);
    Operands o = {0};
    double before[ROOM];
    double after[ROOM];
    uint64_t seed = 1;
    for (int i = 0; i < ROOM; ++i) {
        o.u[i] = random_normal(&seed);
        o.v[i] = random_normal(&seed);
        o.x[i] = random_normal(&seed);
        before[i] = random_uniform(&seed);
        after[i] = before[i] + o.x[i] * o.x[i];
    }
    o.sums[0] = algebra->dot(o.u + 1, o.x, length);
    algebra->dot_pair(o.u + 1, o.v + 2, o.x + 3, length, o.sums + 1);
    algebra->add_scaled(o.u + 1, 0.3, o.x, length);
    o.sums[3] = algebra->add_and_dot(o.v + 1, -0.7, o.x + 1, o.x, length);
    algebra->transform(o.u + 1, o.v, &(Plane){0.9, 0.2, -0.4, 1.1}, length);
    algebra->rotations(before, o.x, after, o.cosine + 1, o.sine, length);
    for (size_t count = 2; count <= 3; ++count) {
        const Cascade steps = {count,
                               {o.v, o.cosine + 2, o.sine + 1},
                               {{0.8, -0.6, 0.6, 0.8}, {1, 0.3, -0.2, 1}, {0.7, 0.1, 0.5, -0.9}}};
        o.sums[2 + count] = algebra->cascade(o.u + 1, &steps, o.x + 1, length);
    }
    return o;
}

static void assert_close(const double* a, const double* b, size_t count)
{
    for (size_t i = 0; i < count; ++i) {
        if (!(fabs(a[i] - b[i]) < 1e-12)) {
            ck_abort_msg("entry %zu: %.17g and %.17g", i, a[i], b[i]);
        }
    }
}

START_TEST(algebra_agrees_with_plain_c_at_every_length)
{
    for (Isa isa = ISA_BASELINE; isa < ISA_COUNT; ++isa) {
        for (size_t length = 0; isa_supported(isa) && length <= LONGEST; ++length) {
            const Operands plain = run_algebra(ISA_PLAIN, length);
            const Operands vector = run_algebra(isa, length);
            assert_close(plain.u, vector.u, ROOM);
            assert_close(plain.v, vector.v, ROOM);
            assert_close(plain.cosine, vector.cosine, ROOM);
            assert_close(plain.sine, vector.sine, ROOM);
            assert_close(plain.sums, vector.sums, 6);
        }
    }
}
END_TEST

static void estimates_of(const Experiment* data, Algorithm algorithm, uint32_t order, Isa isa,
                         uint32_t block, double estimates[FRAMES])
{
    Bare bare = bare_make(data, isa, 0.998);
    bare_start(&bare, algorithm, order, 0);
    ck_assert(bare_run(&bare, FRAMES, block));
    memcpy(estimates, bare.estimate[data->primaries - 1], FRAMES * sizeof(double));
    bare_free(&bare);
}

/* This reaches the matrix and wavefront kernels, with fewer stages than lanes too. */
START_TEST(every_filter_agrees_with_plain_c_and_ignores_how_frames_are_cut)
{
    static const uint32_t orders[] = {1, 3, 9, 16, 37};
    for (uint32_t i = 0; i < sizeof orders / sizeof *orders; ++i) {
        const uint32_t channels = 1 + i % 2;
        const Experiment data = experiment((Layout){8000, channels, channels}, FRAMES, 16, -40);
        double plain[FRAMES];
        estimates_of(&data, _i, orders[i], ISA_PLAIN, TICK, plain);
        for (Isa isa = ISA_PLAIN; isa < ISA_COUNT; ++isa) {
            if (isa_supported(isa)) {
                double whole[FRAMES];
                double cut[FRAMES];
                estimates_of(&data, _i, orders[i], isa, TICK, whole);
                estimates_of(&data, _i, orders[i], isa, 1 + 2 * i, cut);
                assert_close(plain, whole, FRAMES);
                ck_assert_mem_eq(whole, cut, sizeof whole);
            }
        }
    }
}
END_TEST

const char* add_tests(TCase* tests)
{
    tcase_add_test(tests, algebra_agrees_with_plain_c_at_every_length);
    tcase_add_loop_test(tests, every_filter_agrees_with_plain_c_and_ignores_how_frames_are_cut,
                        ALGORITHM_RLS, ALGORITHM_COUNT);
    return "filter kernels";
}
