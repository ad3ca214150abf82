/* A formula in q near its minimum, with the reasons why it may be no potential. */
#ifndef PEND_OSCILLATOR_TAYLOR_H
#define PEND_OSCILLATOR_TAYLOR_H

#include "formula/formula.h"

/* Measures the coordinate x from `at`, in place. */
Status taylor_move(Formula **f, Variable x, const Poly *at);
/* The same for q, as a new reference. */
Status taylor_centre(Formula **out, Formula *formula, const Poly *at);

/* Its series up to O(q^order); the constant term may be left out unless it is asked for. Fails, and
 * leaves `out` as it was, where the formula is not analytic at 0. */
Status taylor_expand(Series *out, Formula *formula, long order, bool with_constant);

/* The sign that a coefficient has wherever it is not 0, as far as its terms show; else 0. That is
 * for all real values of its symbols, or only for the positive ones. */
int taylor_sign(const Poly *c, bool positive_symbols);

static inline bool taylor_is_negative(const Poly *c)
{
    return taylor_sign(c, false) < 0;
}

/* The second derivative. Fails unless q = 0 is a minimum with a curvature; it is in a form that
 * poly_invert takes. */
Status taylor_curvature(Poly *out, const Series *taylor);

/* V, W and U of V + eta W + eta^2 U. Those past the last stay NULL; release all even after a
 * failure. */
enum { ETA_POWERS = 3 };
Status taylor_split(Formula *parts[ETA_POWERS], Formula *formula);

#endif
