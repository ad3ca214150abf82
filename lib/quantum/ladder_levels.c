#include "quantum/ladder_levels.h"

#include "base/budget.h"
#include "modes/resonance.h"
#include "quantum/interpolation.h"
#include "quantum/rayleigh.h"

#include <math.h>
#include <string.h>

typedef struct {
    const LadderQuestion *question;
    LadderImages images;
    bool modular;
    long bits; /* of the balls, or 0 */
    LevelAnswer answer;
    long level[LIMIT_MODES]; /* the last that was worked on */
} Job;

static void write_level(Text *out, const long *level, const int32_t *shift, int modes)
{
    for (int i = 0; i < modes; i++)
        text_printf(out, "%s%ld", i ? ", " : "[", level[i] + (shift ? shift[i] : 0));
    text_add(out, "]");
}

static Combination combination_of(const int32_t *shift, int modes)
{
    Combination c = {0};
    for (int i = 0; i < modes; i++)
        c.k[i] = (int16_t)shift[i];
    combination_reduce(&c);
    return c;
}

/* A term of degree d in the normal form acts twice to shift a level, at the order 2 (d - 2). */
static void find_small_divisor(const LadderQuestion *question, const Lattice *lattice)
{
    const int modes = lattice->h->modes;
    for (const Site *site = lattice->sites + 1; site < lattice->sites + lattice->site_count;
         site++) {
        const long known = combination_order(question->small);
        const long length = shift_length(site->shift, modes);
        if (site->partner || length > lattice->top / 2 + 2 || (known && known <= length))
            continue;
        const Combination c = combination_of(site->shift, modes);
        if (combination_is_small(&c, question->modes))
            *question->small = c;
    }
}

/* The highest order that a tie does not reach. */
static long untied_order(const Tie *tie)
{
    return (tie->order - 1) / 2;
}

static Status refuse_tie(const LadderQuestion *question, const long *level, const Tie *tie)
{
    const int modes = question->h->modes;
    const Combination resonance = combination_of(tie->shift, modes);
    Text text = {0};
    text_add(&text, "the resonance ");
    combination_write(&text, &resonance);
    text_add(&text, " = 0 ties level ");
    write_level(&text, level, NULL, modes);
    text_add(&text, " to level ");
    write_level(&text, level, tie->shift, modes);
    text_printf(&text, ", by a term of degree %ld in the normal form, so %s", tie->order + 2,
                question->level ? "neither has a series of its own"
                                : "the levels are no polynomial in their quanta");
    if (untied_order(tie))
        text_printf(&text, " past order %ld", untied_order(tie));
    bool lowers = false; /* if not, the same term ties the higher levels too */
    for (int i = 0; i < modes; i++)
        lowers = lowers || tie->shift[i] < 0;
    if (!question->level && lowers)
        text_add(&text, "; level([...]) gives any level that is not tied");
    Status status = fail("%s", text_string(&text));
    text_clear(&text);
    return status;
}

/* From below: the states within reach at half the order, less those that a parity of each mode may
 * rule out. */
static double count_sites(const Ladder *h, long order)
{
    double sites = 1, moving = 0;
    for (int i = 0; i < h->modes; i++) {
        double reach = 0;
        for (size_t at = 0; at < h->jump_count; at++) {
            const Effect *effect = h->jumps[at].effect;
            reach = fmax(reach, floor((double)order / (double)effect->order) * effect->shift[i]);
        }
        moving += reach > 0;
        sites *= reach > 0 ? (reach / 2 + moving) / moving : 1;
    }
    return sites;
}

/* Most states are linked by a good share of the jumps. */
double ladder_link_bytes(const Ladder *h, long order)
{
    return count_sites(h, order) * 4 * (double)h->jump_count;
}

/* Most are kept for a quarter of the orders. */
static double lattice_bytes(const Ladder *h, long order)
{
    return count_sites(h, order) * (sizeof(Site) + 2 * (double)order) + ladder_link_bytes(h, order);
}

