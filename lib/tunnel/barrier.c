#include "tunnel/barrier.h"

#include "base/budget.h"
#include "equilibrium/minimum.h"
#include "formula/formula_builder.h"
#include "motion/well.h"
#include "number/ball.h"
#include "oscillator/hamiltonian.h"
#include "tunnel/forms.h"
#include "tunnel/identity.h"
#include "tunnel/walk.h"

#include <math.h>

void barriers_clear(Barriers *barriers)
{
    for (int i = 0; barriers->sides && i < 2; i++) {
        Side *side = barriers->sides + i;
        for (int j = 0; j < ETA_POWERS; j++)
            formula_release(side->parts[j]);
        formula_release(side->slope);
        formula_release(side->bend);
        formula_release(side->curvature);
        mpfr_clears(side->near, side->far, (mpfr_ptr)NULL);
    }
    memory_free(barriers->sides);
    formula_release(barriers->list->action);
    *barriers = (Barriers){0};
}

static Status side_prepare(Side *side, Potential *v, int direction)
{
    Builder b = {0};
    Formula *bottom = NULL;
    b.status = minimum_value(&bottom, v);
    Formula *place = times(&b, integer(&b, direction), variable(&b, VAR_Q));
    Formula *part = combine(&b, FORMULA_SUB, potential_formula(v), hold(&b, bottom));
    for (int j = 0; j < ETA_POWERS && !b.status && (!j || (part = potential_eta_formula(v, j)));
         j++)
        b.status = formula_substitute(side->parts + j, part, VAR_Q, place);
    TRY(builder_finish(&place, &b, NULL));
    TRY(formula_diff(&side->slope, side->parts[0], VAR_Q));
    TRY(formula_diff(&side->bend, side->slope, VAR_Q));
    return minimum_curvature(&side->curvature, v);
}

/* How many of V, W and U are the same at x and at shift + sign x, before one that is not. */
static int parts_alike(const Side *side, const Real *shift, int sign, const Real *span)
{
    int j = 0;
    while (j < ETA_POWERS &&
           (!side->parts[j] || identity_holds(side->parts[j], side->parts[j], shift, sign, span)))
        j++;
    return j;
}

#define USE_EIGENVALUE "eigenvalue(k, eta) gives the levels, with all that tunnelling does to them"

/* Places are in the potential's own q. */
static Status refuse_sighting(const Sighting *seen, double minimum, int direction)
{
    const double place = minimum + direction * seen->distance;
    if (seen->reach == REACH_LOWER)
        return fail(
            "this well has an unequal neighbour: beyond its barrier V falls below the "
            "minimum, but it rises again or ends, near q = %.3g. So its levels neither pair up "
            "nor simply decay; " USE_EIGENVALUE,
            place);
    if (seen->reach == REACH_LOST)
        return fail("tunnelling finds no end of a barrier: near q = %.3g, it cannot tell whether V "
                    "comes back to the depth of the minimum. It needs another well with a "
                    "curvature, or a place where V falls through that depth",
                    place);
    if (seen->reach != REACH_NOTHING && seen->kink != 0)
        return fail("V is not smooth on its barrier, near q = %.3g, so tunnelling has no series; "
                    "for levels that are bound, see eigenvalue",
                    minimum + direction * seen->kink);
    return OK;
}

/* The place of another minimum that no wall hides, measured from this one; or 0. */
static double find_other_well(const Side *right, const Sighting *seen)
{
    Potential *again = NULL;
    Finding finding = {0};
    double place = 0;
    if (status_succeeded(minimum_declare(&again, &finding, right->parts[0], NULL, &(Poly){0})) &&
        finding.has_other && !finding.other_is_lower)
        status_free(well_constant(&place, &finding.other));
    finding_clear(&finding);
    potential_release(again);
    return fabs(place) < seen[place < 0].distance ? place : 0;
}

static Status refuse_no_barrier(const Side *right, const Sighting *seen, double minimum)
{
    const double other = find_other_well(right, seen);
    TRY(budget_check());
    if (other != 0)
        return fail("this well has an unequal neighbour: the one at q = %.3g is higher, so no "
                    "barrier leads to levels that pair with its own; " USE_EIGENVALUE,
                    minimum + other);
    return fail("this well has no barrier to tunnel through: within 1e300 on either side, V does "
                "not come back to "
                "the depth of its minimum, as it does at an equal well or at a way out. level(k) "
                "and eigenvalue(k, eta) give its levels");
}

