/* Mathieu's characteristic values at small q, by perturbation theory in the basis cos(m z) or
 * sin(m z), for m of the parity of k, where no level is degenerate. With V = 2 cos 2z and y_n the
 * term in q^n of the solution, which lacks the mode k for n > 0,
 *     a_n = (V y_(n-1))_k,    (m^2 - k^2) y_(n,m) = sum of a_i y_(n-i,m) - (V y_(n-1))_m. */
#include "formula/series_families.h"

#include "base/budget.h"
#include "base/memory.h"

#include <math.h>

typedef struct {
    bool odd; /* of sines */
    long k, count;
    Poly *y; /* for each j from -reach to reach, `count` terms of the mode k + 2 j */
    long reach;
} Solution;

static Poly *terms_of(const Solution *s, long mode)
{
    return s->y + ((mode - s->k) / 2 + s->reach) * s->count;
}

/* (V y_n)_mode, where cos(-m z) = cos(m z) and sin(-m z) = -sin(m z). */
static void couple(Poly *out, const Solution *s, long mode, long n)
{
    poly_clear(out);
    if (mode == 1 || (mode == 2 && !s->odd))
        poly_scale_si(out, terms_of(s, 2 - mode) + n, s->odd ? -1 : mode, 1);
    else if (mode > 2)
        poly_set(out, terms_of(s, mode - 2) + n);
    poly_add(out, out, terms_of(s, mode + 2) + n);
}

/* Only the modes that can still come back to k matter. */
static void find_term(Poly *a, const Solution *s, long n)
{
    couple(a + n, s, s->k, n - 1);
    const Support known = support_new(a, 1, n);
    const long reach = smaller(n, s->count - 1 - n);
    Poly coupled = {0};
    for (long mode = s->k + 2 * reach; mode >= s->k - 2 * reach && mode >= s->odd; mode -= 2) {
        if (mode == s->k || budget_stopped())
            continue;
        Poly *terms = terms_of(s, mode);
        series_convolve(terms + n, &known, terms, n, n);
        couple(&coupled, s, mode, n - 1);
        poly_sub(terms + n, terms + n, &coupled);
        poly_scale_si(terms + n, terms + n, 1, (mode - s->k) * (mode + s->k));
    }
    poly_clear(&coupled);
    memory_free(known.indices);
}

Status series_mathieu(Series *out, Elementary fn, long k, const Series *q)
{
    if (q->start == 0)
        return fail("%s has a series only about q = 0", elementary_name(fn));
    const long count = (q->order + q->start - 1) / q->start;
    TRY(budget_reserve(pow((double)count, 3) * log2((double)(count + k) + 1) / 4,
                       "the series of %s to power %ld", elementary_name(fn), count - 1));
    Solution s = {fn == FN_MATHIEU_B, k, count, NULL, count / 2 + 2};
    const size_t size = (size_t)((2 * s.reach + 1) * count);
    s.y = poly_array_new(size);
    poly_set_si(terms_of(&s, k), 1, 1);
    series_prepare(out, q->variable, 0, count);
    poly_set_si(out->coefficients, k * k, 1);
    for (long n = 1; n < count && !budget_stopped(); n++)
        find_term(out->coefficients, &s, n);
    poly_array_free(s.y, size);
    series_normalize(out);
    TRY(budget_check());
    return series_compose(out, out, q);
}
