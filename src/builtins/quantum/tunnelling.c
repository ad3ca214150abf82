#include "builtins/quantum/tunnelling.h"

#include "builtins/library.h"
#include "builtins/motion/estimate.h"
#include "builtins/quantum/eigenvalue.h"
#include "builtins/quantum/memo.h"
#include "number/ball.h"
#include "tunnel/amount.h"
#include "value/inexact.h"
#include "verify/tunnel.h"

static const char *const kinds[] = {
    [TUNNEL_SPLITTING] = "splitting", [TUNNEL_BAND] = "band", [TUNNEL_DECAY] = "decay"};

/* A decimal is a bare ball, so that the retry narrows it by running the call again. */
static Status add_part(Value *record, const char *name, Formula *part, const Barrier *barrier)
{
    const bool bare = barrier->form == FORM_OTHER && formula_is_number(part);
    Value *value = bare ? value_new(VALUE_REAL) : value_copy(value_formula(part));
    value->traits.roots = true;
    record_add(record, name, value);
    return bare ? formula_evaluate(&value->real.ball, part, VAR_Q, NULL) : OK;
}

static Value *power_of_eta(long level)
{
    Poly power = {0}, n = {0};
    poly_set_si(&power, level == EVERY_LEVEL ? 1 : 1 - 2 * level, 2);
    if (level == EVERY_LEVEL)
        poly_set_power(&n, VAR_N, 1);
    poly_sub(&power, &power, &n);
    Value *value = value_poly(&power);
    poly_clear(&power);
    poly_clear(&n);
    return value;
}

static Status fill_record(Value *record, Tunnelling *t, const Barrier *barrier, long level)
{
    record_add(record, "kind", value_text(kinds[barrier->kind]));
    TRY(add_part(record, "action", t->action, barrier));
    record_add(record, "power", power_of_eta(level));
    TRY(add_part(record, "prefactor", t->prefactor, barrier));
    Value *series = value_new(VALUE_SERIES);
    series_swap(&series->series, &t->series);
    series->traits.decimal = series->traits.irrational = value_has_constant(series);
    series->traits.roots = true;
    record_add(record, "series", series);
    return OK;
}

Status tunnelling_record(Value *record, Interp *in, long level)
{
    Barriers barriers = {0};
    Tunnelling t = {0};
    Status status = barriers_ranked(&barriers, interp_potential(in));
    if (!status)
        status = tunnelling_through(&t, barriers.list, level, interp_order(in));
    if (!status)
        status = fill_record(record, &t, barriers.list, level);
    tunnelling_clear(&t);
    barriers_clear(&barriers);
    return status;
}

static void clear_amounts(void *state)
{
    amounts_clear(state);
}

static const StateKind amounts_kind = {sizeof(Amounts), clear_amounts};

static Status compute_amount(Real *out, mpq_srcptr eta, void *in)
{
    return amounts_at(out, interp_state(in, &amounts_kind), interp_order(in), eta);
}

static Status run_amount(Call *call, long level)
{
    Value *eta = NULL;
    call->result = value_new(VALUE_REAL);
    call->result->traits.estimate = true;
    Real *amount = &call->result->real.ball;
    Amounts *amounts = interp_state(call->in, &amounts_kind);
    TRY(amounts_prepare(amounts, interp_potential(call->in), level));
    TRY(read_eta(&eta, call, amounts->v));
    TRY(values_propagate(amount, compute_amount, call->in, &eta, 1));
    const char *remedy = amounts->barriers.list->kind != TUNNEL_DECAY ? "eigenvalue needs no series"
                         : potential_degree(amounts->v) > 0           ? "resonance needs no series"
                                                            : "it serves at a smaller eta";
    if (!real_sign(amount))
        return fail("at this eta, level %ld is too near the top of the barrier, or above it, for "
                    "the series to give a digit; %s",
                    level, remedy);
    if (estimate_lacks_digits(amount)) {
        interp_warn(call->in, "no digit of this amount is certain: its error %s; %s",
                    estimate_error_words(amount->radius, true).text, remedy);
        estimate_show_two_digits(amount);
    }
    return OK;
}

static Status run_tunnelling(Call *call)
{
    Argument *arg = call_argument(call, 0);
    long level = 0;
    TRY(quantum_read_level(&level, call, arg, LIMIT_TUNNEL_LEVEL));
    if (call->count == 1 && !call->option_count)
        return memo_series(&call->result, call->in, MEMO_TUNNELLING, (long[LIMIT_MODES]){level});
    if (level == EVERY_LEVEL)
        return arg_fail(call, arg, "for the amount as a number, the level must be a whole number");
    return run_amount(call, level);
}

static void report_check(Text *lines, const TunnelCheck *check)
{
    if (check->skipped) {
        text_printf(lines, " was not checked: %s\n", check->skipped);
        return;
    }
    if (check->power)
        text_printf(lines, " agrees with %s at eta^%ld", check->route, check->power);
    else
        text_printf(lines, " agrees with %s at eta = %.3g", check->route, check->eta);
    text_printf(lines, " to %ld digits, which tests its terms through eta^%ld\n", check->digits,
                check->through);
}

/* A series for every level is checked at two. */
static Status verify_record(Text *lines, Interp *in, const Value *record, long level)
{
    const bool every = level == EVERY_LEVEL;
    Value *series = value_new(VALUE_SERIES);
    for (long k = every ? 0 : level; k <= (every ? 1 : level); k++) {
        TunnelCheck check = {0};
        TRY(energy_at_level(&series->series, &record_field(record, "series")->series, k));
        TRY(check_tunnelling(&check, interp_potential(in), &series->series, k));
        text_printf(lines, every ? "tunnelling(n) at n = %ld" : "tunnelling(%ld)", k);
        report_check(lines, &check);
    }
    return OK;
}

static Status verify_tunnelling(Interp *in, Text *lines)
{
    size_t count = 0;
    const Memo *memos = memo_list(&count, in);
    for (size_t i = 0; i < count; i++)
        if (memos[i].kind == MEMO_TUNNELLING)
            TRY(verify_record(lines, in, memos[i].series, *memos[i].level));
    return OK;
}

static const Builtin builtins[] = {
    {.name = "tunnelling",
     .kind = BUILTIN_FUNCTION,
     .run = run_tunnelling,
     .least = 1,
     .most = 2,
     .options = "hbar mass",
     .usage = "tunnelling(k), tunnelling(k, eta, hbar = 1, mass = 1)",
     .help = "The leading exponentially small effect on level k, as a record. It is prefactor * "
             "eta^power * exp(-action/eta) * series, through eta^N. Its kind is \"splitting\" for "
             "the gap in a pair of mirrored wells, \"band\" for the width of a band, and \"decay\" "
             "for the width of a level that leaks. With the symbol n for k it holds for every "
             "level. It is exact for a cubic, an even quartic or a cosine, and else has decimals. "
             "Given eta, or hbar and mass as for eigenvalue, it is that amount as a number, with "
             "the digits that its error estimate "
             "leaves.",
     .example = "potential q^2*(1 - q)^2/2\ntunnelling(0)\ntunnelling(0, 0.01)"},
    {0},
};

const Topic tunnelling_topic = {
    .name = "tunnelling", .title = "Tunnelling", .builtins = builtins, .verify = verify_tunnelling};
