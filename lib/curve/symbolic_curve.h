/* The rows of a curve whose potential holds symbols. */
#ifndef PEND_CURVE_SYMBOLIC_CURVE_H
#define PEND_CURVE_SYMBOLIC_CURVE_H

#include "curve/weights.h"

typedef struct SymbolicCurve SymbolicCurve;

typedef struct {
    /* Refuses a table that cannot fit in memory. `close` runs even after a failure. */
    Status (*open)(SymbolicCurve *curve, const char *job);
    /* Optional. Runs for n = 1, 2, ..., one call at a time, before that row is asked for. */
    void (*claim)(SymbolicCurve *curve, long n);
    /* Appends to `out` the sum of weights[m] T(n, m) cos(phi)^(degree + 2m), in any thread. */
    void (*row)(Poly *out, const SymbolicCurve *curve, long n, mpq_srcptr weights, long degree);
    void (*close)(SymbolicCurve *curve);
} SymbolicMethod;

/* The products are the plain method. The partition formula takes any G too; it keeps no table of
 * polynomials, and is faster where most of G is numbers. The last needs symbolic_is_scaled. */
extern const SymbolicMethod symbolic_partitions, symbolic_products, symbolic_scaled;

/* Whether each g[j] is a number times w u^j, for two monomials w and u. */
bool symbolic_is_scaled(const Shape *shape);
const SymbolicMethod *symbolic_choose(const Shape *shape);

struct SymbolicCurve {
    const Shape *shape; /* borrowed */
    CurveKind kind;
    const SymbolicMethod *method;
    void *state; /* the method's */
    size_t slots;
};

/* `kept` says whether the caller will hold every row. Close the curve even after a failure. */
Status symbolic_curve_open(SymbolicCurve *curve, const Shape *shape, CurveKind kind,
                           const SymbolicMethod *method, bool kept, const char *job);
void symbolic_curve_close(SymbolicCurve *curve);
void symbolic_curve_claim(SymbolicCurve *curve, long n);
/* The coefficient of power n, in dt where the curve is time. */
void symbolic_curve_row(Poly *out, const SymbolicCurve *curve, long n);

/* Estimates, in bytes, of the largest row and of all the rows. */
typedef struct {
    double row, all;
} SymbolicSize;

SymbolicSize symbolic_size(const Shape *shape, CurveKind kind);

#endif
