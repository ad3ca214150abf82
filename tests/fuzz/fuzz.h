/* What the libFuzzer targets share. Each defines fuzz_one; driver.c runs it under a small budget of
 * memory, and interrupts it after a moment. A slow input is fine. These are findings: a crash, a
 * leak, undefined behaviour, memory far past the budget, and work that ignores the interrupt. */
#ifndef PEND_TESTS_FUZZ_H
#define PEND_TESTS_FUZZ_H

#include <stddef.h>

void fuzz_one(const char *bytes, size_t length);

/* The path of a nameless file that holds the bytes, until the next call. */
const char *fuzz_file(const char *bytes, size_t length);

#endif
