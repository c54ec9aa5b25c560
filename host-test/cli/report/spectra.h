/* The mean power spectrum of each track, from Hann windows that overlap by half. */
#pragma once

#include "dsp/base/fft.h"
#include "host-test/cli/block.h"

enum {
    SPECTRA_SIZE = 4096, /* frames in a window */
    SPECTRA_BINS = SPECTRA_SIZE / 2 + 1,
};

/* Starts zeroed. Its user holds a share in the FFT plans. */
typedef struct {
    _Alignas(32) float windowed[SPECTRA_SIZE];
    _Alignas(32) Complex bins[SPECTRA_BINS];
    float recent[TRACK_COUNT][BLOCK_CHANNELS][SPECTRA_SIZE];
    uint32_t filled; /* of the second half of `recent` */
    double power[TRACK_COUNT][SPECTRA_BINS];
    uint64_t windows;
} Spectra;

void spectra_add(Spectra* spectra, const Layout* layout, const Block* block);

/* The mean power density over bins `first` to `last`, in dB of full scale per hertz. */
double spectra_db(const Spectra* spectra, const Layout* layout, Track track, uint32_t first,
                  uint32_t last);