/* This and the next stop at a tie, which is no failure for them. */
static Status solve_level(Job *job, Poly *out, const long *level, long order, long bits)
{
    const Ladder *h = job->question->h;
    Lattice lattice = {0};
    memcpy(job->level, level, (size_t)h->modes * sizeof *level);
    job->answer.e = out;
    job->answer.rounded = 0;
    Status status = lattice_init(&lattice, h, level, 2 * order);
    if (!status && job->question->small)
        find_small_divisor(job->question, &lattice);
    if (!status && job->question->method == LADDER_ONE_PRIME)
        status = rayleigh_residues(&job->answer, &lattice, &job->images);
    else if (!status)
        status = job->modular ? rayleigh_modular(&job->answer, &lattice, &job->images)
                              : rayleigh_plain(&job->answer, &lattice, bits);
    lattice_clear(&lattice);
    if (status || job->answer.tie.order)
        return status;
    if (job->answer.rounded)
        return solve_level(job, out, level, job->answer.rounded, 0);
    Poly quanta = {0};
    poly_clear(out);
    for (int i = 0; i < h->modes && !h->has_slope; i++) {
        poly_set_si(&quanta, 2 * level[i] + 1, 2);
        poly_addmul(out, &quanta, &h->frequencies[i]);
    }
    poly_clear(&quanta);
    return OK;
}

static Status solve_every_level(Job *job, Poly *out, long order)
{
    const LadderQuestion *question = job->question;
    const Interpolation table = {question->single ? 0 : question->h->modes, order + 1,
                                 !question->h->has_slope, question->parity};
    TRY(interpolation_reserve(&table, job->answer.job));
    const size_t levels = (size_t)interpolation_levels(&table), count = (size_t)order + 1;
    Poly *values = poly_array_new(levels * count);
    long level[LIMIT_MODES] = {0};
    Status status = OK;
    job->answer.share = 1 / (double)levels;
    for (size_t i = 0; i < levels && !status && !job->answer.tie.order; i++) {
        job->answer.done = (double)i / (double)levels;
        status = solve_level(job, values + i * count, level, order, job->bits);
        interpolation_next(level, &table);
    }
    if (!status && !job->answer.tie.order)
        interpolate(out, values, &table);
    poly_array_free(values, levels * count);
    return status ? status : budget_check();
}

/* A later level may be tied at a lower order than the first that was, and then sets the limit. */
static Status solve_untied(Job *job, Poly *out, long order)
{
    const long *wanted = job->question->level;
    job->answer.tie = (Tie){0};
    TRY(wanted ? solve_level(job, out, wanted, order, job->bits)
               : solve_every_level(job, out, order));
    const Tie tie = job->answer.tie;
    if (!tie.order)
        return OK;
    long level[LIMIT_MODES];
    memcpy(level, job->level, sizeof level);
    if (!wanted && untied_order(&tie))
        TRY(solve_untied(job, out, untied_order(&tie)));
    return refuse_tie(job->question, level, &tie);
}

Status ladder_levels(Poly *out, const LadderQuestion *question, const char *name)
{
    enum { TIES_FIRST = 2 }; /* most ties show by this order, before partners make the work long */
    const Ladder *h = question->h;
    Job job = {question, .modular = question->method != LADDER_PLAIN && ladder_is_rational(h),
               .bits = question->method == LADDER_PLAIN ? 0 : ladder_decimal_bits(h),
               .answer = {.job = name, .share = 1}};
    Status status = OK;
    if (h->modes > 1 && question->order > 2L * TIES_FIRST)
        status = solve_untied(&job, out, TIES_FIRST);
    if (!status)
        status = budget_reserve(lattice_bytes(h, question->order), "the %s at order %ld", name,
                                question->order);
    if (!status)
        status = solve_untied(&job, out, question->order);
    budget_progress(name, 1);
    ladder_images_clear(&job.images);
    return status;
}
