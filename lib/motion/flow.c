#include "motion/flow.h"

#include "algebra/constant.h"
#include "base/extremes.h"
#include "equilibrium/minimum.h"
#include "formula/formula_builder.h"
#include "motion/orbit.h"
#include "number/ball.h"
#include "oscillator/hamiltonian.h"

#include <float.h>
#include <math.h>

enum { CONSTANT_BITS = 128 };

Status frame_read(PhaseFrame *out, Potential *v)
{
    Poly c = {0}, shear = {0};
    Status status = potential_frame(&c, &shear, v);
    if (!status)
        status = well_constant(&out->c, &c);
    if (!status)
        status = well_constant(&out->shear, &shear);
    poly_clear(&c);
    poly_clear(&shear);
    TRY(status);
    TRY(well_constant(&out->k, potential_curvature(v)));
    if (isnormal(out->k) && isnormal(out->c))
        return OK;
    return fail_as(FAILURE_LIMIT, "the curvature or the mass of this system is beyond the range of "
                                  "double precision: change its units");
}

static Status general_energy(Flow *flow, Potential *v)
{
    Formula *value = NULL;
    TRY(hamiltonian_value(&value, v));
    Real *x = balls_new(1, CONSTANT_BITS);
    if (status_succeeded(formula_evaluate(x, value, VAR_Q, NULL)))
        flow->floor_bits = well_floor_bits(x);
    balls_free(x, 1);
    Status status =
        formula_combine(flow->formulas, potential_is_maximum(v) ? FORMULA_ADD : FORMULA_SUB,
                        potential_hamiltonian(v), value);
    formula_release(value);
    /* In a polynomial they have cancelled exactly. */
    if (!status && flow->formulas[0]->kind == FORMULA_POLY)
        flow->floor_bits = 0;
    return status;
}

/* p^2/2m + V - V(0) */
static Status plain_energy(Formula **out, Potential *v)
{
    Builder b = {0};
    Formula *well = NULL, *bottom = NULL;
    TRY(orbit_closed_form(&well, v));
    if (!well)
        return fail(
            "this needs the potential as a formula, and a rule gives only its power series");
    b.status = minimum_value(&bottom, v);
    Formula *mass = potential_mass(v) ? leaf(&b, potential_mass(v)) : integer(&b, 1);
    Formula *kinetic = over(&b, square(&b, variable(&b, VAR_P)), times(&b, integer(&b, 2), mass));
    Formula *height = combine(&b, FORMULA_SUB, hold(&b, well), hold(&b, bottom));
    return builder_finish(out, &b, combine(&b, FORMULA_ADD, height, kinetic));
}

/* Balls a little off the equilibrium, where the gradient may have only a limit, show what cancels.
 */
static Status measure_noise(Flow *flow)
{
    Registers r = {0};
    Status status = registers_prepare(&r, &flow->gradient, LDBL_MANT_DIG);
    for (int i = 0; i < flow->count; i++)
        ball_set_double(r.balls + i, 1e-150 * (i + 1));
    const bool measured = !status && status_succeeded(registers_run(&r));
    for (int i = 0; measured && i < flow->count; i++)
        flow->noise[(i + flow->degrees) % flow->count] =
            fminl(1e-12L, mpfr_get_ld(registers_output(&r, (size_t)i)->radius, MPFR_RNDU));
    registers_clear(&r);
    return status;
}

static Status find_centre(Flow *flow, const Potential *v)
{
    Real *x = balls_new(1, CONSTANT_BITS);
    Status status = OK;
    for (int i = 0; !status && i < flow->count; i++) {
        status = poly_evaluate(x, potential_equilibrium(v, i), VAR_Q, NULL);
        flow->centre[i] = mpfr_get_ld(x->mid, MPFR_RNDN);
    }
    balls_free(x, 1);
    return status;
}

