/* The benchmarks. Each prints one table. */
#pragma once

#include "host-test/bench/players.h"

/* engine.c */
void bench_default(void);
void bench_sizes(void);
void bench_stage(void);
void bench_quiet(void);

/* blocks.c */
void bench_worst(void);
void bench_algorithms(void);

/* memory.c */
void bench_memory(void);
double heap_megabytes(void);

/* bleed.c */
void bench_bleed(void);

/* hindsight.c */
void bench_hindsight(void);

/* debleed.c */
void bench_debleed(void);

/* textbook.c */
void bench_liquid(void);
void bench_vectors(void);

/* kernels.c */
void bench_kernels(void);

/* Voices through a room that rings for 0.3 s, under a near talker, at the default order. */
Trial double_talk_trial(uint32_t primaries, uint32_t references, double seconds);
