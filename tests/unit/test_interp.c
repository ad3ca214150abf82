#include "unit.h"

#include "base/budget.h"
#include "base/memory.h"
#include "builtins/library.h"
#include "lang/interp.h"

#include <stdlib.h>
#include <string.h>

static Interp *in;
static FILE *stream;
static char *output;
static size_t output_length;
static Text script;

static void start(void)
{
    stream = open_memstream(&output, &output_length);
    in = interp_new(library_topics, (Host){.out = stream, .err = stream, .no_files = true});
}

static void stop(void)
{
    interp_free(in);
    fclose(stream);
    free(output);
    text_clear(&script);
}

/* Runs the text, and gives what it wrote to either stream. */
static const char *run(const char *text, RunResult expected)
{
    const size_t before = (size_t)ftell(stream);
    const RunResult result = interp_run(in, "test", text, strlen(text));
    fflush(stream);
    ck_assert_msg(result == expected, "%.200s gave %.200s", text, output + before);
    return output + before;
}

static const char *repeated(const char *head, const char *open, const char *core, const char *close,
                            long count)
{
    text_truncate(&script, 0);
    text_add(&script, head);
    for (long i = 0; i < 2 * count + 1; i++)
        text_add(&script, i < count ? open : i == count ? core : close);
    return text_string(&script);
}

START_TEST(an_error_names_its_line_and_column_in_characters)
{
    ck_assert_str_eq(run("x = 1\r\nprint \"\xCE\xB1\", x/0", RUN_ERROR),
                     "test:2:12: error: division by zero\n"
                     "    print \"\xCE\xB1\", x/0\n"
                     "               ^~~\n");
}
END_TEST

START_TEST(nothing_runs_before_a_syntax_error)
{
    run("x = 1", RUN_OK);
    run("x = 2\nprint (", RUN_SYNTAX_ERROR);
    ck_assert_str_eq(run("x", RUN_OK), "1\n");
}
END_TEST

START_TEST(a_failure_leaves_the_state_as_it_was)
{
    run("potential pendulum; k = 7; g(k) = 1/k", RUN_OK);
    run("potential q^4", RUN_ERROR);
    run("epsilon_n = missing", RUN_ERROR);
    run("for k in -1..1 { g(k); }", RUN_ERROR);
    budget_interrupt();
    run("order 9", RUN_INTERRUPTED);
    ck_assert_str_eq(run("print k, N, f[1]", RUN_OK), "7 3 1/4\n");
}
END_TEST

START_TEST(a_script_that_outgrows_its_memory_fails_and_frees_it)
{
    const size_t limit = budget_memory();
    budget_set_memory(memory_used() + (4 << 20));
    ck_assert_ptr_nonnull(strstr(run("x = [10^k for k in 1..99999]", RUN_ERROR), "out of memory"));
    ck_assert_str_eq(run("length([10^k for k in 1..999])", RUN_OK), "999\n");
    budget_set_memory(limit);
}
END_TEST

START_TEST(irrational_coefficients_that_are_gone_take_no_memory)
{
    run("for k in 2..300 { x = log(k)*q }; x = 0; 0;", RUN_OK);
    const size_t before = memory_used();
    run("for k in 2..3000 { x = log(k)*q }; kept = x; 0;", RUN_OK);
    run("for k in 2..300 { x = log(k)*q }; assert exp(kept(1)) == 3000; x = 0; kept = 0", RUN_OK);
    ck_assert_uint_lt(memory_used(), before + 10000);
}
END_TEST

START_TEST(deep_nesting_is_refused_but_a_long_sum_is_not)
{
    ck_assert_str_eq(run(repeated("", "[", "1", "][1]", 400), RUN_OK), "1\n");
    ck_assert_str_eq(run(repeated("", "1 + ", "1", "", 20000), RUN_OK), "20001\n");
    static const char *const parts[][2] = {{"(", ")"}, {"-", ""}, {"2*", ""}, {"if true {", "}"}};
    for (size_t i = 0; i < sizeof parts / sizeof *parts; i++) {
        const char *text = repeated("x = ", parts[i][0], "1", parts[i][1], 20000);
        ck_assert_ptr_nonnull(strstr(run(text, RUN_SYNTAX_ERROR), "too deeply"));
    }
    /* Each call nests deeply, so that the stack runs out before the count of calls does. */
    run(repeated("g(x) = ", "-", "g(x)", "", 900), RUN_OK);
    ck_assert_ptr_nonnull(strstr(run("g(1)", RUN_ERROR), "too deep"));
}
END_TEST

START_TEST(an_unfinished_statement_asks_for_more)
{
    static const char *const open[] = {"x = 1 +", "print 1,\n", "for k in 1..2 {\nprint k",
                                       "g(\n\n"};
    static const char *const closed[] = {"", "x = 3!", "print \"(\" # [", "help (", "1)(", "?+"};
    for (size_t i = 0; i < sizeof open / sizeof *open; i++)
        ck_assert_msg(interp_needs_more(open[i], strlen(open[i])), "%s", open[i]);
    for (size_t i = 0; i < sizeof closed / sizeof *closed; i++)
        ck_assert_msg(!interp_needs_more(closed[i], strlen(closed[i])), "%s", closed[i]);
}
END_TEST

static void add_random_formula(Text *out, int depth)
{
    static const char *const leaves[] = {"q", "2", "-3", "1/2", "(-q)", "(q + 2)", "q^2"};
    static const char *const operators[] = {" + ", " - ", "*", "/", "^"};
    const long choice = depth ? test_random(0, 6) : -1;
    text_add(out, choice == 5 ? "exp(" : choice == 6 ? "(-" : "(");
    if (choice < 0)
        text_add(out, leaves[test_random(0, 6)]);
    else
        add_random_formula(out, depth - 1);
    if (choice >= 0 && choice < 5) {
        text_add(out, operators[choice]);
        add_random_formula(out, choice == 4 ? 0 : depth - 1);
    }
    text_add(out, ")");
}

START_TEST(a_printed_formula_reads_back_with_the_same_value)
{
    long compared = 0;
    for (long round = 0; round < test_rounds(400); round++) {
        text_truncate(&script, 0);
        text_add(&script, "x = ");
        add_random_formula(&script, 3);
        text_add(&script, "; y = subs(x, q, 3/7)");
        if (interp_run(in, "test", text_string(&script), script.length) != RUN_OK)
            continue;
        text_truncate(&script, 0);
        text_printf(&script, "assert abs(subs(%s, q, 3/7) - y) <= 1e-20*(1 + abs(y))",
                    run("print x", RUN_OK));
        run(text_string(&script), RUN_OK);
        compared++;
    }
    ck_assert_int_gt(compared, 200);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_checked_fixture(tests, start, stop);
    tcase_add_test(tests, an_error_names_its_line_and_column_in_characters);
    tcase_add_test(tests, nothing_runs_before_a_syntax_error);
    tcase_add_test(tests, a_failure_leaves_the_state_as_it_was);
    tcase_add_test(tests, a_script_that_outgrows_its_memory_fails_and_frees_it);
    tcase_add_test(tests, irrational_coefficients_that_are_gone_take_no_memory);
    tcase_add_test(tests, deep_nesting_is_refused_but_a_long_sum_is_not);
    tcase_add_test(tests, an_unfinished_statement_asks_for_more);
    tcase_add_test(tests, a_printed_formula_reads_back_with_the_same_value);
}
