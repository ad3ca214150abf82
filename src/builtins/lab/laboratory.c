#include "builtins/lab/laboratory.h"

#include "base/memory.h"

void laboratory_clear_fit(Laboratory *lab)
{
    if (lab->fit)
        fit_clear(lab->fit);
    memory_free(lab->fit);
    value_release(lab->fitted);
    lab->fit = NULL;
    lab->fitted = NULL;
}

void laboratory_clear(Laboratory *lab)
{
    laboratory_clear_fit(lab);
    cycles_clear(&lab->cycles[CYCLES_WAVEFORM]);
    cycles_clear(&lab->cycles[CYCLES_PAPER]);
    recording_clear(&lab->recording);
}

static void clear_state(void *state)
{
    laboratory_clear(state);
}

Laboratory *laboratory(Interp *in)
{
    static const StateKind kind = {sizeof(Laboratory), clear_state};
    return interp_state(in, &kind);
}

Status laboratory_recording(const Recording **out, Interp *in)
{
    *out = &laboratory(in)->recording;
    return (*out)->files ? OK : fail("there is no recording yet: load \"file\" first");
}

Status laboratory_cycles(const Cycles **out, Interp *in, Oscillator *oscillator, CycleMethod method)
{
    const Recording *recording;
    Cycles *cycles = &laboratory(in)->cycles[method];
    *out = cycles;
    TRY(laboratory_recording(&recording, in));
    const Status status = cycles->count ? OK : recording_cycles(cycles, recording, method);
    if (status)
        cycles_clear(cycles);
    return status ? status : oscillator_assign_energies(oscillator, cycles);
}

Status laboratory_oscillator(Oscillator *out, Interp *in)
{
    Potential *v = interp_potential_declared(in) ? potential_retain(interp_potential(in))
                                                 : potential_pendulum();
    const Status status = oscillator_init(out, v);
    potential_release(v);
    return status;
}

void show_remarks(Interp *in, const Remarks *remarks)
{
    for (size_t i = 0; i < remarks->count; i++)
        (remarks->kinds[i] == REMARK_NOTE ? interp_note : interp_warn)(in, "%s", remarks->texts[i]);
    if (remarks->left_out)
        interp_warn(in, "leaving out %zu more warning%s", remarks->left_out,
                    plural(remarks->left_out));
}

Status show_lines(Call *call, Text *lines)
{
    text_truncate(lines, lines->length - 1);
    const Status status = call->show ? interp_show_text(call->in, text_string(lines)) : OK;
    text_clear(lines);
    return status;
}

Status option_number(Call *call, const char *name, double least, double most, double *out)
{
    Argument *option = call_option(call, name);
    TRY(arg_double(call, option, name, out));
    if (option && !(*out >= least && *out <= most))
        return arg_fail(call, option, "%s must be from %g to %g", name, least, most);
    return OK;
}

Status option_positive(Call *call, const char *name, double *out)
{
    Argument *option = call_option(call, name);
    TRY(arg_double(call, option, name, out));
    if (option && !(*out > 0))
        return arg_fail(call, option, "%s must be positive", name);
    return option_number(call, name, 1e-12, 1e12, out);
}

Status option_seed(Call *call, unsigned long *out)
{
    long seed = 1;
    TRY(arg_long(call, call_option(call, "seed"), "the seed", 0, 2147483647, &seed));
    *out = (unsigned long)seed;
    return OK;
}

Status option_angle_unit(Call *call, Unit *out)
{
    const char *name = NULL;
    Argument *option = call_option(call, "unit");
    TRY(arg_text(call, option, "the unit", &name));
    if (!name)
        return OK;
    *out = unit_read(span_of(name));
    if (*out < UNIT_RADIAN || *out > UNIT_TURN)
        return arg_fail(
            call, option,
            "the unit is \"rad\", \"deg\" or \"turn\"; raw counts need counts_per_turn");
    return OK;
}

Status option_cycle_method(Call *call, const char *name, CycleMethod *out)
{
    static const char *const methods[] = {"waveform", "paper", NULL};
    int method = (int)*out;
    TRY(arg_choice(call, call_option(call, name), "the method for cycles", methods, &method));
    *out = (CycleMethod)method;
    return OK;
}
