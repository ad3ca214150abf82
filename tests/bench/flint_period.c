/* The period series by one reversion in FLINT, printed as `emit f` prints it.
 *
 *     flint_period pendulum|sextic|rough ORDER
 *
 * In x = q^2/2 an even potential is a series W(x) of half the length that it has in q. With
 * x(alpha) its inverse, f_n = (2n + 1) C(2n, n)/4^n [alpha^n] sqrt(x/alpha). */
#include <flint/fmpq.h>
#include <flint/fmpq_poly.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void set_epsilon(fmpz_t out, const char *well, long n)
{
    if (strcmp(well, "pendulum") == 0) {
        fmpz_set_si(out, -2);
        fmpz_pow_ui(out, out, (ulong)n);
    } else if (strcmp(well, "sextic") == 0) { /* q^2/2 + q^4 + q^6 */
        fmpz_set_si(out, n == 1 ? 24 : n == 2 ? 720 : 0);
    } else {
        fmpz_set_si(out, (n % 2 ? -1 : 1) * (n * n + 1));
    }
}

static void set_potential(fmpq_poly_t w, const char *well, long order)
{
    fmpq_t c;
    fmpq_init(c);
    /* From the top, so that the common denominator is set once. */
    for (long n = order; n >= 1; n--) {
        set_epsilon(fmpq_numref(c), well, n);
        fmpz_mul_2exp(fmpq_numref(c), fmpq_numref(c), (ulong)n + 1);
        fmpz_fac_ui(fmpq_denref(c), 2 * (ulong)n + 2);
        fmpq_canonicalise(c);
        fmpq_poly_set_coeff_fmpq(w, n + 1, c);
    }
    fmpq_poly_set_coeff_si(w, 1, 1);
    fmpq_clear(c);
}

static void print_period(const fmpq_poly_t root, long order)
{
    fmpq_t c;
    fmpz_t factor;
    fmpq_init(c);
    fmpz_init(factor);
    for (ulong n = 0; n <= (ulong)order; n++) {
        fmpq_poly_get_coeff_fmpq(c, root, (slong)n);
        fmpz_bin_uiui(factor, 2 * n, n);
        fmpz_mul_ui(factor, factor, 2 * n + 1);
        fmpq_mul_fmpz(c, c, factor);
        fmpq_div_2exp(c, c, 2 * n);
        fmpq_print(c);
        fputs(n < (ulong)order ? ", " : "\n", stdout);
    }
    fmpq_clear(c);
    fmpz_clear(factor);
}

int main(int argc, char **argv)
{
    if (argc != 3) {
        fputs("usage: flint_period pendulum|sextic|rough ORDER\n", stderr);
        return 2;
    }
    const long order = strtol(argv[2], NULL, 10);
    flint_set_num_threads(2);
    fmpq_poly_t w, x;
    fmpq_poly_init(w);
    fmpq_poly_init(x);
    set_potential(w, argv[1], order);
    fmpq_poly_revert_series(x, w, order + 2);
    fmpq_poly_shift_right(x, x, 1);
    fmpq_poly_sqrt_series(w, x, order + 1);
    print_period(w, order);
    fmpq_poly_clear(w);
    fmpq_poly_clear(x);
    flint_cleanup_master();
    return 0;
}
