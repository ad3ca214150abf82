/* verify and residual. */
#include "builtins/verify/checks.h"

#include "base/extremes.h"
#include "base/limits.h"
#include "builtins/library.h"
#include "builtins/verify/bfiles.h"
#include "oscillator/hamiltonian.h"
#include "verify/audit.h"
#include "verify/energy.h"

#include <string.h>

enum { DEFAULT_PRIMES = 2 };

static uint64_t *seed_of(Interp *in)
{
    static const StateKind kind = {sizeof(uint64_t), NULL};
    return interp_state(in, &kind);
}

Sample verify_sample(Interp *in)
{
    return sample_draw(&(uint64_t){*seed_of(in)});
}

long verify_cheap_order(Interp *in)
{
    static const long numeric[] = {8, 4, 2, 1}, symbolic[] = {3, 1, 1, 1}; /* by the modes */
    const Potential *v = interp_potential(in);
    const long *orders = formula_has_parameter(potential_hamiltonian(v)) ? symbolic : numeric;
    return smaller(interp_order(in), orders[smaller(modes_degrees(potential_modes(v)), 4) - 1]);
}

static Status run_residual(Call *call)
{
    Argument *arg = call_argument(call, 0);
    Value *curve = NULL;
    TRY(arg_value(call, arg, &curve));
    call->result = value_new(VALUE_SERIES);
    call->result->traits.decimal = curve->traits.decimal;
    call->result->traits.fourier = curve->traits.fourier;
    if (curve->kind != VALUE_SERIES) {
        Formula *formula = value_as_formula(curve);
        if (!formula)
            return arg_fail(call, arg, "the curve must be a series or a formula, not %s",
                            value_kind_name(curve));
        const bool in_b = formula_depends_on(formula, VAR_B);
        curve = value_new(VALUE_SERIES);
        Status status = formula_expand(&curve->series, formula, in_b ? VAR_B : VAR_ALPHA,
                                       (in_b ? 2 : 1) * interp_order(call->in) + 1);
        formula_release(formula);
        TRY(arg_blame(call, arg, status));
    }
    Potential *v = interp_potential(call->in);
    return arg_blame(call, arg, energy_residual(&call->result->series, v, &curve->series));
}

static Status refuse_options(Call *call, const char *const *names, const char *reason)
{
    for (; *names; names++)
        if (call_option(call, *names))
            return arg_fail(call, call_option(call, *names), "the option %s is only for %s", *names,
                            reason);
    return OK;
}

static Status verify_files(Text *report, Call *call)
{
    TRY(refuse_options(call, (const char *const[]){"exact", "primes", "seed", NULL}, "expansions"));
    for (size_t i = 0; i < call->count; i++)
        TRY(verify_file(report, call, call_argument(call, i)));
    return OK;
}

static bool is_named(Call *call, const Builtin *builtin)
{
    for (size_t i = 0; i < call->count; i++)
        if (arg_builtin(call, call_argument(call, i)) == builtin)
            return true;
    return false;
}

static bool is_claim(const Builtin *builtin)
{
    for (Claim claim = 0; claim < CLAIM_COUNT; claim++)
        if (strcmp(builtin->name, claim_name(claim)) == 0)
            return true;
    return false;
}

/* The topic whose own checks cover a quantity, or NULL. */
static const Topic *checking_topic(const Interp *in, const Builtin *quantity)
{
    for (const Topic *const *topic = interp_topics(in); *topic; topic++)
        for (const Builtin *builtin = (*topic)->builtins; builtin->name; builtin++)
            if (builtin == quantity && (*topic)->verify && !is_claim(quantity))
                return *topic;
    return NULL;
}

static Status check_names(Call *call)
{
    for (size_t i = 0; i < call->count; i++) {
        Argument *arg = call_argument(call, i);
        const Builtin *builtin = arg_builtin(call, arg);
        if (!builtin)
            return arg_fail(call, arg, "verify takes quantities or b-files, not both at once");
        if (!is_claim(builtin) && !checking_topic(call->in, builtin))
            return arg_fail(call, arg, "verify has no check for %s", builtin->name);
    }
    return OK;
}

static Status read_audit_options(Audit *audit, Call *call)
{
    long primes = DEFAULT_PRIMES, seed = (long)sample_fresh_seed();
    audit->exact_order = -1;
    TRY(arg_long(call, call_option(call, "exact"), "the order of the exact check", 0, LIMIT_ORDER,
                 &audit->exact_order));
    TRY(arg_long(call, call_option(call, "primes"), "the number of primes", 1, MOST_PRIMES,
                 &primes));
    TRY(arg_long(call, call_option(call, "seed"), "the seed", 0, INT64_MAX, &seed));
    audit->lottery = (Lottery){.seed = (uint64_t)seed, .count = (size_t)primes};
    *seed_of(call->in) = (uint64_t)seed;
    return OK;
}

