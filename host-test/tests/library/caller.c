/* A program around the examples call.c and remember.c: mic.raw and speaker.raw to standard output,
 * with the room kept in room.quell. */
#include "plugin/lib/quell.h"

#include <stdio.h>

enum {
    BLOCK = 160
};

Quell* call_begin(double rate);
void call_play(Quell* quell, const int16_t* speaker, uint32_t frames);
void call_record(Quell* quell, int16_t* microphone, uint32_t frames);
int remember(Quell* quell, const char* name);
int recall(Quell* quell, const char* name);

int main(void)
{
    FILE* microphone = fopen("mic.raw", "rb");
    FILE* speaker = fopen("speaker.raw", "rb");
    Quell* quell = call_begin(16000);
    if (!microphone || !speaker || !quell) {
        return 1;
    }
    quell_set(quell, "suppress", 0); /* so that the output is not delayed */
    recall(quell, "room.quell");
    int16_t block[BLOCK];
    while (fread(block, sizeof block, 1, speaker)) {
        call_play(quell, block, BLOCK);
        if (fread(block, sizeof block, 1, microphone)) {
            call_record(quell, block, BLOCK);
            fwrite(block, sizeof block, 1, stdout);
        }
    }
    return !remember(quell, "room.quell");
}
