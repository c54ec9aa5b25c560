/* Moving an edge adds or removes one slice of a signal. Only that slice is analysed and, if it is
 * cut at the player, filtered. So the cost is exact to the sample, and a move is cheap. */
#include "dsp/offline/clean/seam.h"

#include "dsp/base/numbers.h"
#include "dsp/offline/clean/signals.h"

#include <math.h>
#include <string.h>

static Range all_frames(const Seam* self)
{
    return (Range){0, self->error.frames};
}

/* What lies before one gate, less what lies before another. */
typedef struct {
    Gate from, to;
} GatedSpan;

static float before_gate(Gate gate, int64_t place)
{
    const float u =
        clampf((float)(2 * (gate.place - place) - 1) / (float)(4 * gate.softness + 1) + 0.5F, 0, 1);
    return u * u * (3 - 2 * u);
}

/* Analyses a slice of a signal into the band frames that it reaches, and returns those. */
static Range analyse_slice(Seam* self, const float* signal, GatedSpan slice, const Subbands* to,
                           uint32_t channel)
{
    const Transforms* transforms = &self->chunk->shop->transforms;
    const int64_t hop = transforms->geometry.hop;
    const Range span = overlap(widened((Range){min_i64(slice.from.place, slice.to.place),
                                               max_i64(slice.from.place, slice.to.place)},
                                       max_i64(slice.from.softness, slice.to.softness)),
                               (Range){0, self->length});
    const Range frames =
        overlap(widened((Range){span.first / hop + 1, span.end / hop + 1}, ANALYSIS_REACH),
                all_frames(self));
    const Range window = transforms_window(transforms, frames);
    memset(self->samples, 0, (size_t)length_of(window) * sizeof(float));
    for (int64_t n = span.first; n < span.end; ++n) {
        self->samples[n - window.first] =
            signal[n] * (before_gate(slice.to, n) - before_gate(slice.from, n));
    }
    transforms_analyse(transforms, self->thread, self->samples, to, frames, channel);
    return frames;
}

static Range analyse_played(Seam* self, const SeamSide* side, GatedSpan slice)
{
    Range frames = {0, 0};
    for (uint32_t c = 0; c < self->slice.channels; ++c) {
        frames = analyse_slice(self, side->played + c * self->length, slice, &self->slice, c);
    }
    return frames;
}

/* The echo at one frame of what was played during `frames`. */
static ComplexLanes echo_of(const Seam* self, const SeamSide* side, Range frames, uint32_t group,
                            int64_t frame)
{
    return response_part(&self->chunk->shop->problem, &side->response->groups[group], &self->slice,
                         group, frame, (Range){frame - frames.end + 1, frame - frames.first + 1});
}

/* An error whose power is unknown has about Cauchy's distribution. */
static void update_costs(Seam* self, Range frames)
{
    const Range counted = overlap(frames, self->counted);
    for (int64_t t = counted.first; t < counted.end; ++t) {
        self->costs[t] = 0;
        for (uint32_t g = 0; g < self->error.groups; ++g) {
            const ComplexLanes* e = subbands_at(&self->error, g, t);
            double factors[LANES];
            for (int lane = 0; lane < LANES; ++lane) {
                factors[lane] = (double)(bin_power(e, lane) + self->floors[g].at[lane]);
            }
            for (int half = LANES / 2; half > 0; half /= 2) {
                for (int lane = 0; lane < half; ++lane) {
                    factors[lane] *= factors[lane + half];
                }
            }
            self->costs[t] += log(factors[0]);
        }
    }
}

static void subtract(Seam* self, const SeamSide* side, GatedSpan slice, float sign)
{
    Subbands heard = self->slice;
    heard.channels = 1;
    const bool played = self->cut == CUT_AT_PLAYER;
    const Range frames = played ? analyse_played(self, side, slice)
                                : analyse_slice(self, side->heard, slice, &heard, 0);
    Range changed = frames;
    for (uint32_t g = 0; g < self->error.groups; ++g) {
        const Range lags = played ? side->response->groups[g].lags : (Range){0, 1};
        const Range reached =
            overlap((Range){frames.first + lags.first, frames.end + lags.end - 1}, self->counted);
        for (int64_t t = reached.first; t < reached.end; ++t) {
            const ComplexLanes y =
                played ? echo_of(self, side, frames, g, t) : *subbands_at(&heard, g, t);
            ComplexLanes* e = subbands_at(&self->error, g, t);
            for (int lane = 0; lane < LANES; ++lane) {
                e->re[lane] -= sign * y.re[lane];
                e->im[lane] -= sign * y.im[lane];
            }
        }
        changed = (Range){min_i64(changed.first, reached.first), max_i64(changed.end, reached.end)};
    }
    update_costs(self, changed);
}

void seam_move(Seam* self, SeamSide* side, Gate gate)
{
    subtract(self, side, (GatedSpan){side->gate, gate}, side->sign);
    side->gate = gate;
}

void seam_reset(Seam* self, Cut cut)
{
    self->cut = cut;
    memcpy(self->error.at, self->target.at,
           (size_t)self->error.groups * self->error.frames * sizeof(ComplexLanes));
    update_costs(self, self->counted);
    for (SeamSide* side = self->sides; side != self->sides + 2; ++side) {
        if (side->piece) {
            const Edge edge = side->sign > 0 ? side->piece->end : side->piece->start;
            side->gate = (Gate){side->sign > 0 ? 0 : self->length, 0};
            seam_move(self, side, (Gate){edge.place - self->origin, 0});
        }
    }
}

