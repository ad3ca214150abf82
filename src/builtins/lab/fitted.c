/* A fit as a record of the language. */
#include "builtins/lab/laboratory.h"
#include "period/period.h"

#include <math.h>
#include <stdio.h>

enum { ERROR_DIGITS = 6 };

static Value *list_doubles(const double *values, size_t count, int digits)
{
    Value *list = value_new(VALUE_LIST);
    for (size_t k = 1; k <= count; k++)
        list_add(list, value_double(values[k], digits));
    return list;
}

static Status implied_epsilon(double *epsilon, const Fit *fit)
{
    if (!fit->degree)
        return OK;
    Series period = {0};
    Poly found[DEGREE_MOST] = {{0}};
    mpq_t coefficient;
    mpq_init(coefficient);
    series_prepare(&period, VAR_ALPHA, 0, (long)fit->degree + 1);
    for (size_t k = 0; k <= fit->degree; k++) {
        mpq_set_d(coefficient, k ? fit->c[k] : 1);
        poly_set_rational(&period.coefficients[k], coefficient);
    }
    series_normalize(&period);
    Status status = period_invert(found, &period);
    for (size_t k = 1; k <= fit->degree; k++) {
        if (!status)
            status = well_constant(&epsilon[k], &found[k - 1]);
        poly_clear(&found[k - 1]);
    }
    mpq_clear(coefficient);
    series_clear(&period);
    return status;
}

/* The fields `name` and `name_error`. */
static void add_measured(Value *record, const char *name, Measured measured)
{
    char error[32];
    snprintf(error, sizeof error, "%s_error", name);
    record_add(record, name, value_double(measured.value, MEASURED_DIGITS));
    record_add(record, error, value_double(measured.error, ERROR_DIGITS));
}

static Value *list_models(const Fit *fit)
{
    Value *list = value_new(VALUE_LIST);
    for (const LawFit *law = fit->laws; law < fit->laws + fit->law_count; law++) {
        Value *record = value_new(VALUE_RECORD);
        record_add(record, "name", value_text(law->law.name));
        add_measured(record, "T0", (Measured){law->T0, law->T0_error});
        record_add(record, "chi2", value_double(law->chi2, ERROR_DIGITS));
        record_add(record, "scatter", value_double(law->scatter, ERROR_DIGITS));
        list_add(list, record);
    }
    return list;
}

static void add_decay(Value *record, const Fit *fit)
{
    const Decay *decay = &fit->decay;
    add_measured(record, "tau", fit->tau);
    add_measured(record, "Q", fit->quality);
    record_add(record, "exponential", value_boolean(decay->exponential));
    for (size_t k = 0; k < FRICTION_KINDS; k++)
        if (decay->parts[k].known)
            add_measured(record, friction_name(k), decay->parts[k].size);
}

static Value *lengths_record(const Fit *fit)
{
    Value *record = value_new(VALUE_RECORD);
    add_measured(record, "g", fit->gravity);
    if (fit->exponent.error > 0)
        add_measured(record, "exponent", fit->exponent);
    if (fit->offset.error > 0)
        add_measured(record, "offset", fit->offset);
    record_add(record, "points", value_long((long)fit->used.count));
    record_add(record, "scatter", value_double(fit->scatter, ERROR_DIGITS));
    return record;
}

static bool is_finite(const Fit *fit, const double *epsilon)
{
    double sum = fit->T0 + fit->T0_error + fit->chi2 + fit->scatter + fit->gravity.value +
                 fit->gravity.error + fit->quality.value + fit->quality.error;
    for (size_t k = 1; k <= fit->degree; k++)
        sum += fit->c[k] + fit->c_error[k] + fit->c_spread[k] + (epsilon ? epsilon[k] : 0);
    for (const LawFit *law = fit->laws; law < fit->laws + fit->law_count; law++)
        sum += law->T0 + law->T0_error + law->chi2 + law->scatter;
    return isfinite(sum);
}

Status fitted_record(Value **out, double *epsilon, const Fit *fit, bool by_model)
{
    if (is_finite(fit, NULL))
        TRY(implied_epsilon(epsilon, fit));
    if (!is_finite(fit, epsilon))
        return fail("the fit has no finite result; check the units of the recording");
    if (fit->lengths) {
        *out = lengths_record(fit);
        return OK;
    }
    const LawFit stages = {.chi2 = fit->chi2, .scatter = fit->scatter};
    const LawFit *chief = fit->staged && !by_model ? &stages : &fit->laws[0];
    Value *record = *out = value_new(VALUE_RECORD);
    add_measured(record, "T0", fit->period);
    record_add(record, "c", list_doubles(fit->c, fit->degree, MEASURED_DIGITS));
    record_add(record, "c_error", list_doubles(fit->c_error, fit->degree, ERROR_DIGITS));
    if (fit->staged)
        record_add(record, "c_spread", list_doubles(fit->c_spread, fit->degree, ERROR_DIGITS));
    record_add(record, "epsilon", list_doubles(epsilon, fit->degree, MEASURED_DIGITS));
    record_add(record, "chi2", value_double(chief->chi2, ERROR_DIGITS));
    record_add(record, "points",
               value_long((long)(fit->staged ? fit->bin_count : fit->used.count)));
    record_add(record, "scatter", value_double(chief->scatter, ERROR_DIGITS));
    if (fit->law_count > 1)
        record_add(record, "models", list_models(fit));
    if (fit->decay.measured)
        add_decay(record, fit);
    if (fit->gravity.value > 0)
        add_measured(record, "g", fit->gravity);
    return OK;
}
