/* The normal forms' part of `verify`: what the script has computed, and for a system in q_i and p_i
 * a few orders of the rest. */
#include "builtins/modes/modes.h"

#include "algebra/retry.h"
#include "builtins/verify/checks.h"
#include "modes/display.h"
#include "verify/modes_form.h"

typedef struct {
    Interp *in;
    Text *lines;
    ModPoint point;
    bool invariant, actions[LIMIT_MODES]; /* whether they are checked, without `keep` */
} Checker;

static void write_subject(Text *out, const NormalRequest *request, bool integral)
{
    text_add(out, request->goal == NORMAL_CARTESIAN ? "the cartesian normal_form" : "normal_form");
    text_add(out, request->keep_count ? ", with keep," : "");
    text_add(out, " is H along the generators' flows");
    if (request->goal == NORMAL_INVARIANT)
        text_add(out, ", and invariant commutes with H,");
    else if (integral)
        text_printf(out, ", and action(%d) commutes with H,", request->mode + 1);
}

/* An action that is not conserved was refused, and leaves its K to check. */
static Status verify_form(Checker *c, NormalRequest request, const NormalForm *form)
{
    Combination angle;
    if (request.goal == NORMAL_ACTION && normal_form_has_angle(&angle, form, request.mode))
        request.goal = NORMAL_FORM;
    const FormClaim claim = {interp_potential(c->in), request, form};
    Rigour rigour = RIGOUR_RESIDUES;
    long through = 0;
    TRY(check_normal_form(&rigour, &through, &claim, &c->point));
    write_subject(c->lines, &request, request.goal == NORMAL_ACTION);
    text_printf(c->lines, " through degree %ld, ", through);
    rigour_write(c->lines, rigour, &c->point);
    text_add(c->lines, through < form->degree
                           ? "; the later terms would take long, and are not checked\n"
                           : "\n");
    if (!request.keep_count) {
        c->invariant |= request.goal == NORMAL_INVARIANT;
        c->actions[request.mode] |= request.goal == NORMAL_ACTION;
    }
    return OK;
}

static Status verify_samples(Checker *c)
{
    Potential *v = interp_potential(c->in);
    NormalRequest request = {NORMAL_INVARIANT, 2 * verify_cheap_order(c->in) + 2, .roots = true};
    NormalForm form = {0};
    Combination angle;
    Status status = normal_form_solve(&form, v, &request);
    if (!status && !c->invariant)
        status = verify_form(c, request, &form);
    request.goal = NORMAL_ACTION;
    for (; request.mode < potential_modes(v) && !status; request.mode++) {
        if (c->actions[request.mode] || normal_form_has_angle(&angle, &form, request.mode))
            continue;
        normal_form_clear(&form);
        status = normal_form_solve(&form, v, &request);
        if (!status)
            status = verify_form(c, request, &form);
    }
    normal_form_clear(&form);
    return status;
}

Status modes_verify(Interp *in, Text *lines)
{
    const Sample sample = verify_sample(in);
    Checker c = {in, lines, .point = sample_point(&sample)};
    const bool assumed = retry_has_assumed();
    size_t count = 0;
    const Computed *const *computed = modes_computed(in, &count);
    for (size_t i = 0; i < count; i++)
        TRY(verify_form(&c, computed[i]->request, &computed[i]->form));
    if (potential_modes(interp_potential(in)))
        TRY(verify_samples(&c));
    if (!assumed)
        retry_forget_assumptions();
    return OK;
}
