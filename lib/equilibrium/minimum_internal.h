/* What the parts of equilibrium/minimum.h share. Here V is a formula without eta. */
#ifndef PEND_EQUILIBRIUM_MINIMUM_INTERNAL_H
#define PEND_EQUILIBRIUM_MINIMUM_INTERNAL_H

#include "analysis/enclosure.h"
#include "equilibrium/minimum.h"
#include "oscillator/point.h"

/* minimum_terrain.c: V as numbers. */

typedef struct {
    Formula *derivatives[3]; /* V, V' and V'' */
    long bits;               /* of its longest coefficient, and of that one's size */
    mpfr_prec_t precision;   /* of the search */
} Terrain;

void terrain_clear(Terrain *terrain);
/* The mean of the roots of a polynomial in q. False where it has none, or that is no polynomial. */
bool mean_root(Poly *out, const Poly *p);
/* Where V' changes sign, given that it is negative at the low end and positive at the high. */
Status terrain_descend(Real *out, const Terrain *terrain, const Interval *bracket);

/* minimum_survey.c: the search. */

/* A local minimum. */
typedef struct {
    Interval *bracket, *tight; /* V' is negative at the low end of each, and positive at the high */
    Interval *value;
    Real place;
    bool smooth; /* V is analytic at the middle of that ball */
    bool simple; /* and V'' > 0 all over it */
} Dip;

typedef struct {
    const Real *near; /* to seek the nearest and not the lowest; or NULL */
    const Real *home; /* the 0 of the user, which decides ties */
    bool brief;       /* to spend little work, and none on the other minima */
} Goal;

/* Start from {0}. */
typedef struct {
    Dip *dips; /* the best first */
    size_t count, capacity;
    bool complete;    /* there are no more */
    bool proved_best; /* none of the rest is better */
    bool tired;       /* it ran out of work while one might be */
    bool endless;     /* one might be beyond the far end of the search */
    bool periodic, tilted;
    bool real;         /* V was seen to have a value somewhere */
    bool rises, falls; /* V' was seen to have that sign */
} Survey;

Status survey_run(Survey *out, const Terrain *terrain, Goal goal);
void survey_clear(Survey *survey);
void dip_clear(Dip *dip);
/* Whether two minima cannot be told apart in depth. */
bool dips_are_tied(const Dip *a, const Dip *b);

/* The search of a formula, whole. Start from {0}, and clear it even after a failure. */
typedef struct {
    Poly centre; /* a number, from which the other two measure q */
    Terrain terrain;
    Survey survey;
} Map;

Status map_make(Map *map, Formula *v, const Poly *near, bool brief);
void map_clear(Map *map);
/* The formula's own q at a place of the survey. `out` is not x. */
void map_locate(Real *out, const Map *map, const Real *x);
/* Enough to tell the best minimum from the others, and from the centre. */
long map_digits(const Map *map);

/* minimum_symbols.c: a formula with symbols. */

Status minimum_with_symbols(Poly *out, Finding *finding, Formula *v, const Poly *near);

/* Values for the symbols: the one with this index stands for primes[index]/SAMPLE_SCALE. So the
 * factors of a number show the monomial that it came from. */
enum { SAMPLE_SCALE = 1024, SAMPLE_MOST_SYMBOLS = 24 };
typedef struct {
    Variable symbols[SAMPLE_MOST_SYMBOLS];
    long primes[SAMPLE_MOST_SYMBOLS];
    size_t count;
} Sample;

/* Release the result even after a failure. */
Status sample_apply(Formula **out, const Sample *sample, Formula *f);
/* Puts the symbols back into an exact number. */
void sample_lift(Poly *number, const Sample *sample);

/* minimum_place.c: the place of the best minimum as a polynomial. */

/* The centre plus a constant with a lineage. */
Status place_as_constant(Poly *out, const Map *map);
/* Tries exact forms of that, and says whether one is proved to be a minimum of `v`. The map is that
 * of `v` at the sample, which may be empty. */
bool place_exactly(Poly *out, Formula *v, const Sample *sample, const Map *map);

/* minimum_refusal.c: failures that name the cause, and a remedy that has been tried where it can
 * be. */

Status refuse_no_minimum(const Survey *survey, Formula *v);
Status refuse_many_wells(Formula *v);
/* For a best minimum whose place more digits would not narrow. */
Status refuse_vague_place(const Map *map);
/* For a point that is of a kind other than a minimum or unknown. */
Status refuse_given_place(Formula *v, const Poly *at, PointKind kind);
/* Explains a failure to expand V about a minimum that was found. OK stays OK. */
Status refuse_found_place(Status status, Formula *v, const Poly *place);

#endif
