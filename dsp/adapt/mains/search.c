#include "dsp/adapt/mains/search.h"

#include <string.h>

static const double RANGE = 0.01;     /* of the nominal frequency, to either side */
static const double BLOCK_S = 2;      /* longer than most notes, and the supply holds its phase */
static const double POWER_STEP = 0.5; /* per cycle */
static const double SILENCE = 1e-18;  /* power */

/* A harmonic is steady if its sum's power is so many times what chance would give. */
static const double STEADY = 16;
static const double VERY_STEADY = 50; /* at which the fundamental is enough by itself */

/* Of a harmonic's power: several times what the window leaks into its neighbour, and into the next.
 * A leak is as steady as its source, so this is counted as chance. */
static const double LEAKAGE[] = {3e-3, 5e-5, 5e-6};

/* So many steady harmonics are no chance meeting of the partials in a chord. */
static const uint32_t MANY = 5;
static const uint32_t FEW = 3; /* if the fundamental is among them */

/* Harmonics that are all multiples of the second or the third may be a rectifier's or a three-phase
 * load's, or those of a bass note. They must last so many blocks. Multiples of a higher one are a
 * note. */
static const uint32_t HIGHEST_ROOT = 3;
static const double DOUBTFUL_BLOCKS = 3;
static const double MOST_CHANGE_HZ = 0.1; /* from one block to the next */

void search_restart(Search* self, double nominal_hz)
{
    memset(self, 0, sizeof *self);
    self->nominal_hz = nominal_hz;
}

/* As a share of the nominal frequency. */
static double offset_of(uint32_t candidate)
{
    return RANGE * (2.0 * candidate / (SEARCH_CANDIDATES - 1) - 1);
}

static double leakage_into(const Search* self, uint32_t k)
{
    double sum = 0;
    for (uint32_t away = 1; away <= sizeof LEAKAGE / sizeof *LEAKAGE; ++away) {
        sum +=
            LEAKAGE[away - 1] * (self->power[k + away] + (k >= away ? self->power[k - away] : 0));
    }
    return sum;
}

static void follow_powers(Search* self, const Harmonics* heard)
{
    for (uint32_t k = 0; k < HUM_HARMONICS; ++k) {
        const double step = self->power[k] > 0 ? POWER_STEP : 1;
        self->power[k] += step * (power_of(heard->at[k]) - self->power[k]);
        self->block.weights[k] += 1 / (self->power[k] + SILENCE);
    }
}

static void gather(Search* self, const Harmonics* heard)
{
    SearchBlock* block = &self->block;
    double complex terms[SEARCH_HARMONICS];
    for (uint32_t k = 0; k < SEARCH_HARMONICS; ++k) {
        const double leakage = leakage_into(self, k);
        const double weight = 1 / (self->power[k] + leakage + SILENCE);
        terms[k] = weight * heard->at[k];
        block->scatter[k] += weight * weight * (power_of(heard->at[k]) + leakage);
    }
    for (uint32_t c = 0; c < SEARCH_CANDIDATES; ++c) {
        const double complex step = phasor(-2 * M_PI * offset_of(c) * block->cycles);
        double complex turn = 1;
        for (uint32_t k = 0; k < SEARCH_HARMONICS; ++k) {
            turn *= step;
            block->sums[c][k] += terms[k] * turn;
        }
    }
    ++block->cycles;
}

static double steadiness(const SearchBlock* block, uint32_t candidate, uint32_t k)
{
    return power_of(block->sums[candidate][k]) / (block->scatter[k] + SILENCE);
}

static uint32_t best_candidate(const SearchBlock* block)
{
    uint32_t best = 0;
    double most = 0;
    for (uint32_t c = 0; c < SEARCH_CANDIDATES; ++c) {
        double score = 0;
        for (uint32_t k = 0; k < SEARCH_HARMONICS; ++k) {
            score += fmax(0, steadiness(block, c, k) - STEADY / 2);
        }
        best = score > most ? c : best;
        most = fmax(most, score);
    }
    return best;
}

static uint32_t common_divisor(uint32_t a, uint32_t b)
{
    while (b > 0) {
        const uint32_t rest = a % b;
        a = b;
        b = rest;
    }
    return a;
}

static double evidence_for(const SearchBlock* block, uint32_t candidate)
{
    uint32_t count = 0;
    uint32_t root = 0;
    uint32_t lowest = 0;
    for (uint32_t number = SEARCH_HARMONICS; number > 0; --number) {
        if (steadiness(block, candidate, number - 1) > STEADY) {
            ++count;
            root = common_divisor(number, root);
            lowest = number;
        }
    }
    if (steadiness(block, candidate, 0) > VERY_STEADY || (lowest == 1 && count >= FEW) ||
        (root == 1 && count >= MANY)) {
        return 1;
    }
    return count > 0 && root <= HIGHEST_ROOT && (lowest <= HIGHEST_ROOT || count >= MANY)
               ? 1 / DOUBTFUL_BLOCKS
               : 0;
}

/* A best fit at the edge of the range is that of something beyond it. */
static void end_block(Search* self)
{
    for (uint32_t k = 0; k < HUM_HARMONICS; ++k) {
        self->floor[k] = self->block.cycles / self->block.weights[k];
    }
    const uint32_t best = best_candidate(&self->block);
    const bool inside = best > 0 && best < SEARCH_CANDIDATES - 1;
    const double evidence = inside ? evidence_for(&self->block, best) : 0;
    const double hertz = self->nominal_hz * (1 + offset_of(best));
    const bool continued = evidence > 0 && fabs(hertz - self->hertz) < MOST_CHANGE_HZ;
    self->evidence = evidence + (continued ? self->evidence : 0);
    self->hertz = hertz;
    memset(&self->block, 0, sizeof self->block);
}

/* A block begins with the sound, so that a track's opening silence does not use part of it up. */
bool search_listen(Search* self, const Harmonics* heard)
{
    if (power_of(heard->at[0]) == 0) {
        search_restart(self, self->nominal_hz);
        self->settling = WINDOW_CYCLES + 1;
    }
    if (self->settling > 0) {
        --self->settling;
        return false;
    }
    follow_powers(self, heard);
    gather(self, heard);
    if (self->block.cycles < BLOCK_S * self->nominal_hz) {
        return false;
    }
    end_block(self);
    return self->evidence >= 1;
}
