/* What is learned of a hum: what a session stores, and a warm start begins from. */
#pragma once

enum {
    HUM_HARMONICS = 128, /* up to 6.4 kHz on a 50 Hz supply, as far as the rate allows */
    HUM_LOWEST_HZ = 45,
    HUM_HIGHEST_HZ = 65,
};

/* hum(t) = sum over k of cosine[k] cos(2 pi (k + 1) f t) + sine[k] sin(2 pi (k + 1) f t),
 * where t counts seconds from the restart. It holds at any rate. All zero is nothing learned, and
 * so is a profile with a frequency out of range or a value that is not finite. */
typedef struct {
    float frequency_hz; /* f, HUM_LOWEST_HZ..HUM_HIGHEST_HZ */
    float cosine[HUM_HARMONICS], sine[HUM_HARMONICS];
} HumProfile;
