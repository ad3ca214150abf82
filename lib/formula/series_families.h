/* What the files behind formula/series_special.h share. */
#ifndef PEND_FORMULA_SERIES_FAMILIES_H
#define PEND_FORMULA_SERIES_FAMILIES_H

#include "formula/series_special.h"
#include "series/series_internal.h"

/* The arguments have no pole, and one order above 0. */
Status series_legendre(Series *out, Elementary fn, const Series *arguments, const Poly *logarithm);
Status series_jacobi(Series *out, Elementary fn, const Series *arguments);
Status series_gamma(Series *out, const Series *s);
Status series_polygamma(Series *out, long k, const Series *s);
Status series_mathieu(Series *out, Elementary fn, long k, const Series *q);

static inline bool series_is_constant(const Series *s)
{
    return !s->length || (s->start == 0 && s->length == 1);
}

/* Whether the constant term is that integer, or is taken for it. */
Status series_starts_at(bool *is, const Series *s, long value);

/* fn of the constant terms. Fails where that is no polynomial. */
Status call_at_start(Poly *out, Elementary fn, const Series *const *arguments);

/* The series that the letters of a pattern (formula/pattern.h) stand for, and its first failure.
 * Start from {.variable = ..., .order = ...}: digits are known to that order. */
typedef struct {
    Variable variable;
    long order;
    Series *letters['z' + 1];
    Series **parts; /* of the pattern in hand */
    size_t count, capacity;
    Status status;
} Sheet;

/* The series of a letter, which starts as 0. */
Series *sheet_letter(Sheet *sheet, char letter);
/* These do nothing after a failure. */
void sheet_set(Sheet *sheet, char letter, const char *pattern);
void sheet_apply(Sheet *sheet, char letter, Elementary fn, const char *pattern);
/* The letter becomes the derivative of fn(arguments), by the chain rule. `arguments` names them. */
void sheet_slope(Sheet *sheet, char letter, Elementary fn, const char *arguments);
/* Moves a letter to `out`, cut at that order, and frees the rest. */
Status sheet_finish(Series *out, Sheet *sheet, char letter, long order);

/* y' = rate z + source, where the rate has at most a simple pole and z may be y. Both y and z are
 * laid out from power 0. The source may be NULL. */
typedef struct {
    Series *y;
    const Series *rate, *z, *source;
} Equation;

/* Finds the later terms of each y from its first. Where a rate has a pole, the equation for its z
 * comes earlier, or is the same; there a term that the equation leaves open is 0. */
Status solve_equations(const Equation *equations, int count);

#endif