double seam_cost(const Seam* self)
{
    double sum = 0;
    for (int64_t t = self->counted.first; t < self->counted.end; ++t) {
        sum += self->costs[t];
    }
    return sum;
}

/* The side's signals run on beyond the edge that is being looked for. */
static void fill_side(Seam* self, SeamSide* side)
{
    const ChunkTools* shop = self->chunk->shop;
    const Range whole = {0, self->length};
    Range gate = signals_played(shop, side->piece);
    *(side->sign > 0 ? &gate.end : &gate.first) =
        self->origin + (side->sign > 0 ? self->length : 0);
    for (uint32_t c = 0; c < self->slice.channels; ++c) {
        warp_read(&shop->reference, &side->piece->timing, c, shifted(whole, self->origin), gate,
                  side->played + c * self->length);
    }
    const Range frames = analyse_played(self, side, (GatedSpan){{0, 0}, {self->length, 0}});
    for (uint32_t g = 0; g < self->error.groups; ++g) {
        for (int64_t t = frames.first; t < frames.end; ++t) {
            *subbands_at(&self->error, g, t) = echo_of(self, side, frames, g, t);
        }
    }
    transforms_synthesise(&shop->transforms, self->thread, &self->error, NULL, frames, frames,
                          side->heard);
}

/* The harmonic mean of the error's power, which a voice that comes and goes hardly moves. */
static void measure_floors(Seam* self, const Piece* piece)
{
    const Problem* problem = &self->chunk->shop->problem;
    const Range frames = overlap(piece->frames, chunk_epoch(self->chunk, piece->epoch));
    for (uint32_t g = 0; g < self->error.groups; ++g) {
        RealLanes sum = {0};
        float count = 0;
        for (int64_t t = frames.first; t < frames.end; ++t) {
            for (int lane = 0; lane < LANES; ++lane) {
                sum.at[lane] += problem_weights(problem, g, t)->at[lane];
            }
            count += problem->learns[t] ? 1.0F : 0.0F;
        }
        for (int lane = 0; lane < LANES; ++lane) {
            self->floors[g].at[lane] = sum.at[lane] > 0 ? count / sum.at[lane] : 1;
        }
    }
}

static SeamSide side_of(const Seam* self, Arena* arena, const Piece* piece, float sign)
{
    if (!piece) {
        return (SeamSide){0};
    }
    return (SeamSide){piece,
                      &self->chunk->responses[piece->epoch],
                      sign,
                      ARENA_NEW(arena, float, self->length * self->slice.channels),
                      ARENA_NEW(arena, float, self->length),
                      {0, 0}};
}

/* The longest filter that either piece has, in band frames. */
static int64_t reach_of(const Chunk* chunk, const Piece* piece)
{
    int64_t reach = 0;
    for (uint32_t g = 0; piece && g < chunk->shop->problem.target.groups; ++g) {
        reach = max_i64(reach, length_of(chunk->responses[piece->epoch].groups[g].lags));
    }
    return reach;
}

bool seam_open(Seam* self, Arena* arena, const Chunk* chunk, uint32_t thread, const Piece* before,
               const Piece* after, Range places)
{
    const ChunkTools* shop = chunk->shop;
    const int64_t hop = shop->transforms.geometry.hop;
    const uint32_t groups = shop->problem.target.groups;
    const int64_t reach = max_i64(reach_of(chunk, before), reach_of(chunk, after));
    const Range span =
        widened((Range){places.first / hop, places.end / hop}, reach + 2 * ANALYSIS_REACH);
    const uint32_t frames = (uint32_t)length_of(span);
    const Range own = {before ? before->start.place / hop : span.first,
                       after ? after->end.place / hop : span.end};
    *self = (Seam){
        .chunk = chunk,
        .thread = thread,
        .origin = span.first * hop,
        .length = frames * hop,
        .counted = shifted(overlap(own, (Range){span.first + reach, span.end - ANALYSIS_REACH}),
                           -span.first),
        .target = subbands_make(arena, groups, frames, 1),
        .error = subbands_make(arena, groups, frames, 1),
        .slice = subbands_make(arena, groups, frames, shop->problem.input.channels),
        .floors = ARENA_NEW(arena, RealLanes, groups),
        .costs = ARENA_NEW(arena, double, frames),
        .samples = ARENA_NEW(arena, float, (frames + ANALYSIS_HOPS) * hop),
    };
    self->sides[0] = side_of(self, arena, before, 1);
    self->sides[1] = side_of(self, arena, after, -1);
    if (!work_has_memory(shop->work, arena)) {
        return false;
    }
    const Range window = transforms_window(&shop->transforms, span);
    work_read_channel(shop->work, shop->primary, chunk->channel, window.first,
                      (uint32_t)length_of(window), self->samples);
    transforms_analyse(&shop->transforms, thread, self->samples, &self->target, all_frames(self),
                       0);
    for (SeamSide* side = self->sides; side != self->sides + 2; ++side) {
        if (side->piece) {
            fill_side(self, side);
            measure_floors(self, side->piece);
        }
    }
    return true;
}