/* Where a script has seen a quantity, that very series is checked. */
static Status verify_claims(Text *report, Call *call)
{
    Interp *in = call->in;
    Audit audit = {.in_full = call->count > 0};
    audit.claims = (Claims){.v = interp_potential(in), .order = interp_order(in)};
    TRY(read_audit_options(&audit, call));
    if (!call->count && potential_modes(audit.claims.v))
        return OK;
    bool any = false;
    for (Claim claim = 0; claim < CLAIM_COUNT; claim++) {
        const char *name = claim_name(claim);
        audit.claims.wanted[claim] = !call->count || is_named(call, interp_builtin(in, name));
        any |= audit.claims.wanted[claim];
        Value *known = NULL;
        if (interp_has_quantity(in, name))
            TRY(interp_quantity(in, name, &known));
        audit.claims.given[claim] = known && known->kind == VALUE_SERIES ? &known->series : NULL;
    }
    return any ? audit_run(report, &audit) : OK;
}

static Status verify_expansions(Text *report, Call *call)
{
    TRY(refuse_options(call, (const char *const[]){"sequence", "offset", "terms", NULL},
                       "a b-file"));
    TRY(check_names(call));
    TRY(verify_claims(report, call));
    for (const Topic *const *topic = interp_topics(call->in); *topic; topic++) {
        bool wanted = !call->count && (*topic)->verify;
        for (size_t i = 0; i < call->count; i++)
            wanted |= checking_topic(call->in, arg_builtin(call, call_argument(call, i))) == *topic;
        if (wanted)
            TRY((*topic)->verify(call->in, report));
    }
    if (!report->length)
        return fail("there is nothing to check yet: compute it first, at this order");
    return OK;
}

static Status run_verify(Call *call)
{
    const bool of_files = call->count && !arg_builtin(call, call_argument(call, 0));
    Text report = {0};
    Status status = of_files ? verify_files(&report, call) : verify_expansions(&report, call);
    if (!status && call->show && report.length) {
        text_truncate(&report, report.length - (report.bytes[report.length - 1] == '\n'));
        status = interp_show_text(call->in, text_string(&report));
    }
    text_clear(&report);
    return status;
}

static const Builtin builtins[] = {
    {
        .name = "verify",
        .kind = BUILTIN_VERB,
        .run = run_verify,
        .most = ANY_COUNT,
        .options = "exact primes seed sequence offset terms",
        .lazy = true,
        .usage = "verify psi, f, exact = 12, primes = 2, seed = 1\n"
                 "verify \"b273506.txt\", sequence = A273506, offset = 1, terms = 100",
        .help =
            "Checks the current expansions, or a b-file, and fails at the first wrong power or "
            "index. Expansions are substituted in the equations of motion: exactly through the "
            "order `exact`, and beyond it modulo random primes. Without names it checks every "
            "quantity, the costly ones to a modest order; naming one takes it further. "
            "A b-file is compared term by term with `sequence`: an A-number, a series, a list or a "
            "table. Without that, it is the entry in the file's name, or in a comment such as # "
            "A002894. "
            "`offset` is the index of the sequence's first term, and `terms` how many of the "
            "file's to compare.",
        .example = "potential pendulum\norder 40\nverify psi, f",
    },
    {
        .name = "bfile",
        .kind = BUILTIN_FUNCTION,
        .run = run_bfile,
        .least = 1,
        .most = 1,
        .usage = "bfile(\"b002894.txt\")",
        .help = "The terms of an OEIS b-file, as a list. It reads the files that verify reads. "
                "Item 1 is the first term, whatever its index.",
        .example = "emit A002894, format = \"bfile\", to = "
                   "\"b002894.txt\"\nrecurrence(bfile(\"b002894.txt\"), offset = 0)",
    },
    {
        .name = "residual",
        .kind = BUILTIN_FUNCTION,
        .run = run_residual,
        .least = 1,
        .most = 1,
        .usage = "residual(x)",
        .help = "The relative error of the energy, H/alpha - 1, on the curve whose radius is b*x. "
                "It is 0 for psi. The curve is a series in alpha or b, or a formula, which is "
                "expanded to the current order.",
        .example = "potential pendulum\nresidual(1 + alpha*cos(phi)^2/8 + O(alpha^2))",
    },
    {0},
};

const Topic checks_topic = {
    .name = "checks", .title = "Checking expansions and b-files", .builtins = builtins};
