/* The quantities psi, dt, phidot and t, for built-ins that stream them. */
#ifndef PEND_BUILTINS_OSCILLATOR_CURVES_H
#define PEND_BUILTINS_OSCILLATOR_CURVES_H

#include "curve/curve.h"
#include "lang/builtin.h"

/* Whether it is one of the four, and which. Accepts NULL. */
bool builtin_is_curve(const Builtin *builtin, CurveKind *kind);

#endif
