/* The recursion of Bender and Wu. With the state exp(-x^2/2) sum u[l] lambda^l,
 *     -u[l]''/2 + x u[l]' - level u[l] = sum over j >= 1 of (e[j] - P[j]) u[l-j],
 * where P[j] is the sum of w x^p over the couplings of lambda^j. It shares nothing with the
 * hypervirial recurrence, so each can check the other. */
#include "quantum/state.h"

#include "algebra/constant.h"
#include "base/budget.h"
#include "base/memory.h"
#include "oscillator/hamiltonian.h"
#include "quantum/perturbation.h"

#include <math.h>

/* A polynomial in q by its coefficients, for q^0 to q^degree. */
typedef struct {
    Poly *at;
    long degree;
} Dense;

static Dense dense_from_poly(const Poly *p, long least_degree)
{
    long degree = poly_degree(p, VAR_Q);
    Dense dense = {.degree = degree > least_degree ? degree : least_degree};
    dense.at = poly_array_new((size_t)dense.degree + 1);
    for (size_t i = 0; i < p->length; i++) {
        long exponent = term_exponent(&p->terms[i], VAR_Q);
        const Term *term = &p->terms[i];
        /* q is the last variable that a state holds. */
        poly_append(&dense.at[exponent], term->coefficient, term->powers,
                    term->count - (exponent != 0));
    }
    for (long m = 0; m <= dense.degree; m++)
        poly_normalize(&dense.at[m]);
    return dense;
}

static void dense_clear(Dense *dense)
{
    poly_array_free(dense->at, (size_t)dense->degree + 1);
}

/* Clears `dense`. */
static void dense_to_poly(Poly *out, Dense *dense)
{
    poly_clear(out);
    for (long m = 0; m <= dense->degree; m++)
        poly_append_multiple(out, &dense->at[m], NULL, VAR_Q, m);
    poly_normalize(out);
    dense_clear(dense);
}

/* The coefficient of H_i in p. That of H_i in q^m is m!/(2^m i! t!), with m = i + 2t. */
static void hermite_coefficient(Poly *out, const Dense *p, long i)
{
    Poly sum = {0};
    for (long t = (p->degree - i) / 2; t >= 0; t--) {
        long m = i + 2 * t;
        poly_scale_si(&sum, &sum, (m + 2) * (m + 1), 4 * (t + 1));
        poly_add(&sum, &sum, &p->at[m]);
    }
    mpq_t factor;
    mpq_init(factor);
    mpq_set_ui(factor, 1, 1);
    mpq_div_2exp(factor, factor, (mp_bitcnt_t)i);
    poly_scale(out, &sum, factor);
    mpq_clear(factor);
    poly_clear(&sum);
}

/* For a polynomial with no part along H_absent, or any H_i below `lowest`. */
static void hermite_expand(Poly *p, long lowest, long absent)
{
    Dense dense = dense_from_poly(p, 0);
    /* Each coefficient needs only those from its own place up. */
    for (long i = 0; i <= dense.degree && !budget_stopped(); i++)
        if (i < lowest || i == absent)
            poly_clear(&dense.at[i]);
        else
            hermite_coefficient(&dense.at[i], &dense, i);
    dense_to_poly(p, &dense);
}

void gaussian_mean(Poly *out, const Poly *p)
{
    Dense dense = dense_from_poly(p, 0);
    hermite_coefficient(out, &dense, 0);
    dense_clear(&dense);
}

static Dense hermite_polynomial(long degree)
{
    Dense hermite = {poly_array_new((size_t)degree + 1), degree};
    mpq_t leading;
    mpq_init(leading);
    mpz_setbit(mpq_numref(leading), (mp_bitcnt_t)degree);
    poly_set_rational(&hermite.at[degree], leading);
    for (long m = degree - 2; m >= 0; m -= 2)
        poly_scale_si(&hermite.at[m], &hermite.at[m + 2], -(m + 2) * (m + 1), 2 * (degree - m));
    mpq_clear(leading);
    return hermite;
}

/* p -= c hermite */
static void subtract_multiple(Dense *p, const Dense *hermite, const Poly *c)
{
    Poly minus = {0};
    poly_neg(&minus, c);
    for (long m = hermite->degree; m >= 0; m -= 2)
        poly_addmul(&p->at[m], &minus, &hermite->at[m]);
    poly_clear(&minus);
}

/* Removes the part along H_level from `p`, and returns its coefficient. */
static void project_out(Poly *coefficient, Dense *p, const Dense *hermite)
{
    hermite_coefficient(coefficient, p, hermite->degree);
    subtract_multiple(p, hermite, coefficient);
}

/* Replaces `p`, which is orthogonal to H_level, by the u with -u''/2 + x u' - level u = p that is
 * orthogonal to it too. */
static void invert_oscillator(Dense *p, const Dense *hermite)
{
    long level = hermite->degree;
    Poly part = {0};
    for (long m = p->degree; m >= 0; m--) {
        if (m + 2 <= p->degree) {
            poly_scale_si(&part, &p->at[m + 2], (m + 2) * (m + 1), 2);
            poly_add(&p->at[m], &p->at[m], &part);
        }
        if (m != level)
            poly_scale_si(&p->at[m], &p->at[m], m > level ? 1 : -1,
                          m > level ? m - level : level - m);
    }
    project_out(&part, p, hermite);
    poly_clear(&part);
}