Status flow_prepare(Flow *out, Potential *v)
{
    TRY(well_check_numeric(v));
    flow_clear(out);
    out->degrees = modes_degrees(potential_modes(v));
    out->count = 2 * out->degrees;
    out->direction = potential_is_maximum(v) ? -1 : 1;
    TRY(find_centre(out, v));
    TRY(potential_hamiltonian(v) ? general_energy(out, v) : plain_energy(out->formulas, v));
    for (int i = 0; i < out->count; i++) {
        out->variables[i] = modes_coordinate(potential_modes(v), i);
        TRY(formula_diff(out->formulas + 1 + i, out->formulas[0], out->variables[i]));
    }
    const size_t count = (size_t)out->count;
    TRY(circuit_compile(&out->energy, out->formulas, 1, out->variables, count));
    TRY(circuit_compile(&out->gradient, out->formulas + 1, count, out->variables, count));
    return measure_noise(out);
}

void flow_clear(Flow *flow)
{
    for (int i = 0; i <= flow->count; i++)
        formula_release(flow->formulas[i]);
    circuit_clear(&flow->energy);
    circuit_clear(&flow->gradient);
    *flow = (Flow){0};
}

Float flow_energy(const Flow *flow, const Float *point)
{
    Float energy = 0;
    circuit_floats(&energy, &flow->energy, point);
    return energy;
}

void flow_velocity(Float *out, const Flow *flow, const Float *point)
{
    Float gradient[MOST_COORDINATES];
    circuit_floats(gradient, &flow->gradient, point);
    for (int i = 0; i < flow->degrees; i++) {
        out[i] = flow->direction * gradient[flow->degrees + i];
        out[flow->degrees + i] = -flow->direction * gradient[i];
    }
}

/* The energy along the line P = 0 as a function of q, or along q = 0 as one of p. `slope` is a
 * fraction at or next to dp/dq on the first. */
static Status well_on_line(Well *out, mpq_ptr slope, const Flow *flow, Potential *v, bool upright)
{
    PhaseFrame frame = {0};
    TRY(frame_read(&frame, v));
    Poly p = {0}, shear = {0};
    Real *x = balls_new(1, CONSTANT_BITS);
    Formula *line = formula_retain(flow->formulas[0]);
    Status status = potential_frame(&p, &shear, v);
    if (!status)
        status = upright ? formula_replace(&line, VAR_Q, &(Poly){0})
                         : poly_evaluate(x, &shear, VAR_Q, NULL);
    mpfr_get_q(slope, x->mid);
    mpq_neg(slope, poly_rational(&shear) ? poly_rational(&shear) : slope);
    poly_set_power(&p, VAR_Q, 1);
    if (!upright)
        poly_scale(&p, &p, slope);
    if (!status)
        status = formula_replace(&line, VAR_P, &p);
    if (!status)
        status = well_from_function(out, line);
    out->floor_bits = larger(out->floor_bits, flow->floor_bits);
    out->curvature = upright ? frame.c : frame.k;
    out->minimum = (double)flow->centre[upright];
    formula_release(line);
    balls_free(x, 1);
    poly_clear(&p);
    poly_clear(&shear);
    return status;
}

Status flow_cross_ray(Real *point, bool *found, const Flow *flow, Potential *v, int quarter,
                      mpq_srcptr energy)
{
    const bool upright = quarter % 2;
    Well well = {0};
    Swing swing = {0};
    Real *level = balls_new(1, real_precision(point));
    mpq_t slope;
    mpq_init(slope);
    Status status = well_on_line(&well, slope, flow, v, upright);
    if (!status)
        status = swing_find(&swing, &well, energy, quarter < 2 ? 1 : -1);
    *found = !status && swing.end == SWING_TURNS;
    real_set_rational(level, energy);
    if (*found)
        status = swing_turning_point(point + upright, &swing, &well, level);
    real_set_si(point + !upright, 0);
    if (!upright) {
        real_set_rational(level, slope);
        real_mul(point + 1, point, level);
    }
    mpq_clear(slope);
    balls_free(level, 1);
    swing_clear(&swing);
    well_clear(&well);
    return status;
}
