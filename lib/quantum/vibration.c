#include "quantum/vibration.h"

#include "algebra/constant.h"
#include "base/budget.h"
#include "base/memory.h"
#include "curve/forecast.h"
#include "modes/sharpen.h"
#include "quantum/ladder_levels.h"
#include "quantum/perturbation.h"
#include "quantum/support.h"

Status vibration_ladder(Ladder *out, const Modes *modes, Potential *v, long order)
{
    const long degree = potential_hamiltonian_degree(v);
    out->modes = modes->count;
    poly_set_si(&out->square, -1, 1);
    for (int i = 0; i < modes->count; i++)
        poly_set(&out->frequencies[i], &modes->frequencies[i]);
    Status status = OK;
    for (long j = degree >= 0 && degree < 2 * order + 2 ? degree - 2 : 2 * order; j > 0 && !status;
         j--) {
        Complex *part = complex_array_new(1);
        status = modes_complex_taylor(part, modes, v, j + 2);
        ladder_add(out, &part->re, (Effect){.order = j});
        ladder_add(out, &part->im, (Effect){.order = j, .imaginary = true});
        complex_array_free(part, 1);
    }
    ladder_finish(out);
    return status ? status : budget_check();
}

typedef struct {
    Series *out;
    Potential *v;
    LadderQuestion question;
} Request;

static Status solve_at(void *context, long precision)
{
    const Request *request = context;
    Modes modes = {0};
    Ladder h = {0};
    LadderQuestion question = request->question;
    question.h = &h;
    question.modes = &modes;
    series_prepare(request->out, VAR_HBAR, 1, question.order + 2);
    Status status = modes_find(&modes, request->v, precision, false);
    if (!status)
        status = vibration_ladder(&h, &modes, request->v, question.order);
    if (!status)
        status = ladder_levels(request->out->coefficients, &question, "levels");
    if (!status && !question.level)
        status = drop_absent_terms(request->out->coefficients, &h, question.order);
    ladder_clear(&h);
    modes_clear(&modes);
    return status;
}

/* What the terms through the order `pilot` take in the whole job. */
static Status ladder_bytes(double *out, long pilot, void *context)
{
    const Request *request = context;
    Modes modes = {0};
    Ladder h = {0};
    Status status = modes_find(&modes, request->v, constant_precision(), false);
    if (!status)
        status = vibration_ladder(&h, &modes, request->v, pilot);
    *out = (double)(h.term_count * (sizeof(LadderTerm) + sizeof(Term))) +
           ladder_link_bytes(&h, request->question.order);
    ladder_clear(&h);
    modes_clear(&modes);
    return status;
}

/* The terms of a formula have no end, and may outgrow memory before any state is counted. */
static Status forecast(Request *request)
{
    enum { LAST_PILOT = 16 };
    const long order = request->question.order;
    char *job = text_format("the levels at order %ld", order);
    Status status = OK;
    for (long pilot = 2; pilot <= LAST_PILOT && !status; pilot *= 2)
        status = forecast_memory(ladder_bytes, request, pilot, order, job);
    memory_free(job);
    if (!status || status->kind != FAILURE_PRECISION)
        return status;
    status_free(status);
    return OK;
}

static Poly *coefficient_at(void *context, size_t i)
{
    const Series *s = ((const Request *)context)->out;
    return i < (size_t)s->length ? &s->coefficients[i] : NULL;
}

Status vibration_series(Series *out, Combination *small, Potential *v, const long *level,
                        long order)
{
    TRY(perturbation_check_order(order));
    Request request = {out, v, {.level = level, .order = order, .small = small}};
    TRY(potential_hamiltonian_degree(v) < 0 ? forecast(&request) : OK);
    *small = (Combination){0};
    Status status = modes_sharpen(&(Attempt){solve_at, coefficient_at, &request}, 2 * order + 2);
    series_normalize(out);
    return status;
}
