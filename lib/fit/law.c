#include "fit/law.h"

#include "base/budget.h"
#include "recording/plausible.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

Status interpolant_make(Interpolant *out, double from, double to, Sampler *sample, void *context)
{
    *out = (Interpolant){.from = from, .to = to};
    for (int i = 0; i < INTERPOLANT_NODES; i++) {
        const double angle = M_PI * (i + 0.5) / INTERPOLANT_NODES;
        double value = 0;
        TRY(sample(&value, (from + to) / 2 + (to - from) / 2 * cos(angle), context));
        TRY(budget_check());
        for (int k = 0; k < INTERPOLANT_NODES; k++)
            out->coefficients[k] += (k ? 2 : 1) * value * cos(k * angle) / INTERPOLANT_NODES;
    }
    return OK;
}

/* Clenshaw's recurrence. */
double interpolant_at(const Interpolant *interpolant, double x)
{
    const double u =
        (2 * x - interpolant->from - interpolant->to) / (interpolant->to - interpolant->from);
    if (!(fabs(u) <= 1 + 1e-9))
        return NAN;
    double next = 0, after = 0;
    for (int k = INTERPOLANT_NODES - 1; k > 0; k--) {
        const double now = 2 * u * next - after + interpolant->coefficients[k];
        after = next;
        next = now;
    }
    return u * next - after + interpolant->coefficients[0];
}

double law_at(const Law *law, double alpha)
{
    if (law->kind == LAW_TABULATED)
        return interpolant_at(&law->table, alpha);
    if (!(alpha < law->top))
        return NAN;
    const double m = alpha / law->top;
    return law->kind == LAW_PENDULUM ? pendulum_period(m) : 1 / sqrt(sqrt(1 - m));
}

double law_slope(const Law *law, double alpha)
{
    const double step = 1e-6 * (law->kind == LAW_TABULATED ? law->table.to : law->top);
    const double from = fmax(0, alpha - step);
    return (law_at(law, from + step) - law_at(law, from)) / step;
}

void law_set_name(Law *law, const char *name)
{
    size_t length = strlen(name);
    const bool cut = length >= LAW_NAME_BYTES;
    if (cut)
        for (length = LAW_NAME_BYTES - 4; ((unsigned char)name[length] & 0xC0) == 0x80;)
            length--;
    snprintf(law->name, sizeof law->name, "%.*s%s", (int)length, name, cut ? "..." : "");
}
