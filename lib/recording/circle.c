/* Angles from x and y, by Taubin's fit of a circle, which stays unbiased on a shallow arc. */
#include "recording/track.h"

#include "base/memory.h"
#include "recording/statistics.h"

#include <math.h>

enum { TRIMMING_ROUNDS = 3, TRIPLES = 60, PROBES = 500 };

/* a (u^2 + v^2 - 1)/2 + b u + c v = 0 with a^2 + b^2 + c^2 = 1, where (u, v) is the point measured
 * from the centroid in units of the rms distance from it. The radius is 1/|a| in these units. */
typedef struct {
    double x, y, scale;
    double a, b, c;
    double scatter; /* rms distance of the points from the circle */
    double a_error;
} Circle;

static void terms_of(double *terms, const Circle *circle, const Sample *sample)
{
    terms[1] = (sample->value[0] - circle->x) / circle->scale;
    terms[2] = (sample->value[1] - circle->y) / circle->scale;
    terms[0] = (terms[1] * terms[1] + terms[2] * terms[2] - 1) / 2;
}

static double distance(const Circle *circle, const Sample *sample)
{
    double terms[3];
    terms_of(terms, circle, sample);
    return fabs(circle->a * terms[0] + circle->b * terms[1] + circle->c * terms[2]);
}

static bool fit_circle(Circle *circle, const Sample *samples, const bool *far, size_t count)
{
    Trend spread = {0};
    for (size_t i = 0; i < count; i++)
        if (!far[i])
            trend_add(&spread, samples[i].value[0], samples[i].value[1]);
    *circle = (Circle){.x = spread.mean_x,
                       .y = spread.mean_y,
                       .scale = sqrt((spread.xx + spread.yy) / spread.count)};
    if (!(circle->scale > 0))
        return false;
    double moments[9] = {0}, terms[3], values[3], vectors[9];
    for (size_t i = 0; i < count; i++) {
        terms_of(terms, circle, &samples[i]);
        for (size_t k = 0; k < 9 && !far[i]; k++)
            moments[k] += terms[k / 3] * terms[k % 3] / spread.count;
    }
    symmetric_eigen(values, vectors, moments, 3);
    circle->a = vectors[0];
    circle->b = vectors[3];
    circle->c = vectors[6];
    circle->scatter = sqrt(fmax(0, values[0]));
    for (size_t k = 1; k < 3; k++)
        circle->a_error += vectors[k] * vectors[k] / fmax(1e-30, values[k] - values[0]);
    circle->a_error = circle->scatter * sqrt(circle->a_error / spread.count);
    return true;
}

static double gap(const Sample *a, const Sample *b)
{
    return hypot(a->value[0] - b->value[0], a->value[1] - b->value[1]);
}

/* One wild point can bend the first circle so far that trimming never recovers. So that fit goes
 * without any point that lies further from its neighbours than they do from each other. */
static void mark_leaps(bool *far, const Sample *samples, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        const Sample *a = &samples[i ? i - 1 : 2], *b = &samples[i + 1 < count ? i + 1 : i - 2];
        far[i] = fmin(gap(&samples[i], a), gap(&samples[i], b)) > 2 * gap(a, b);
    }
}

/* A sum of squares in which no point counts as further off than the bound. */
static double capped_misfit(const Circle *circle, const Sample *samples, size_t count, double bound)
{
    double sum = 0;
    for (size_t i = 0; i < count; i += 1 + count / PROBES)
        sum += pow(fmin(bound, circle->scale * distance(circle, &samples[i])), 2);
    return sum;
}

/* So can a stretch where a hand carries the bob, or the tracker follows something else. Then a
 * circle through three of the points fits the rest far better, and takes its place. */
