#include "oscillator/ray.h"

#include "algebra/constant.h"
#include "algebra/divisor.h"
#include "oscillator/hamiltonian.h"
#include "oscillator/potential_internal.h"

Status ray_centre(Formula **f, int modes, const Poly *point)
{
    for (int i = 0; i < 2 * modes_degrees(modes); i++)
        TRY(taylor_move(f, modes_coordinate(modes, i), point + i));
    return OK;
}

Status ray_grade(Formula **f, int modes)
{
    const int degrees = modes_degrees(modes);
    Poly ray = {0};
    Status status = OK;
    for (int i = 0; i < 2 * degrees && !status; i++) {
        poly_set_power(&ray, modes_coordinate(degrees, i), 1);
        poly_shift(&ray, &ray, VAR_Q, 1);
        status = formula_replace(f, modes_coordinate(modes, i), &ray);
    }
    poly_clear(&ray);
    return status;
}

Status ray_ungrade(Poly *part, int modes)
{
    for (Variable x = VAR_Q; poly_next_variable(&x, part) && variable_is_coordinate(x);)
        if (poly_low_degree(part, x) < 0)
            return fail("it divides by a coordinate that is 0 there");
    for (Variable x = VAR_Q_1; poly_has_divisor(part) && x < VAR_PHI; x++)
        if (poly_divides_by(part, x))
            return fail("its limit there depends on the direction");
    for (Term *term = part->terms; !modes && term && term < part->terms + part->length; term++)
        for (size_t j = 0; j < term->count; j++)
            if (variable_is_coordinate(term->powers[j].variable))
                term->powers[j].variable = term->powers[j].variable == VAR_Q_1 ? VAR_Q : VAR_P;
    return OK;
}

Status ray_explain(Status status, const char *what)
{
    if (!status || status->kind > FAILURE_PRECISION)
        return status;
    status_free(status);
    return fail("%s has no Taylor series that pend can find at that point: it may have a pole, a "
                "kink or a branch point there, or a root of a sum of symbols",
                what);
}

Status ray_expand(Series *out, Formula *g, int modes, const Poly *point, long order,
                  bool with_constant)
{
    Formula *graded = formula_retain(g);
    Status status = ray_centre(&graded, modes, point);
    if (!status)
        status = ray_grade(&graded, modes);
    if (!status)
        status = taylor_expand(out, graded, order, with_constant);
    for (long i = 0; !status && i < out->length; i++)
        status = ray_ungrade(out->coefficients + i, modes);
    formula_release(graded);
    return status;
}

static Status check_coordinates(const Potential *v, const Formula *g)
{
    const int modes = potential_modes(v);
    for (Variable x = VAR_Q; x < VAR_PHI; x++) {
        const bool own = modes ? x >= VAR_Q_1 && (x - VAR_Q_1) % LIMIT_MODES < modes : x <= VAR_P;
        if (!own && formula_depends_on(g, x))
            return fail("%s is no coordinate of the declared system", variable_name(x));
    }
    return OK;
}

Status potential_along_ray(Formula **out, const Potential *v, Formula *g)
{
    const Poly plain[] = {v->minimum, {0}};
    *out = formula_retain(g);
    TRY(ray_centre(out, potential_modes(v), v->phase ? v->phase->point : plain));
    return ray_grade(out, potential_modes(v));
}

Status potential_expand(Series *out, Potential *v, Formula *g, long order)
{
    TRY(check_coordinates(v, g));
    const Poly plain[] = {v->minimum, {0}};
    return ray_explain(
        ray_expand(out, g, potential_modes(v), v->phase ? v->phase->point : plain, order, true),
        "this formula");
}

Status hamiltonian_is_level(bool *level, Formula *h, int modes, const Poly *point)
{
    Series s = {0};
    Poly slope = {0};
    Status status = ray_explain(ray_expand(&s, h, modes, point, 2, false), "the Hamiltonian");
    if (!status) {
        poly_cancel(&slope, series_at(&s, 1));
        status = poly_vanishes(level, &slope);
    }
    poly_clear(&slope);
    series_clear(&s);
    return status;
}
