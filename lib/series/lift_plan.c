/* What a lift will cost, and whether it pays. Times are rough, in nanoseconds. */
#include "series/lift.h"

#include "base/budget.h"
#include "base/limits.h"
#include "base/memory.h"
#include "modular/chinese.h"
#include "modular/modseries.h"

#include <math.h>

static LiftChoice lift_choice;

void lift_set_choice(LiftChoice choice)
{
    lift_choice = choice;
}

double operand_terms(Operand x)
{
    double terms = 0;
    for (long k = 0; k < x.length; k++)
        terms += (double)x.terms[k].length;
    return terms;
}

typedef struct {
    double terms, limbs;
    double room; /* for terms, within the degrees of each coefficient */
} Tally;

static Tally tally_operands(const Plan *plan)
{
    const Majorant *m = &plan->majorant;
    Tally tally = {0};
    for (int i = 0; i < OPERANDS; i++) {
        const Operand *x = &plan->lift.operation.operands[i];
        for (long k = 0; k < x->length; k++) {
            const Poly *p = x->terms + k;
            double room = p->length > 0;
            for (const SymbolBound *s = m->symbols; s < m->symbols + m->symbol_count; s++)
                room *=
                    1 + (double)(poly_degree(p, s->variable) - poly_low_degree(p, s->variable)) /
                            (double)s->step;
            tally.room += room;
            tally.terms += (double)p->length;
            for (size_t j = 0; j < p->length; j++)
                tally.limbs += (double)(mpz_size(mpq_numref(p->terms[j].coefficient)) +
                                        mpz_size(mpq_denref(p->terms[j].coefficient)));
        }
    }
    return tally;
}

/* The monomials that the coefficient k has room for. Powers of a root or a sine fold back, so
 * `distinct` may be fewer. */
static double cells_at(double *distinct, const Majorant *m, long k)
{
    double cells = *distinct = 1;
    for (const SymbolBound *s = m->symbols; s < m->symbols + m->symbol_count; s++) {
        long lowest = 0;
        const double width = (double)majorant_width(&lowest, s, k);
        const bool folds = variable_is_radical(s->variable) || variable_is_sine(s->variable);
        cells *= width;
        *distinct *= folds ? fmin(width, 2) : width;
    }
    return cells;
}

/* False where the exponents or the points pass their limits. */
static bool count_points(double *points, const Majorant *m, long length)
{
    *points = 1;
    for (const SymbolBound *s = m->symbols; s < m->symbols + m->symbol_count; s++) {
        long widest = 1, lowest = 0;
        for (long k = 0; k < length; k++) {
            const long width = majorant_width(&lowest, s, k);
            widest = width > widest ? width : widest;
            if (width && (fabs((double)lowest) + (double)width) * (double)s->step > LIMIT_DEGREE)
                return false;
        }
        *points *= (double)widest;
    }
    *points = exp2(ceil(log2(*points)));
    return *points <= RESIDUE_TRANSFORM;
}

static void estimate(Plan *plan, double points)
{
    enum { SAMPLES = 16 };
    const Majorant *m = &plan->majorant;
    const Operation *operation = &plan->lift.operation;
    const double length = (double)operation->length;
    Exponent *exponents = exponents_new(&m->base);
    double residues = 0, lifting = 0, all_cells = 0;
    for (long i = 0; i < SAMPLES; i++) {
        const long k = (operation->length - 1) * i / (SAMPLES - 1);
        const double primes = majorant_denominator(exponents, m, k) / residue_bits() + 1;
        double distinct = 0;
        const double cells = cells_at(&distinct, m, k) * length / SAMPLES;
        plan->primes = fmax(plan->primes, primes);
        plan->terms += distinct * length / SAMPLES;
        all_cells += cells;
        residues += cells * primes;
        lifting += cells * primes * (60 + 0.3 * primes);
    }
    memory_free(exponents);
    const Tally given = tally_operands(plan);
    const double longest = fmax(length, (double)operation->operands[0].length);
    const double image = (longest + 20) * (60 + plan->lift.products * (10 + log2(longest)));
    plan->terms *= fmin(1, (given.terms + 1) / (given.room + 1));
    plan->limbs = residues / fmax(all_cells, 1);
    plan->seconds =
        1e-9 * (lifting + plan->primes * (points * image + 0.15 * given.limbs + 4 * plan->primes));
    const double working =
        24 * points * longest +
        (plan->lift.products > 8 ? modseries_compose_bytes((size_t)longest) : 100 * longest);
    plan->bytes = 24 * residues + 10 * given.limbs + 4 * plan->primes * plan->primes +
                  100 * plan->terms + budget_threads() * working;
}

bool plan_init(Plan *out, const Lift *lift)
{
    *out = (Plan){.lift = *lift};
    if (!majorant_init(&out->majorant, &lift->operation))
        return false;
    double points = 0;
    if (!count_points(&points, &out->majorant, lift->operation.length)) {
        plan_clear(out);
        return false;
    }
    estimate(out, points);
    return true;
}

static bool is_quicker(const Plan *plan, double terms, double others)
{
    const Tally given = tally_operands(plan);
    /* Between single terms, bringing fractions over one denominator outweighs the products. */
    const bool single =
        fmin(terms, others > 0 ? others : plan->terms) < 2 * (double)plan->lift.operation.length;
    const double passes = single && plan->majorant.factor_count ? 4 : 1;
    const double pair = passes * (25 + 0.4 * given.limbs / fmax(given.terms, 1) * plan->limbs);
    const double gcds =
        plan->majorant.factor_count ? 4 * plan->terms * plan->limbs * plan->limbs : 0;
    const double plain = 1e-9 * (gcds + pair * terms * (others > 0 ? others : plan->terms) / 2);
    /* The bounds may ask for far more memory than the result needs. */
    return plan->seconds < plain && plan->bytes + (double)memory_used() < (double)budget_memory();
}

bool plan_if_quicker(Plan *out, const Lift *lift, double terms, double others)
{
    /* Below these, planning takes about as long as a plain method. */
    enum { FEW_TERMS = 8, SHORT = 12, FEW_PAIRS = 1000 };
    const Operation *operation = &lift->operation;
    const double least =
        others > 0 ? others
                   : fmax((double)operation->length, operand_terms(operation->operands[0]));
    const bool small =
        fmin(terms, least) <= FEW_TERMS || operation->length < SHORT || terms * least < FEW_PAIRS;
    if (lift_choice == LIFT_NEVER || operation->length < 1 ||
        (lift_choice == LIFT_IF_QUICKER && small) || !plan_init(out, lift))
        return false;
    if (lift_choice == LIFT_ALWAYS || is_quicker(out, terms, others))
        return true;
    plan_clear(out);
    return false;
}

void plan_clear(Plan *plan)
{
    majorant_clear(&plan->majorant);
}
