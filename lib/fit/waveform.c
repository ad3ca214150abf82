/* Times every other crossing by fitting one whole period of a damped waveform around it. A period
 * is the distance between two such knots. So a distortion of the waveform, which shifts both alike,
 * drops out; and successive periods share an error, which the fit makes use of. */
#include "fit/cycles.h"

#include "base/budget.h"
#include "base/memory.h"

#include <math.h>

/* With p the phase from the crossing: 1, sin p, cos p, sin 3p, cos 2p and sin 5p. */
enum { OFFSET, SINE, COSINE, THIRD, SECOND, FIFTH, TERMS };

enum { PASSES_MOST = 10, FEW_KNOTS = 12, SMOOTHING_REACH = 3 };

typedef struct {
    double time, amplitude, level;
    double lag; /* of the mean phase in its window behind the phase at its middle */
    Doubt doubt;
    bool sound;
} Knot;

typedef struct {
    double terms[TERMS];
    double angle; /* less the drift */
} Equation;

typedef struct {
    const Trial *trial;
    const Stretch *stretch;
    Knot *knots;
    size_t count;
    Equation *equations;
    size_t capacity;
} Wave;

/* What the neighbours say about the motion at a knot, with u the time from it in periods:
 * phase = 2 pi (u - chirp u^2/2), envelope = exp(-decay u), level = drift u. */
typedef struct {
    double time, period, chirp, decay, drift;
} Local;

/* The first and second derivative at a knot, by the index of the knots. Inside they come from its
 * neighbours; at an end, from as many as four knots. */
static void differentiate(double *derivatives, const double *values, size_t count, size_t at)
{
    if (at > 0 && at + 1 < count) {
        derivatives[0] = (values[2] - values[0]) / 2;
        derivatives[1] = values[2] - 2 * values[1] + values[0];
        return;
    }
    const double first = values[1] - values[0];
    const double second = count > 2 ? values[2] - values[1] - first : 0;
    const double third = count > 3 ? values[3] - 2 * values[2] + values[1] - second : 0;
    derivatives[0] = (at ? -1 : 1) * (first - second / 2 + third / 3);
    derivatives[1] = second - third;
}

/* The knots at the ends are left out: their windows are off centre, so that their levels depend on
 * the drift that was assumed, and would feed it back. */
static double drift_at(const Wave *wave, size_t at)
{
    if (wave->count < 5)
        return 0;
    const Knot *knot = &wave->knots[at < 2 ? 2 : at + 3 > wave->count ? wave->count - 3 : at];
    return (knot[1].level - knot[-1].level) / 2;
}

static Local local_at(const Wave *wave, size_t at)
{
    double times[4] = {0}, amplitudes[4] = {0}, time[2], amplitude[2];
    const bool last = at + 1 == wave->count;
    for (size_t k = 0; k < 4; k++) {
        const size_t i = last ? at - k : at + k - (at > 0);
        if (i < wave->count) {
            times[k] = wave->knots[i].time;
            amplitudes[k] = wave->knots[i].amplitude;
        }
    }
    differentiate(time, times, wave->count, at);
    differentiate(amplitude, amplitudes, wave->count, at);
    const Knot *knot = &wave->knots[at];
    const double decay = -amplitude[0] / knot->amplitude;
    return (Local){knot->time, time[0], time[1] / time[0], decay, drift_at(wave, at)};
}

