/* Forms: homogeneous polynomials in z and w, with complex coefficients over a ring.
 *
 * The terms z^a w^b with the same combination k = a - b make a block: z^k, with w for a negative
 * power, times a dense polynomial in the actions. A symmetry of H then shows as blocks that are
 * missing, and one under the reversal of time as missing real or imaginary parts. A frequency
 * belongs to a whole block, and a real function is known from half of its blocks. */
#ifndef PEND_MODES_FORM_H
#define PEND_MODES_FORM_H

#include "modes/resonance.h"
#include "modes/ring.h"

typedef struct {
    Combination c;
    uint64_t key;   /* a hash that is linear in the combination */
    int actions;    /* the degree of the polynomial */
    void *parts[2]; /* real and imaginary; NULL for 0 */
} Block;

/* Start from {0}. */
typedef struct {
    long degree;
    Block *blocks;
    size_t count, capacity;
    uint32_t *slots; /* a hash table of indices, from 1 */
    size_t slot_count;
} Form;

/* A monomial in all actions but the last, whose exponent follows from the degree. They go by rising
 * degree, so each polynomial has the first few. */
typedef struct {
    uint32_t parent; /* without one factor: */
    int mode;
    int total;
    int16_t exponents[LIMIT_MODES];
    uint32_t up[LIMIT_MODES], down[LIMIT_MODES]; /* times, and over, each action */
} Monomial;

/* What the forms of one problem share. */
typedef struct {
    Ring *ring;
    const Modes *modes;
    const Resonances *resonances;
    int n;
    long degree;
    Monomial *monomials;
    size_t *lengths; /* of a polynomial in the actions, by its degree */
    Move *identity;
    void *one;
    void *mirrors; /* (scale/2)^-k, for each mode and each k from -degree to degree */
} Space;

Status space_init(Space *space, Ring *ring, const Modes *modes, const Resonances *resonances,
                  long degree);
void space_clear(Space *space);

void *items_new(const Space *space, size_t count);
void items_free(const Space *space, void *items, size_t count);
static inline void *item_at(const Space *space, const void *items, size_t i)
{
    return (char *)items + i * space->ring->item_size;
}

void form_clear(const Space *space, Form *form);
/* One for each degree of the space, from 0. */
Form *forms_new(const Space *space);
void forms_free(const Space *space, Form *forms);
/* NULL where there is none. */
Block *form_find(const Form *form, const Combination *c, uint64_t key);
/* Adds it, as 0, where there is none; other pointers to blocks then no longer hold. */
Block *form_block(Form *form, const Combination *c, uint64_t key);
/* Drops the blocks that are 0. */
void form_compact(Form *form);
/* Room for the sums of a block, and a part from such sums, which are left 0. */
void *sums_new(const Space *space, size_t count);
void *sums_close(const Space *space, void *sums, size_t count);
void sums_free(void *sums);
/* part + sign factor other, which takes the place of `part`. NULL is 0 throughout. */
void *part_add(const Space *space, void *part, const void *other, size_t count, const void *factor,
               int sign);

/* The exponents of [z..., w...] in a term of a block. */
void block_exponents(int *out, const Space *space, const Block *block, size_t index);
/* Sets the coefficient of such a monomial, which was 0. */
void form_set(const Space *space, Form *form, const int *exponents, const Complex *value);
/* form += factor other, for the blocks within reach. */
void form_add(const Space *space, Form *form, const Form *other, const void *factor, long reach);

/* form_product.c. Which blocks of a result are wanted: those that resonances_reach lets through.
 * Where it is a real function, half of them are mirror images. */
typedef struct {
    long reach;
    bool real;
} Wanted;

enum { REACH_ALL = 1 << 20 };

typedef struct {
    const Form *left, *right;
} Pair;

/* The sum of the products, which share a degree; and {f, g}. `out` is 0, and is no operand. */
void form_products(const Space *space, Form *out, const Pair *pairs, size_t count, Wanted wanted);
void form_bracket(const Space *space, Form *out, const Form *f, const Form *g, Wanted wanted);

/* form_substitute.c. A linear form for each variable, from the rows of a matrix as in
 * modes/linear.h.
 */
typedef struct {
    Form forms[2 * LIMIT_MODES];
    void *two;
} Change;

void change_init(Change *out, const Space *space, const Complex *matrix);
void change_clear(Change *change, const Space *space);
/* These put them for the variables; `out` is 0. The first is for a polynomial in q_i and p_i. The
 * second is for a real function, gives only the real parts rightly, and is safe in any thread. */
Status form_from_poly(const Space *space, Form *out, const Poly *p, long degree,
                      const Change *change, Wanted wanted);
void form_substitute(const Space *space, Form *out, const Form *form, const Change *change);

#endif
