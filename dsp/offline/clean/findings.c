#include "dsp/offline/clean/findings.h"

#include "dsp/base/numbers.h"

#include <stdlib.h>

static const double POINT_S = 0.05;
static const double MOST_POINTS = 4000;
static const double SPEED_S = 0.1; /* over which the speed of a moment is measured */

/* Two pieces are told as one passage if they meet this closely: a change of path is no break. */
static const double GAP_S = 0.5;
static const double JUMP_S = 0.004;

/* The ring time is that of the middle frequencies, as is usual. */
static const double RING_LOW_HZ = 400;
static const double RING_HIGH_HZ = 2000;
static const int64_t RING_FIRST_LAG = 2; /* after the direct sound */
static const double RING_RANGE = 1e-3;   /* of the decay that is measured: 30 dB */
static const float RING_KNOWN = 0.5F;

FindingsDraft tally_begin(const ChunkTools* shop, CleanFindings* findings)
{
    const double seconds = (double)shop->primary->frames / shop->rate;
    const size_t count = (size_t)clamp(seconds / POINT_S, 1, MOST_POINTS);
    findings->points = calloc(count, sizeof(CleanPoint));
    if (!findings->points) {
        work_fail(shop->work, WORK_NO_MEMORY);
    }
    findings->point_count = findings->points ? count : 0;
    for (size_t i = 0; i < findings->point_count; ++i) {
        findings->points[i] =
            (CleanPoint){seconds * ((double)i + 0.5) / (double)count, (double)NAN};
    }
    return (FindingsDraft){.shop = shop, .findings = findings};
}

static void append(FindingsDraft* self, CleanPassage passage)
{
    CleanFindings* findings = self->findings;
    if (!findings->passages || findings->passage_count == self->room) {
        const size_t room = 2 * self->room + 1;
        CleanPassage* passages = realloc(findings->passages, room * sizeof *passages);
        if (!passages) {
            work_fail(self->shop->work, WORK_NO_MEMORY);
            return;
        }
        findings->passages = passages;
        self->room = room;
    }
    findings->passages[findings->passage_count++] = passage;
}

static double reference_at(const CleanPassage* passage, double primary_s)
{
    return passage->reference_s + passage->speed * (primary_s - passage->start_s);
}

static void add_passage(FindingsDraft* self, CleanPassage passage)
{
    const size_t count = self->findings->passage_count;
    CleanPassage* last = count ? &self->findings->passages[count - 1] : NULL;
    if (last && passage.start_s - last->end_s < GAP_S &&
        fabs(reference_at(last, passage.start_s) - passage.reference_s) < JUMP_S) {
        last->end_s = passage.end_s;
        last->speed = (reference_at(&passage, passage.end_s) - last->reference_s) /
                      (last->end_s - last->start_s);
        return;
    }
    if (last) {
        last->end_s = clamp(passage.start_s, last->start_s, last->end_s);
    }
    append(self, passage);
}

/* An edge may lie anywhere in the silence around the reference, which is no part of a passage. */
static Range sounding(const ChunkTools* shop, const Piece* piece)
{
    const Range frames = {piece->start.place, piece->end.place};
    return overlap(frames, (Range){-llround(timing_offset(&piece->timing, (double)frames.first)),
                                   (int64_t)shop->reference.tape.recording->frames -
                                       llround(timing_offset(&piece->timing, (double)frames.end))});
}

static void add_piece(FindingsDraft* self, const Timing* timing, Range frames)
{
    const double rate = self->shop->rate;
    const double first = (double)frames.first;
    const double end = (double)frames.end;
    const double slope = timing_slope(timing, first, end);
    add_passage(self, (CleanPassage){first / rate, end / rate,
                                     (first + timing_offset(timing, first)) / rate, 1 + slope});
    const int64_t moment = (int64_t)(SPEED_S * rate);
    for (int64_t from = frames.first; from + moment <= frames.end; from += moment) {
        self->wow +=
            SPEED_S * pow(timing_slope(timing, (double)from, (double)(from + moment)) - slope, 2);
        self->wow_s += SPEED_S;
    }
    for (size_t i = 0; i < self->findings->point_count; ++i) {
        CleanPoint* point = &self->findings->points[i];
        if (holds(frames, (int64_t)(point->primary_s * rate))) {
            point->reference_s =
                point->primary_s + timing_offset(timing, point->primary_s * rate) / rate;
        }
    }
}

