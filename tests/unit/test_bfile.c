#include "unit.h"

#include "lagrange/stored.h"
#include "period/period.h"
#include "verify/bfile.h"
#include "verify/sequence.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static Status list_term(const BfileReader *reader, Numeral value)
{
    text_printf(reader->context, "%" PRId64 ":%s%.*s ", reader->first + reader->count,
                value.negative ? "-" : "", (int)value.length, value.digits);
    return OK;
}

static Status list_terms(Text *out, const char *text)
{
    BfileReader reader = {.take = list_term, .context = out};
    text_truncate(out, 0);
    return bfile_read(&reader, text, strlen(text));
}

START_TEST(loose_forms_read_like_the_clean_one)
{
    static const char *const forms[] = {
        "9 0\n10 -17\n",
        "9 0\n10 -17",
        "# A title\n\n  9\t0  \n \n#9 5\n10   -17 # checked\n\n",
        "9,0,,\n,,\n10;-17;\n",
        "\"# note\",\"\"\n\"9\",\"0\"\n\"10\", \"-17\"\n",
        "09 -0\n+10 -0017\n",
        "9\u00A0+0\n10\u202F\u221217\n",
    };
    Text terms = {0};
    for (size_t i = 0; i < sizeof forms / sizeof *forms; i++) {
        EXPECT_OK(list_terms(&terms, forms[i]));
        ck_assert_str_eq(text_string(&terms), "9:0 10:-17 ");
    }
    EXPECT_OK(list_terms(&terms, "-1 5\n0 6\n"));
    ck_assert_str_eq(text_string(&terms), "-1:5 0:6 ");
    text_clear(&terms);
}
END_TEST

START_TEST(each_fault_of_form_is_named_with_its_line)
{
    static const char *const faults[][2] = {
        {"1 1\n\n3 1\n", "line 3: index 2 is missing"},
        {"1 1\n5 1\n", "line 2: the indices from 2 to 4 are missing"},
        {"1 1\n2 1\n2 1\n", "line 3: index 2 is repeated"},
        {"7 1\n3 1\n", "line 2: index 3 is out of order"},
        {"n a(n)\n", "line 1: expected an index and a term, but found \"n a(n)\"; a comment"},
        {"1 1\n2\n", "line 2: expected an index and a term, but found only \"2\""},
        {"1-1\n", "line 1: expected an index and a term"},
        {"1 1/6\n", "not the fraction \"1/6\""},
        {"1 1.2E+15\n", "spreadsheet"},
        {"1 1,234\n", "expected one integer after the index, but found \"1,234\""},
        {"1 1 234\n", "expected one integer"},
        {"1 - 1\n", "expected one integer"},
        {"1 \"5\n", "expected one integer"},
        {"1,,5\n", "expected one integer"},
        {"1 123\\\n456\n", "backslash"},
        {"1 \x1B[1m5\n", "\" [1m5\""},
        {"1234567890123456789 1\n", "the index is too large"},
    };
    Text terms = {0};
    for (size_t i = 0; i < sizeof faults / sizeof *faults; i++)
        EXPECT_FAILURE(list_terms(&terms, faults[i][0]), faults[i][1]);
    text_clear(&terms);
}
END_TEST

START_TEST(the_a_number_comes_from_the_files_own_name)
{
    char name[A_NUMBER_SIZE];
    static const char *const paths[] = {"b273506.txt", "b000897/B273506 (1).TXT", "ab_A273506-2"};
    for (size_t i = 0; i < sizeof paths / sizeof *paths; i++) {
        ck_assert(sequence_in_name(name, paths[i]));
        ck_assert_str_eq(name, "A273506");
    }
    ck_assert(!sequence_in_name(name, "b273506/terms.txt"));
    ck_assert(!sequence_in_name(name, "b2735060.txt"));
}
END_TEST

enum { FIRST = 3, LAST = 120 };

/* A002894, from the pendulum. */
static Status stream_squares(void *context, int64_t from, int64_t to, const Receiver *receiver)
{
    (void)context;
    Potential *v = potential_pendulum();
    Series f = {0};
    EXPECT_OK(period_series(&f, v, to - 1));
    for (long n = 0; n < to; n++)
        mpq_mul_2exp(f.coefficients[n].terms->coefficient, f.coefficients[n].terms->coefficient,
                     4 * (mp_bitcnt_t)n);
    Status status = terms_stream_series(&f, 1, (Selection){from, to, PART_WHOLE}, receiver);
    series_clear(&f);
    potential_release(v);
    return status;
}

static const SequenceCheck squares = {
    .name = "A002894", .length = INT64_MAX, .advice = "", .stream = stream_squares};

/* A002894 is binomial(2n, n)^2. The term at `wrong` is one too large, and `tail` ends the file. */
static Status check_squares(SequenceCheck *check, unsigned long wrong, const char *tail)
{
    char path[] = "/tmp/pend-bfile-XXXXXX";
    FILE *file = fdopen(mkstemp(path), "w");
    ck_assert(file);
    mpz_t term;
    mpz_init(term);
    for (unsigned long n = FIRST; n <= LAST; n++) {
        mpz_bin_uiui(term, 2 * n, n);
        mpz_mul(term, term, term);
        mpz_add_ui(term, term, n == wrong);
        char line[2 * LAST];
        gmp_snprintf(line, sizeof line, "%lu %Zd\n", n, term);
        fputs(line, file);
    }
    mpz_clear(term);
    fputs(tail, file);
    fclose(file);
    Status status = sequence_check_file(check, path);
    unlink(path);
    return status;
}

START_TEST(any_wrong_term_is_found_whatever_the_batches)
{
    static const size_t batches[] = {0, 1, 700};
    SequenceCheck check = squares;
    check.batch_bytes = batches[_i];
    EXPECT_OK(check_squares(&check, 0, ""));
    ck_assert(check.first == FIRST && check.count == LAST - FIRST + 1);
    for (unsigned long wrong = FIRST; wrong <= LAST; wrong += 13) {
        char words[80];
        snprintf(words, sizeof words, "line %lu: the term at index %lu is", wrong - FIRST + 1,
                 wrong);
        EXPECT_FAILURE(check_squares(&check, wrong, ""), words);
    }
    check.length = LAST;
    EXPECT_FAILURE(check_squares(&check, 0, ""), "line 118: index 120 is past the end");
    check.most = LAST - FIRST;
    EXPECT_OK(check_squares(&check, LAST, ""));
    EXPECT_FAILURE(check_squares(&check, LAST - 1, ""), "index 119");
}
END_TEST

START_TEST(the_first_fault_in_the_file_is_the_one_named)
{
    SequenceCheck check = squares;
    EXPECT_FAILURE(check_squares(&check, 50, "junk\n"), "index 50");
    EXPECT_FAILURE(check_squares(&check, 0, "junk\n"), "line 119: expected an index");
    EXPECT_FAILURE(check_squares(&check, 0, "121 1"), "cut short");
    check.offset = FIRST + 1;
    EXPECT_FAILURE(check_squares(&check, 0, ""), "add offset = 3");
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_test(tests, loose_forms_read_like_the_clean_one);
    tcase_add_test(tests, each_fault_of_form_is_named_with_its_line);
    tcase_add_test(tests, the_a_number_comes_from_the_files_own_name);
    tcase_add_loop_test(tests, any_wrong_term_is_found_whatever_the_batches, 0, 3);
    tcase_add_test(tests, the_first_fault_in_the_file_is_the_one_named);
}