/* Fills u[1] to u[top]. Where `h` is even, l counts pairs of powers of lambda. */
static void solve_corrections(Poly *u, long top, const Perturbation *h, const Dense *hermite)
{
    size_t room = (size_t)top + 1;
    Poly *drive = poly_array_new(room), part = {0}; /* drive[j] = e[j] - P[j] */
    const Poly **left = memory_new(room, sizeof *left), **right = memory_new(room, sizeof *right);
    for (const Coupling *c = h->couplings; c < h->couplings + h->count; c++) {
        poly_set_power(&part, VAR_Q, coupling_power(c));
        poly_neg(&part, &part);
        poly_addmul(&drive[c->j >> h->even], &part, &c->w);
    }
    for (long l = 1; l <= top && !budget_stopped(); l++) {
        budget_progress("wavefunction", pow((double)(l - 1) / (double)top, 4));
        for (long j = 1; j <= l; j++) {
            left[j - 1] = &drive[j];
            right[j - 1] = &u[l - j];
        }
        poly_dot(&part, left, right, (size_t)l);
        Dense source = dense_from_poly(&part, hermite->degree);
        project_out(&part, &source, hermite); /* that is -e[l] */
        poly_sub(&drive[l], &drive[l], &part);
        invert_oscillator(&source, hermite);
        dense_to_poly(&u[l], &source);
    }
    budget_progress("wavefunction", 1);
    memory_free(left);
    memory_free(right);
    poly_clear(&part);
    poly_array_free(drive, room);
}

/* Through lambda^top, where a last coefficient takes `bytes`. */
static Status reserve(long level, long order, long top, double bytes)
{
    enum { TERM_BYTES = 128 };
    const double terms = (double)(level + 2 * top) / 2;
    const double digits = lgamma((double)level + 1) / 8 + (double)order;
    return budget_reserve(terms * (4 * bytes + (double)(top + 1) * (TERM_BYTES + digits)),
                          "wavefunction(%ld) at order %ld", level, order);
}

static Status solve_state(Series *out, const Perturbation *h, long level)
{
    const long top = h->even ? h->order : 2 * h->order;
    TRY(reserve(level, h->order, top, perturbation_coefficient_bytes(h)));
    Dense hermite = hermite_polynomial(level), copy = hermite_polynomial(level);
    series_prepare(out, h->even ? VAR_ETA : VAR_ELL, 0, top + 1);
    dense_to_poly(&out->coefficients[0], &copy);
    solve_corrections(out->coefficients, top, h, &hermite);
    series_normalize(out);
    dense_clear(&hermite);
    return budget_check();
}

Status state_series(Series *out, Potential *v, long level, long order)
{
    TRY(potential_check_series(v));
    if (potential_hamiltonian(v))
        return fail(
            "a wavefunction needs H = p^2/(2*m) + V(q): the states of other Hamiltonians are "
            "in general complex, and pend's values are real. average(expr, level = k) gives "
            "the mean of any formula in q and p");
    if (level < 0 || level > LIMIT_STATE_LEVEL)
        return fail("the level of a wavefunction must be from 0 to %d", LIMIT_STATE_LEVEL);
    TRY(perturbation_check_order(order));
    TRY(reserve(level, order, order, 0));
    Perturbation h = {0};
    TRY(perturbation_from_potential(&h, v, order));
    Status status = solve_state(out, &h, level);
    perturbation_clear(&h);
    return status;
}

long state_degree(const Series *state)
{
    long degree = 0;
    for (long i = 0; i < state->length; i++)
        if (poly_degree(&state->coefficients[i], VAR_Q) > degree)
            degree = poly_degree(&state->coefficients[i], VAR_Q);
    return degree;
}

Status state_in_hermite_basis(Series *out, const Series *state)
{
    /* Each order moves the state by at most x^4, or by x^3. */
    const long level = poly_degree(series_at(state, 0), VAR_Q);
    const long reach = state->variable == VAR_ETA ? 4 : 3;
    series_set(out, state);
    for (long power = 0; power < out->length; power++)
        hermite_expand(&out->coefficients[power], level - reach * power, power ? level : -1);
    return budget_check();
}

void state_component(Series *out, const Series *state, long i)
{
    series_prepare(out, state->variable, 0, state->order);
    for (long power = 0; power < state->order; power++)
        poly_coefficient(&out->coefficients[power], series_at(state, power), VAR_Q, i);
    series_normalize(out);
}

/* The norm of H_i is sqrt(2^i i!), up to a constant. */
Status state_rescale_component(Series *component, long i, long level)
{
    mpq_t square;
    mpq_init(square);
    mpz_2fac_ui(mpq_numref(square), 2 * (unsigned long)i);
    mpz_2fac_ui(mpq_denref(square), 2 * (unsigned long)level);
    mpq_canonicalize(square);
    Poly factor = {0};
    bool done = false;
    poly_set_rational(&factor, square);
    Status status = poly_apply(&factor, &done, FN_SQRT, &factor);
    if (!status)
        status = series_scale(component, component, &factor);
    poly_clear(&factor);
    mpq_clear(square);
    return status;
}
