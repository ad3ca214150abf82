#include "unit.h"

#include "base/budget.h"
#include "base/memory.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

static uint64_t random_state;

static void before_each_test(void)
{
    random_state = 160509102;
    budget_reset();
}

long test_rounds(long base)
{
    const char *scale = getenv("PEND_TEST_SCALE");
    return scale ? base * strtol(scale, NULL, 10) : base;
}

long test_random(long least, long most)
{
    random_state = random_state * 6364136223846793005U + 1442695040888963407U;
    return least + (long)((random_state >> 16) % (uint64_t)(most - least + 1));
}

void test_random_rational(mpq_ptr out, long height)
{
    const long numerator = test_random(-height, height);
    mpq_set_si(out, numerator, (unsigned long)test_random(1, height));
    mpq_canonicalize(out);
}

void test_expect_ok(Status status, const char *file, int line)
{
    ck_assert_msg(!status, "%s:%d: %s", file, line, status ? status->message : "");
}

void test_expect_failure(Status status, const char *word, const char *file, int line)
{
    ck_assert_msg(status && strstr(status->message, word), "%s:%d: wanted \"%s\", got \"%s\"", file,
                  line, word, status ? status->message : "success");
    status_free(status);
}

int main(int argc, char **argv)
{
    memory_install(NULL);
    TCase *tests = tcase_create("all");
    tcase_set_timeout(tests, 300);
    tcase_add_checked_fixture(tests, before_each_test, NULL);
    add_tests(tests);
    Suite *suite = suite_create(argc > 0 ? argv[0] : "unit");
    suite_add_tcase(suite, tests);
    SRunner *runner = srunner_create(suite);
    srunner_run_all(runner, CK_ENV);
    const int failed = srunner_ntests_failed(runner);
    srunner_free(runner);
    return failed ? EXIT_FAILURE : EXIT_SUCCESS;
}
