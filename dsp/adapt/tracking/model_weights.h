/* Weights for a few rival models, by their likelihood (Magill, "Optimal adaptive estimation of
 * sampled stochastic processes", 1965).
 *
 * As in Page's CUSUM test, no model falls more than a threshold behind the best, so any can take
 * over within milliseconds of a change. The threshold is lower for a model that has lately been in
 * use (Bousquet and Warmuth, "Tracking a small set of experts by mixing past posteriors", 2002). */
#pragma once

#include <stdint.h>

enum {
    MAX_MODELS = 3
};

typedef struct {
    uint32_t count;
    double lead[MAX_MODELS];    /* log-likelihood, against the best model's */
    double weights[MAX_MODELS]; /* sum 1, and exactly 0 for a model that is far behind */
    double usage[MAX_MODELS];   /* their means over some seconds */
} ModelWeights;

/* The first model has all the weight. */
ModelWeights model_weights_at_start(uint32_t count);

/* Gives all the weight to one model, which the others can win back as if they were in use. */
void model_weights_hand_to(ModelWeights* self, uint32_t model);

/* Takes each model's log-likelihood of `seconds` of new signal. One at least is finite. */
void model_weights_update(ModelWeights* self, const double scores[], double seconds);

/* The weighted mean of a value that each model has. */
double model_weights_mean(const ModelWeights* self, const double values[]);
