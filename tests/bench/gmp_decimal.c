/* What it costs GMP just to write A276816 in decimal: gmp_decimal ROWS REPORT.
 * It computes the terms in its own plain way and prints their b-file, but times only the
 * conversion, in memory, and writes those seconds to the file REPORT. */
#include <gmp.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

typedef struct {
    mpz_ptr terms;
    size_t count, capacity;
} Terms;

static mpz_ptr new_term(Terms *all)
{
    if (all->count == all->capacity) {
        all->capacity = 2 * all->capacity + 16;
        mpz_ptr grown = realloc(all->terms, all->capacity * sizeof(mpz_t));
        if (!grown)
            abort();
        all->terms = grown;
    }
    mpz_init(all->terms + all->count);
    return all->terms + all->count++;
}

/* Part number m multiplies the term by -8 (2n + 2m - 1), over how often that part has occurred. */
static void add_partitions(Terms *all, mpz_srcptr term, long n, long rest, long last, long times,
                           long parts)
{
    if (rest == 0) {
        mpz_set(new_term(all), term);
        return;
    }
    mpz_t next;
    mpz_init(next);
    for (long part = rest < last ? rest : last; part >= 1; part--) {
        const long occurred = part == last ? times + 1 : 1;
        mpz_mul_si(next, term, -8 * (2 * n + 2 * parts + 1));
        mpz_divexact_ui(next, next, occurred);
        add_partitions(all, next, n, rest - part, part, occurred, parts + 1);
    }
    mpz_clear(next);
}

static double seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

int main(int count, char **arguments)
{
    static char digits[1000];
    const long rows = count == 3 ? strtol(arguments[1], NULL, 10) : 0;
    FILE *report = rows >= 1 && rows <= 40 ? fopen(arguments[2], "a") : NULL;
    if (!report) {
        fputs("usage: gmp_decimal ROWS REPORT, with at most 40 rows\n", stderr);
        return 2;
    }
    Terms all = {0};
    mpz_t start;
    mpz_init(start);
    for (long n = 1; n <= rows; n++) {
        mpz_bin_uiui(start, 2 * n - 1, n);
        add_partitions(&all, start, n, 2 * n, 2 * n, 0, 0);
    }
    const double before = seconds();
    for (size_t i = 0; i < all.count; i++)
        mpz_get_str(digits, 10, all.terms + i);
    fprintf(report, "%.9f\n", seconds() - before);
    for (size_t i = 0; i < all.count; i++) {
        printf("%zu %s\n", i + 1, mpz_get_str(digits, 10, all.terms + i));
        mpz_clear(all.terms + i);
    }
    free(all.terms);
    mpz_clear(start);
    return (fclose(report) | fflush(stdout)) != 0;
}
