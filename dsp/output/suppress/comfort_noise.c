/* The ear notices a change of the noise far more than its level. So the noise is lowered once, when
 * an echo is first found, and stays there through both sides' turns.
 *
 * With a silent reference the primary must pass untouched. A line that falls silent in its pauses
 * would therefore bring the noise back in each, so on such a line it is not lowered at all. */
#include "dsp/output/suppress/comfort_noise.h"

#include "dsp/base/numbers.h"
#include "dsp/output/suppress/speech.h"

static const float LEAST_GAIN = 0.2F; /* any lower, and the line sounds dead */
static const float SILENCE = 1e-6F;   /* a reference under about -100 dBFS */

bool comfort_noise_far_end_is_gone(const ComfortNoise* self)
{
    return self->silent_s >= SENTENCE_S;
}

/* The noise goes down by as much as it stands above the echo at full depth, and by no more:
 * lowering it costs the near talker a little too. */
static float wanted_gain(const ComfortNoise* self, float noise, float depth)
{
    if (self->gated_s > 0 || self->loudest <= noise) {
        return 1;
    }
    const float gain = depth * depth * self->loudest / (noise + NO_POWER);
    return clampf(gain, greater(LEAST_GAIN, depth), 1);
}

void comfort_noise_steer(ComfortNoise* self, CallPowers now, float depth)
{
    self->silent_s = now.reference < SILENCE ? lesser(self->silent_s + HOP_S, SENTENCE_S) : 0;
    self->gated_s =
        comfort_noise_far_end_is_gone(self) ? EXCHANGE_S : greater(self->gated_s - HOP_S, 0);
    self->echo = followed(self->echo, now.echo, WORD_S);
    self->loudest = greater(self->echo, followed(self->loudest, 0, EXCHANGE_S));
    const float rise_s = self->gated_s > 0 ? WORD_S : EXCHANGE_S;
    self->gain = clampf(wanted_gain(self, now.noise, depth), self->gain * (1 - HOP_S / WORD_S),
                        self->gain * (1 + HOP_S / rise_s));
}
