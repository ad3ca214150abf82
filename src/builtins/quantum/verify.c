/* The quantum part of `verify`: in full what the script has computed, and a few orders of the rest.
 */
#include "algebra/constant.h"
#include "base/extremes.h"
#include "builtins/quantum/memo.h"
#include "builtins/verify/checks.h"
#include "quantum/levels.h"
#include "quantum/perturbation.h"
#include "quantum/state.h"
#include "quantum/vibration.h"
#include "verify/modes_level.h"

enum {
    NUMERIC_ORDER = 8,  /* of series that nobody asked for */
    SYMBOLIC_ORDER = 3, /* the same, where the potential holds symbols */
    SAMPLE_STATES = 3,
};

typedef struct {
    Interp *in;
    Potential *v;
    Text *lines;
    ModPoint point;
    long cheap_order;
} Checker;

static Status choose_cheap_order(Checker *c)
{
    if (potential_hamiltonian(c->v)) {
        c->cheap_order = verify_cheap_order(c->in);
        return OK;
    }
    c->cheap_order = smaller(interp_order(c->in), NUMERIC_ORDER);
    Perturbation h = {0};
    TRY(perturbation_from_potential(&h, c->v, c->cheap_order));
    for (long at = 0; !h.scalable && at < h.count; at++)
        if (!poly_is_number(&h.couplings[at].w) && c->cheap_order > SYMBOLIC_ORDER)
            c->cheap_order = SYMBOLIC_ORDER;
    perturbation_clear(&h);
    return OK;
}

static const char *exactness(bool decimal)
{
    return decimal ? "to all digits" : "exactly";
}

/* Of a check that takes the coefficients as they are. */
static const char *own_exactness(const Checker *c)
{
    return exactness(potential_precision(c->v) != 0);
}

/* `through` is the last power that was compared. */
static void report_agreement(Checker *c, const char *name, const LevelClaim *claim, long through,
                             Rigour rigour)
{
    const char *x = variable_name(claim->series->variable);
    text_printf(c->lines, "%s agrees with the %s through %s^%ld, ", name,
                claim->observable ? "Hellmann-Feynman theorem" : "Bender-Wu recursion", x, through);
    rigour_write(c->lines, rigour, &c->point);
    if (rigour != RIGOUR_RESIDUES && !claim->level)
        text_add(c->lines, ", at a random n");
    text_add(c->lines, through < claim->series->order - 1
                           ? "; its later terms would take long, and are not checked\n"
                           : "\n");
}

static Status verify_series(Checker *c, const char *name, const LevelClaim *claim)
{
    const long level = claim->level ? *claim->level : EVERY_LEVEL;
    Rigour rigour = RIGOUR_RESIDUES;
    long through = claim->series->order - 1;
    if (claim->observable ? mean_is_general(c->v, claim->observable)
                          : !!potential_hamiltonian(c->v))
        TRY(status_prefix(check_any_level(&rigour, &through, claim, &c->point), "%s ", name));
    else if (claim->observable)
        TRY(status_prefix(
            check_mean(&rigour, c->v, claim->series, claim->observable, level, &c->point), "%s ",
            name));
    else
        TRY(check_level(&rigour, c->v, claim->series, level, &c->point));
    report_agreement(c, name, claim, through, rigour);
    return OK;
}

static Status verify_level(Checker *c, const Series *series, const long *level)
{
    const int modes = potential_modes(c->v);
    Text name = {0};
    text_add(&name, !level ? "energy" : modes ? "level([" : "level(");
    for (int i = 0; level && i < modes_degrees(modes); i++)
        text_printf(&name, "%s%ld", i ? ", " : "", level[i]);
    text_add(&name, !level ? "" : modes ? "])" : ")");
    Status status = verify_series(c, text_string(&name), &(LevelClaim){c->v, series, level, NULL});
    text_clear(&name);
    return status;
}

static Status verify_average(Checker *c, const Memo *memo)
{
    const LevelClaim claim = {c->v, &memo->series->series,
                              *memo->level == EVERY_LEVEL ? NULL : memo->level,
                              &memo->observable->series};
    return verify_series(c, memo->name->text, &claim);
}

static Status verify_state(Checker *c, const Series *state, long level, long order)
{
    Value *energy = value_new(VALUE_SERIES);
    TRY(level_series(&energy->series, c->v, level, order));
    return check_state(c->v, state, &energy->series, level);
}

static void report_residual(Checker *c, const Series *state)
{
    text_printf(c->lines, " no Schroedinger residual through %s^%ld, %s\n",
                state->variable == VAR_ETA ? "eta" : "ell", state->order - 1, own_exactness(c));
}

