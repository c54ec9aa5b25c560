/* Whose a sound is, where the fits cannot yet tell. */
#pragma once

#include "dsp/offline/debleed/table.h"

/* Makes the first guess at the voices from the levels alone: a cell, and the lead in a frame, go to
 * the microphone that hears them loudest, and to its twins. */
void owners_assign(const Table* table);

/* The table holds what the microphone heard, and its voice is that less the bleed. Turns down the
 * cells in which the voice is no more than `doubt` times the bleed's power, and gives it the lead
 * where it is the louder. Returns its mean log power. */
double owners_revise(const Table* table, const TableMicrophone* microphone, float doubt);