static bool outvote_strays(Circle *circle, const Sample *samples, bool *far, size_t count)
{
    const double bound = 0.015 * circle->scale;
    double best = 0.6 * capped_misfit(circle, samples, count, bound);
    Circle winner = {0};
    gsl_rng *random = random_new(1);
    for (int draw = 0; draw < TRIPLES; draw++) {
        Sample triple[3];
        for (size_t k = 0; k < 3; k++)
            triple[k] = samples[gsl_rng_uniform_int(random, count)];
        Circle rival;
        if (!fit_circle(&rival, triple, (bool[3]){false}, 3))
            continue;
        const double misfit = capped_misfit(&rival, samples, count, bound);
        if (misfit < best) {
            best = misfit;
            winner = rival;
        }
    }
    gsl_rng_free(random);
    if (winner.scale == 0)
        return true;
    for (size_t i = 0; i < count; i++)
        far[i] = winner.scale * distance(&winner, &samples[i]) > bound;
    return fit_circle(circle, samples, far, count);
}

static bool fit_trimmed(Circle *circle, const Sample *samples, size_t count)
{
    bool *far = memory_new(count, sizeof *far);
    double *distances = memory_new(count, sizeof *distances);
    mark_leaps(far, samples, count);
    bool found =
        fit_circle(circle, samples, far, count) && outvote_strays(circle, samples, far, count);
    for (int round = 0; round < TRIMMING_ROUNDS && found; round++) {
        for (size_t i = 0; i < count; i++)
            distances[i] = distance(circle, &samples[i]);
        const double bound = 1e-9 + 4 * MEDIAN_TO_DEVIATION * median(distances, count);
        for (size_t i = 0; i < count; i++)
            far[i] = distance(circle, &samples[i]) > bound;
        found = fit_circle(circle, samples, far, count);
    }
    memory_free(far);
    memory_free(distances);
    return found;
}

/* |a| is about the rms angle. Where the arc does not show it but does bound it well, the period is
 * still of use, since small swings hardly change it. */
static Status check_curvature(Circle *circle, uint32_t line, Recording *recording)
{
    Remarks *remarks = &recording->remarks;
    const double size = fabs(circle->a), doubt = fmax(circle->a_error, 1e-6);
    recording->shallow |= doubt > 0.03 * size;
    if (size < 2 * doubt && size + 2 * doubt > 0.25)
        return fail(
            "from line %u on, the arc is too flat and noisy to show where the pivot is: add "
            "length = L, the pendulum's, in the unit of x",
            line);
    if (size < 2 * doubt) {
        remark(remarks, REMARK_WARNING,
               "the arc is too flat to show where the pivot is, so the amplitudes are only known "
               "to be small: trust no coefficient, or add length = L");
        circle->a = copysign(fmax(size, doubt), circle->a);
    } else if (doubt > 0.03 * size) {
        remark(remarks, REMARK_WARNING,
               "the arc is shallow, so its radius, %.3g, and every amplitude are uncertain by "
               "%.0f %%; add length = L if you know it",
               circle->scale / size, 100 * doubt / size);
    }
    return OK;
}

/* Two columns of one motion lie on a line, or on a thin ellipse. The bow of an arc is about a third
 * of |a|, in rms. */
static bool is_plainly_curved(const Circle *circle, double least_bow)
{
    return fabs(circle->a) > fmax(0.01, fmax(10 * circle->a_error, least_bow * circle->scatter));
}

Status angles_from_circle(Trial *trial, const Sample *samples, double least_bow,
                          Recording *recording)
{
    Circle circle;
    if (!fit_trimmed(&circle, samples, trial->length)) {
        for (size_t i = 0; i < trial->length; i++)
            trial->angle[i] = 0;
        return OK;
    }
    if (circle.scatter > 0.2 || (least_bow > 0 && !is_plainly_curved(&circle, least_bow)))
        return fail("from line %u on, x and y do not lie on an arc; if a column is the angle, add "
                    "angle = COLUMN",
                    samples->line);
    TRY(check_curvature(&circle, samples->line, recording));
    /* (b, c) points along the radius through the centroid, from where the angle is measured. */
    double last = 0;
    for (size_t i = 0; i < trial->length; i++) {
        double terms[3];
        terms_of(terms, &circle, &samples[i]);
        const double u = circle.a * terms[1] + circle.b, v = circle.a * terms[2] + circle.c;
        const double angle = atan2(circle.b * v - circle.c * u, circle.b * u + circle.c * v);
        last = trial->angle[i] = angle - 2 * M_PI * round((angle - last) / (2 * M_PI));
    }
    return OK;
}