/* The energy of one lag's taps; 0 unless most of it is determined. */
static double lag_energy(const ChunkTools* shop, const Response* response, int64_t lag)
{
    const size_t first = response_index(&shop->problem, (Range){lag, lag + 1});
    double energy = 0;
    double known = 0;
    for (uint32_t g = transforms_groups(&shop->transforms, RING_LOW_HZ) - 1;
         g < transforms_groups(&shop->transforms, RING_HIGH_HZ); ++g) {
        const GroupResponse* group = &response->groups[g];
        for (size_t c = 0; c < shop->problem.input.channels && holds(group->lags, lag); ++c) {
            energy += (double)group->prior[first + c];
            known += (double)(group->prior[first + c] * group->known[first + c]);
        }
    }
    return known > (double)RING_KNOWN * energy ? energy : 0;
}

/* From the line through the logarithms of the lags' energies; 0 if too few are known. */
static double ring_time(const ChunkTools* shop, const Response* response)
{
    const double least = RING_RANGE * lag_energy(shop, response, RING_FIRST_LAG);
    double n = 0;
    double sum = 0;
    double moment = 0;
    for (int64_t lag = RING_FIRST_LAG; lag < shop->problem.lags.end; ++lag) {
        const double energy = lag_energy(shop, response, lag);
        if (energy <= least) {
            break;
        }
        sum += log10(energy);
        moment += n++ * log10(energy);
    }
    const double fall = n < 3 ? 0 : (sum * (n - 1) / 2 - moment) * 12 / (n * (n * n - 1));
    const bool rings = least > RING_RANGE * RING_RANGE * lag_energy(shop, response, 0);
    return rings && fall > 0 ? 6 / fall * shop->transforms.hop_s : 0;
}

static void add_response(FindingsDraft* self, const Response* response, double weight)
{
    CleanFindings* findings = self->findings;
    const double hop_s = self->shop->transforms.hop_s;
    for (uint32_t g = 0; g < response->count; ++g) {
        findings->filter_s = fmax(findings->filter_s, (double)response->groups[g].lags.end * hop_s);
        findings->lookahead_s =
            fmax(findings->lookahead_s, (double)-response->groups[g].lags.first * hop_s);
    }
    const double ring_s = ring_time(self->shop, response);
    if (ring_s > 0) {
        self->ring_weight += weight;
        findings->ring_s += (ring_s - findings->ring_s) * weight / self->ring_weight;
    }
}

void tally_add(FindingsDraft* self, const Chunk* chunk, Range written)
{
    for (const Piece* piece = chunk->pieces; piece != chunk->pieces + chunk->count; ++piece) {
        const Range frames = overlap(sounding(self->shop, piece), written);
        if (length_of(frames) > 0) {
            add_piece(self, &piece->timing, frames);
            add_response(self, &chunk->responses[piece->epoch], (double)length_of(frames));
        }
    }
}

void tally_end(FindingsDraft* self)
{
    CleanFindings* findings = self->findings;
    double played_s = 0;
    for (size_t i = 0; i < findings->passage_count; ++i) {
        const CleanPassage* passage = &findings->passages[i];
        findings->found_s += passage->end_s - passage->start_s;
        played_s += passage->speed * (passage->end_s - passage->start_s);
    }
    if (findings->found_s > 0) {
        findings->offset_s = reference_at(findings->passages, 0);
        findings->speed = played_s / findings->found_s;
        findings->wow = self->wow_s > 0 ? sqrt(self->wow / self->wow_s) : 0;
    }
}
