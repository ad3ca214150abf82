/* What the unit tests share. Each test file defines add_tests; main.c runs it. */
#ifndef PEND_TESTS_UNIT_H
#define PEND_TESTS_UNIT_H

#include "base/status.h"

#include <gmp.h>

/* Check has a deprecated macro of the same name as ours. */
#pragma push_macro("fail")
#undef fail
#include <check.h>
#pragma pop_macro("fail")

void add_tests(TCase *tests);

/* How many random cases to try: `base` times the variable PEND_TEST_SCALE, if that is set. */
long test_rounds(long base);

/* A seeded random integer from `least` to `most`. Each test starts from the same seed. */
long test_random(long least, long most);

/* A random fraction whose numerator and denominator are at most `height`. */
void test_random_rational(mpq_ptr out, long height);

void test_expect_ok(Status status, const char *file, int line);
void test_expect_failure(Status status, const char *word, const char *file, int line);
#define EXPECT_OK(call) test_expect_ok((call), __FILE__, __LINE__)
#define EXPECT_FAILURE(call, word) test_expect_failure((call), (word), __FILE__, __LINE__)

#endif