static Status verify_sample_states(Checker *c)
{
    Value *state = value_new(VALUE_SERIES);
    for (long level = 0; level < SAMPLE_STATES; level++) {
        TRY(state_series(&state->series, c->v, level, c->cheap_order));
        TRY(verify_state(c, &state->series, level, c->cheap_order));
    }
    text_printf(c->lines, "wavefunction(0) to wavefunction(%d) leave", SAMPLE_STATES - 1);
    report_residual(c, &state->series);
    return OK;
}

static Status verify_memos(Checker *c)
{
    size_t count;
    const Memo *memos = memo_list(&count, c->in);
    for (size_t i = 0; i < count; i++) {
        const Series *series = &memos[i].series->series;
        if (memos[i].kind == MEMO_LEVEL) {
            TRY(verify_level(c, series, memos[i].level));
        } else if (memos[i].kind == MEMO_AVERAGE) {
            TRY(verify_average(c, &memos[i]));
        } else if (memos[i].kind == MEMO_WAVEFUNCTION) {
            TRY(verify_state(c, series, *memos[i].level, interp_order(c->in)));
            text_printf(c->lines, "wavefunction(%ld) leaves", *memos[i].level);
            report_residual(c, series);
        }
    }
    return OK;
}

static Status verify_energy(Checker *c, const Series *energy, const Series *maslov)
{
    TRY(verify_level(c, energy, NULL));
    TRY(check_classical_limit(c->v, energy, maslov));
    text_printf(c->lines, "energy has the classical limit revert(area) through eta^%ld, %s\n",
                energy->order - 1, own_exactness(c));
    if (maslov)
        text_printf(c->lines, "maslov leads back to energy through eta^%ld, %s, at n = %ld\n",
                    maslov->order - 1, own_exactness(c), energy->order);
    return OK;
}

static Status verify_quantities(Checker *c)
{
    Value *energy = NULL, *maslov = NULL;
    if (interp_has_quantity(c->in, "maslov"))
        TRY(interp_quantity(c->in, "maslov", &maslov));
    if (maslov || interp_has_quantity(c->in, "energy")) {
        TRY(interp_quantity(c->in, "energy", &energy));
    } else {
        energy = value_new(VALUE_SERIES);
        maslov = value_new(VALUE_SERIES);
        TRY(energy_series(&energy->series, c->v, c->cheap_order));
        TRY(maslov_series(&maslov->series, c->v, &energy->series));
    }
    return verify_energy(c, &energy->series, maslov ? &maslov->series : NULL);
}

/* Where `energy` is refused and the script has no level, the lowest is the sample. */
static Status verify_vibration(Checker *c)
{
    static const long lowest[LIMIT_MODES];
    Value *energy = value_new(VALUE_SERIES);
    Combination small;
    Status status = interp_has_quantity(c->in, "energy")
                        ? interp_quantity(c->in, "energy", &energy)
                        : vibration_series(&energy->series, &small, c->v, NULL, c->cheap_order);
    if (!status) {
        TRY(verify_level(c, &energy->series, NULL));
        TRY(check_vibration_limit(c->v, &energy->series));
        text_printf(c->lines, "energy has the classical limit normal_form through hbar^%ld, %s\n",
                    energy->series.order - 1, exactness(value_has_constant(energy)));
        return OK;
    }
    if (status->kind == FAILURE_ERROR) {
        size_t count = 0;
        status_free(status);
        memo_list(&count, c->in);
        if (count)
            return OK;
        status = vibration_series(&energy->series, &small, c->v, lowest, c->cheap_order);
    }
    if (!status || status->kind != FAILURE_ERROR)
        return status ? status : verify_level(c, &energy->series, lowest);
    text_printf(c->lines, "no level is checked, since %s\n", status->message);
    status_free(status);
    return OK;
}

Status quantum_verify(Interp *in, Text *lines)
{
    const Sample sample = verify_sample(in);
    Checker c = {in, interp_potential(in), lines, sample_point(&sample), 0};
    const bool quiet = potential_modes(c.v) && !retry_has_assumed();
    TRY(choose_cheap_order(&c));
    TRY(potential_modes(c.v) ? verify_vibration(&c) : verify_quantities(&c));
    if (!potential_hamiltonian(c.v))
        TRY(verify_sample_states(&c));
    TRY(verify_memos(&c));
    if (quiet)
        retry_forget_assumptions();
    return OK;
}
