/* A perturbed oscillator of any number of modes, as an operator on the monomials z^n.
 *
 * Each mode has a raising operator z, and a lowering one w = d/dz. With lambda^2 for Planck's
 * constant, H/lambda^2 is the sum of omega z w over the modes, and of terms c lambda^j z^a w^b, all
 * in Weyl's ordering. A term's order j > 0 has the parity of its degree. A coefficient is real, or
 * is real times a unit whose square is negative. */
#ifndef PEND_QUANTUM_LADDER_H
#define PEND_QUANTUM_LADDER_H

#include "algebra/poly.h"

/* What a term does to a state. */
typedef struct {
    long order;
    bool slope;     /* whether it belongs to an observable, and not to H */
    bool imaginary; /* whether it holds the unit */
    int32_t shift[LIMIT_MODES];
} Effect;

/* In each mode, a - b is the shift, and min(a, b) counts the pairs. The term takes z^n to its
 * coefficient times the product of the modes' U(a, b) times z^(n + a - b), where
 *     U(a, 0) = 1,    U(0, b) = n (n - 1) ... (n - b + 1),
 *     U(a + 1, b + 1) = (2n + a - b + 1) U(a, b) + a b U(a - 1, b - 1). */
typedef struct {
    Effect effect;
    int32_t pairs[LIMIT_MODES];
    Poly coefficient; /* c/2^pairs */
} LadderTerm;

/* The terms that have one effect. */
typedef struct {
    const Effect *effect;
    size_t first, count;
    long length; /* the sum of the sizes of the shifts */
    long degree; /* the greatest a + b in a mode, in its terms and in all before them */
} Jump;

/* Start from {0}, set the first three, add the terms, and finish. */
typedef struct {
    int modes;
    Poly frequencies[LIMIT_MODES];
    Poly square; /* of the unit */
    LadderTerm *terms;
    size_t term_count, capacity;
    Jump *jumps; /* by rising order */
    size_t jump_count;
    bool has_slope;
} Ladder;

/* Adds the terms of a polynomial in z_i and w_i, written as q_i and p_i. It sets their shifts. */
void ladder_add(Ladder *h, const Poly *symbol, Effect effect);
void ladder_finish(Ladder *h);
void ladder_clear(Ladder *h);

bool ladder_is_rational(const Ladder *h);
/* Where its numbers suit balls (quantum/stock.h), the bits that they have; else 0. */
long ladder_decimal_bits(const Ladder *h);
/* The sum of omega_i shift_i. */
void ladder_gap(Poly *out, const Ladder *h, const int32_t *shift);

/* Where a term finds its U(a, b) of a mode, in tables of `side` rows for each mode. */
static inline size_t ladder_place(const LadderTerm *term, int mode, long side)
{
    const long shift = term->effect.shift[mode], pairs = term->pairs[mode];
    return (size_t)((mode * side + pairs) * side + pairs + (shift > 0 ? shift * side : -shift));
}

/* The side that serves every term. */
static inline long ladder_side(const Ladder *h)
{
    return h->jump_count ? h->jumps[h->jump_count - 1].degree + 1 : 1;
}

static inline long shift_length(const int32_t *shift, int modes)
{
    long length = 0;
    for (int i = 0; i < modes; i++)
        length += shift[i] < 0 ? -shift[i] : shift[i];
    return length;
}

#endif
