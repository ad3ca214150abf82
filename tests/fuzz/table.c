/* The reader of recordings, and the search for cycles. The length picks the options. */
#include "fuzz.h"

#include "fit/cycles.h"
#include "recording/load.h"

void fuzz_one(const char *bytes, size_t length)
{
    static const ColumnName first = {.number = 1}, named = {.heading = "angle"};
    static const LoadOptions choices[] = {
        {.backwards = BACKWARDS_REFUSE},
        {.backwards = BACKWARDS_SPLIT, .counts_per_turn = 777},
        {.backwards = BACKWARDS_DROP, .rate = 100, .swings = 5, .length = 1},
        {.columns = {{&first, 1}, {&named, 1}}, .from = 0.5, .to = 20},
    };
    const size_t count = sizeof choices / sizeof *choices;
    Recording recording = {0};
    Cycles cycles = {0};
    Text file = {0}, description = {0};
    text_add_bytes(&file, bytes, length);
    Status status = recording_add_file(&recording, "data", &file, &choices[length % count]);
    if (!status)
        status = recording_finish(&recording, &choices[length % count]);
    if (!status) {
        recording_describe(&description, &recording);
        status = recording_cycles(&cycles, &recording,
                                  length / count % 2 ? CYCLES_PAPER : CYCLES_WAVEFORM);
    }
    status_free(status);
    text_clear(&description);
    cycles_clear(&cycles);
    recording_clear(&recording);
}
