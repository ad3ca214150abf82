/* What a formula V in q does at one point, by its exact expansions to either side. A coefficient
 * with symbols is taken to be positive, unless it is certainly not. */
#ifndef PEND_OSCILLATOR_POINT_H
#define PEND_OSCILLATOR_POINT_H

#include "formula/formula.h"

typedef enum {
    POINT_MINIMUM,
    POINT_SLOPE,
    POINT_MAXIMUM,
    POINT_SHOULDER, /* level, but falling on one side */
    POINT_POLE,     /* from here on, V has no expansion to both sides */
    POINT_EDGE,     /* of the domain */
    POINT_OUTSIDE,
    POINT_UNKNOWN, /* there is no expansion, or it is 0 as far as it was taken */
} PointKind;

PointKind point_classify(Formula *v, const Poly *at);
/* Whether it is a minimum, with no number taken for 0 on trust. */
bool point_is_proved(Formula *v, const Poly *at);
/* V there, or its limit, as a new reference. */
Status point_value(Formula **out, Formula *v, const Poly *at);
/* Whether V is a + b q^2/2 and less at 0; then `out` is b. */
bool point_curvature(Poly *out, Formula *v);

/* Whether V rises on both sides of q = 0: by its expansions, where a symbol is taken to make it so,
 * or where it has none, by the signs of its slope just beside. */
bool point_is_minimum_at_zero(Formula *v);

#endif