static size_t first_sample_from(const Trial *trial, double time)
{
    size_t low = 0, high = trial->length;
    while (low < high) {
        const size_t middle = low + (high - low) / 2;
        if (trial->time[middle] < time)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static void set_equation(Equation *equation, const Local *local, double time, double angle)
{
    double *terms = equation->terms;
    const double u = (time - local->time) / local->period;
    const double phase = 2 * M_PI * u * (1 - local->chirp * u / 2);
    const double envelope = 1 - local->decay * u * (1 - local->decay * u / 2);
    const double s = sin(phase), s2 = s * s, square = envelope * envelope;
    equation->angle = angle - local->drift * u;
    terms[OFFSET] = 1;
    terms[SINE] = envelope * s;
    terms[COSINE] = envelope * cos(phase);
    terms[SECOND] = square * (1 - 2 * s2);
    terms[THIRD] = square * terms[SINE] * (3 - 4 * s2);
    terms[FIFTH] = square * square * terms[SINE] * (5 - s2 * (20 - 16 * s2));
}

/* Inverts the leading part of a positive definite matrix in place, by Gauss and Jordan's sweep. The
 * terms are nearly orthogonal, so the normal equations do here, without the QR of regression.c. */
static bool invert(double matrix[TERMS][TERMS], size_t size, double least_pivot)
{
    for (size_t k = 0; k < size; k++) {
        const double pivot = matrix[k][k];
        if (!(pivot > least_pivot))
            return false;
        matrix[k][k] = 1;
        for (size_t j = 0; j < size; j++)
            matrix[k][j] /= pivot;
        for (size_t i = 0; i < size; i++) {
            const double factor = i == k ? 0 : matrix[i][k];
            matrix[i][k] = i == k ? matrix[i][k] : 0;
            for (size_t j = 0; j < size; j++)
                matrix[i][j] -= factor * matrix[k][j];
        }
    }
    return true;
}

static double dot(const double *a, const double *b)
{
    double sum = 0;
    for (size_t k = 0; k < TERMS; k++)
        sum += a[k] * b[k];
    return sum;
}

typedef struct {
    Equation *equations;
    size_t count, size;           /* of samples, and of terms in use */
    double inverse[TERMS][TERMS]; /* of the normal equations */
    double weights[TERMS];
} Window;

static bool solve_window(Window *window)
{
    double normal[TERMS][TERMS] = {{0}}, moments[TERMS] = {0};
    for (size_t i = 0; i < window->count; i++) {
        const double *terms = window->equations[i].terms;
        for (size_t k = 0; k < TERMS; k++) {
            moments[k] += terms[k] * window->equations[i].angle;
            for (size_t j = 0; j < TERMS; j++)
                normal[k][j] += terms[k] * terms[j];
        }
    }
    const size_t size = window->size;
    if (!invert(normal, size, 0.02 * (double)window->count))
        return false;
    for (size_t k = 0; k < TERMS; k++) {
        for (size_t j = 0; j < TERMS; j++)
            window->inverse[k][j] = k < size && j < size ? normal[k][j] : 0;
        window->weights[k] = dot(window->inverse[k], moments);
    }
    return true;
}

/* Each residual stands for its own sample's noise, which is greater at speed where the clock
 * jitters. Returns the rms residual. */
static double weigh_doubt(Doubt *doubt, const Window *window, double period)
{
    double peak[TERMS], sum = 0;
    for (size_t k = 0; k < TERMS; k++)
        peak[k] = window->inverse[SINE][k] - window->inverse[THIRD][k] + window->inverse[FIFTH][k];
    *doubt = (Doubt){0};
    for (size_t i = 0; i < window->count; i++) {
        const double *terms = window->equations[i].terms;
        const double residual = window->equations[i].angle - dot(window->weights, terms);
        const double on_phase = residual * dot(window->inverse[COSINE], terms);
        const double on_peak = residual * dot(peak, terms);
        doubt->time += on_phase * on_phase;
        doubt->amplitude += on_peak * on_peak;
        sum += residual * residual;
    }
    const double freedom = (double)(window->count - window->size) / (double)window->count;
    const double per_angle = period / (2 * M_PI * window->weights[SINE]);
    doubt->time = doubt->time * per_angle * per_angle / freedom + 1e-16 * period * period;
    doubt->amplitude /= freedom;
    return sqrt(sum / (double)window->count);
}

/* The harmonics past those fitted are taken to fall as a pendulum's do: number 2n + 1 as
 * q^n/(2n + 1), where 3 times the third over the first is about q/(1 - q). */
static double peak_of(const Window *window, double fundamental)
{
    const double third = window->weights[THIRD], ratio = 3 * third / fundamental;
    const double q = fabs(ratio) < 0.5 ? ratio / (1 + fabs(ratio)) : 0;
    const double fifth = window->size > FIFTH ? window->weights[FIFTH] : 0.6 * q * third;
    return fabs(fundamental - third + fifth * (1 - 5 * q * (1.0 / 7 - q / 9)));
}

static Knot fit_knot(Wave *wave, size_t at)
{
    const Local local = local_at(wave, at);
    Knot knot = wave->knots[at];
    knot.sound = false;
    const double start = fmax(
        wave->stretch->from, fmin(local.time - local.period / 2, wave->stretch->to - local.period));
    const size_t from = first_sample_from(wave->trial, start);
    const size_t to = first_sample_from(wave->trial, start + local.period);
    if (to < from + 4 || !(fabs(local.decay) < 2))
        return knot;
    const size_t count = to - from;
    wave->equations = memory_grow(wave->equations, &wave->capacity, count, sizeof(Equation));
    Window window = {.equations = wave->equations, .count = count};
    for (size_t i = 0; i < count; i++)
        set_equation(&window.equations[i], &local, wave->trial->time[from + i],
                     wave->trial->angle[from + i]);
    window.size = count < 7 ? THIRD : count < 12 ? SECOND : count < 16 ? FIFTH : TERMS;
    while (window.size >= THIRD && !solve_window(&window))
        window.size--;
    const double *weights = window.weights;
    if (window.size < THIRD || !(fabs(weights[SINE]) > fabs(weights[COSINE])))
        return knot;
    const double shift = -atan(weights[COSINE] / weights[SINE]) / (2 * M_PI);
    const double fundamental = copysign(hypot(weights[SINE], weights[COSINE]), weights[SINE]);
    const double amplitude = peak_of(&window, fundamental) * (1 - local.decay * shift);
    Doubt doubt;
    if (!(weigh_doubt(&doubt, &window, local.period) < 0.3 * amplitude + wave->trial->swings.noise))
        return knot;
    /* The chirp is poorly known at the ends of a stretch, and the mean phase does not depend on it.
     * The fit weighs the phase with cos^2, for which u^2 has this mean. */
    const double lag = local.period * local.chirp / 2 * (1.0 / 12 + 1 / (8 * M_PI * M_PI));
    return (Knot){local.time + shift * local.period, amplitude, weights[OFFSET], lag, doubt, true};
}

/* Returns whether the knots have settled. */
static bool refine(Wave *wave, Knot *fresh)
{
    bool settled = true;
    for (size_t i = 0; i < wave->count && !budget_stopped(); i++) {
        const Knot old = wave->knots[i], now = fresh[i] = fit_knot(wave, i);
        const double moved = now.time - old.time;
        settled &= !now.sound || moved * moved < now.doubt.time;
    }
    for (size_t i = 0; i < wave->count; i++)
        wave->knots[i] = fresh[i];
    return settled;
}

/* One window's own estimate is noisy, so it counts only where it stands out. */
static Doubt smoothed_doubt(const Wave *wave, size_t at)
{
    Doubt sum = {0};
    double count = 0;
    for (size_t i = at < SMOOTHING_REACH ? 0 : at - SMOOTHING_REACH;
         i <= at + SMOOTHING_REACH && i < wave->count; i++) {
        if (wave->knots[i].sound) {
            sum.time += sqrt(wave->knots[i].doubt.time);
            sum.amplitude += sqrt(wave->knots[i].doubt.amplitude);
            count++;
        }
    }
    const Doubt own = wave->knots[at].doubt;
    return (Doubt){fmax(pow(sum.time / count, 2), own.time / 2),
                   fmax(pow(sum.amplitude / count, 2), own.amplitude / 2)};
}

static Cycle cycle_after(const Wave *wave, size_t at)
{
    const Knot *start = &wave->knots[at], *end = start + 1;
    const double mean = (start->amplitude + end->amplitude) / 2;
    const double loss = (start->amplitude - end->amplitude) / mean;
    /* Both corrections are those of a linear oscillator with viscous friction. The period answers
     * to the mean square of the amplitude over the cycle. */
    return (Cycle){.amplitude = mean * (1 - loss * loss / 24),
                   .period = end->time + end->lag - start->time - start->lag,
                   .friction = loss * loss / (8 * M_PI * M_PI),
                   .time = (start->time + end->time) / 2,
                   .follows = at > 0 && start[-1].sound,
                   .start = {start->time, start->amplitude, smoothed_doubt(wave, at)},
                   .end = {end->time, end->amplitude, smoothed_doubt(wave, at + 1)}};
}

void waveform_cycles(Cycles *out, const Trial *trial, const Stretch *stretch, size_t trial_index)
{
    Wave wave = {.trial = trial, .stretch = stretch, .count = stretch->count / 2 + 1};
    wave.knots = memory_new(2 * wave.count, sizeof(Knot));
    for (size_t i = 0; i < wave.count; i++) {
        const Crossing *crossing = &trial->swings.crossings[stretch->first + 2 * i];
        wave.knots[i] = (Knot){
            .time = crossing->time, .amplitude = crossing->amplitude, .level = crossing->level};
    }
    /* The off-centre windows at the ends of a short stretch settle slowly. */
    for (int pass = 0; pass < PASSES_MOST; pass++)
        if (refine(&wave, wave.knots + wave.count) && pass > 0 && wave.count >= FEW_KNOTS)
            break;
    for (size_t i = 0; i + 1 < wave.count; i++) {
        if (wave.knots[i].sound && wave.knots[i + 1].sound) {
            Cycle cycle = cycle_after(&wave, i);
            cycle.trial = trial_index;
            cycles_add(out, cycle);
        }
    }
    memory_free(wave.knots);
    memory_free(wave.equations);
}