static Status add_neighbour(Barriers *out, const Side *side, const Real *end, double place)
{
    const int repeated = parts_alike(side, end, 1, end);
    const int mirrored = parts_alike(side, end, -1, end);
    if (repeated < ETA_POWERS && mirrored < ETA_POWERS)
        return fail("this well has an unequal neighbour: the one at q = %.3g is as deep, but %s "
                    "neither a mirror image nor the next of a periodic row; " USE_EIGENVALUE,
                    place, repeated || mirrored ? "with the terms in eta it is" : "is");
    const Side *other = out->sides + (side == out->sides);
    out->list[out->count++] = (Barrier){
        .kind = repeated == ETA_POWERS ? TUNNEL_BAND : TUNNEL_SPLITTING,
        .side = side,
        .back = mirrored == ETA_POWERS ? side : other,
    };
    return OK;
}

/* Sets *whole where this barrier stands for that on the other side too. */
static Status add_barrier(bool *whole, Barriers *out, const Side *side, double minimum)
{
    Real *end = balls_new(1, identity_precision());
    const int direction = side == out->sides ? 1 : -1;
    Status status = side_end(end, side);
    if (!status && side->meets_well) {
        status = add_neighbour(out, side, end, minimum + direction * ball_to_double(end));
        *whole = !status && out->list[out->count - 1].kind == TUNNEL_BAND;
    } else if (!status) {
        *whole = parts_alike(side, NULL, -1, end) == ETA_POWERS;
        out->list[out->count++] = (Barrier){.kind = TUNNEL_DECAY, .side = side, .twice = *whole};
    }
    balls_free(end, 1);
    return status;
}

static Status check_numeric(Potential *v)
{
    if (!potential_formula(v))
        return fail(
            "tunnelling needs V as a formula, or a pendulum: coefficients alone do not show "
            "a barrier. Declare one such as `potential q^2*(1 - q)^2/2`");
    bool symbolic = !status_succeeded(well_check_numeric(v));
    for (int j = 1; j < ETA_POWERS && potential_eta_formula(v, j); j++)
        symbolic = symbolic || formula_has_symbol_besides(potential_eta_formula(v, j), VAR_Q);
    return symbolic
               ? fail("with symbols, which it takes to be positive, tunnelling serves only for "
                      "a cubic, a cosine, or an even quartic with a barrier: give them values")
               : OK;
}

Status barriers_survey(Barriers *out, Potential *v)
{
    double minimum = 0;
    TRY(check_numeric(v));
    TRY(well_constant(&minimum, potential_minimum(v)));
    out->sides = memory_new(2, sizeof *out->sides);
    for (int i = 0; i < 2; i++)
        mpfr_inits2(MPFR_PREC_MIN, out->sides[i].near, out->sides[i].far, (mpfr_ptr)NULL);
    Sighting seen[2];
    for (int i = 0; i < 2; i++) {
        TRY(side_prepare(out->sides + i, v, i ? -1 : 1));
        TRY(side_walk(seen + i, out->sides + i));
        TRY(refuse_sighting(seen + i, minimum, i ? -1 : 1));
    }
    bool whole = false;
    for (int i = 0; i < 2 && !whole; i++)
        if (seen[i].reach != REACH_NOTHING)
            TRY(add_barrier(&whole, out, out->sides + i, minimum));
    TRY(budget_check());
    return out->count ? OK : refuse_no_barrier(out->sides, seen, minimum);
}

Status barriers_find(Barriers *out, Potential *v)
{
    if (potential_modes(v) || potential_hamiltonian(v))
        return fail("tunnelling is for p^2/(2*m) + V(q), with one degree of freedom, and this "
                    "system is not of that form");
    TRY(potential_check_series(v));
    TRY(form_recognise(out->list, v));
    out->count = out->list->form != FORM_OTHER;
    return out->count ? OK : barriers_survey(out, v);
}
