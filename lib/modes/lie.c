/* The normalisation, degree by degree, and the goals that follow from it. */
#include "modes/lie_series.h"

#include "base/budget.h"
#include "modes/field.h"

#include <math.h>

bool lie_needs_generators(const NormalRequest *request)
{
    return request->goal != NORMAL_FORM && request->goal != NORMAL_CARTESIAN;
}

/* Every term is formed through this degree, so that the strong near resonances are always seen. */
enum { WHOLE_DEGREE = 4 };

/* A term that is not resonant counts in K only through brackets with others of the degree `next` or
 * more. One of the degree d adds d - 2 to its degree, and at most d to its combination. So the
 * generators past about half of the degree of K are not needed at all. */
long lie_reach(const NormalRequest *request, long degree, long next)
{
    const long room = request->degree - degree, brackets = room / (next - 2);
    return lie_needs_generators(request) || degree <= WHOLE_DEGREE ? REACH_ALL
           : brackets                                              ? room + 2 * brackets
                                                                   : 0;
}

static bool is_needed(const NormalRequest *request, long generator)
{
    return lie_needs_generators(request) || 2 * generator - 2 <= request->degree;
}

static void note_divisor(Combination *small, const Combination *c, const Modes *modes)
{
    Combination reduced = *c;
    combination_reduce(&reduced);
    if ((!combination_sign(small) || combination_order(&reduced) < combination_order(small)) &&
        combination_is_small(c, modes))
        *small = reduced;
}

/* {H_2, z^k} = -i (k omega) z^k, so the generator is the block over i (k omega). */
static Status solve_block(const Space *space, Block *out, const Block *block)
{
    Poly beat = {0};
    void *inverse = items_new(space, 1);
    combination_frequency(&beat, &block->c, space->modes);
    Status status = field_invert(&beat, &beat);
    space->ring->set(space->ring, inverse, &beat);
    for (int side = 0; side < 2; side++)
        out->parts[side] = part_add(space, NULL, block->parts[!side],
                                    space->lengths[block->actions], inverse, side ? -1 : 1);
    items_free(space, inverse, 1);
    poly_clear(&beat);
    return status;
}

static Status normalise_degree(LieRun *run, long degree, Combination *small)
{
    const Space *space = run->space;
    Form *form = run->form + degree, *generator = run->generators + degree,
         removed = {.degree = degree};
    const bool needed = is_needed(run->problem->request, degree);
    Status status = OK;
    for (size_t i = 0; i < form->count && !status; i++) {
        Block *block = form->blocks + i;
        if (resonances_reach(space->resonances, &block->c, 0))
            continue;
        *form_block(&removed, &block->c, block->key) = *block;
        if (needed)
            status = solve_block(space, form_block(generator, &block->c, block->key), block);
        if ((needed || degree <= WHOLE_DEGREE) && small && combination_sign(&block->c) > 0)
            note_divisor(small, &block->c, space->modes);
        block->parts[0] = block->parts[1] = NULL;
    }
    form_compact(form);
    if (!status && needed) {
        lie_apply(run, run->form, 3, generator, false);
        lie_add_remainder(run, &removed, generator);
    }
    form_clear(space, &removed);
    return status ? status : budget_check();
}

static void set_action(const Space *space, Form *form, int mode, const Poly *coefficient)
{
    int exponents[2 * LIMIT_MODES] = {0};
    exponents[mode] = exponents[space->n + mode] = 1;
    form_set(space, form, exponents, &(Complex){.re = *coefficient});
}

/* The part of the frequencies along the resonances, which is 0 unless one is only kept. */
static Status find_detuning(Poly *out, const Space *space)
{
    const Resonances *r = space->resonances;
    const size_t n = (size_t)space->n;
    Poly *rows = poly_array_new(n * n), *norms = poly_array_new(n), share = {0};
    Status status = OK;
    for (size_t i = 0; i < (size_t)r->rank && !status; i++) {
        Poly *row = rows + i * n;
        for (size_t j = 0; j < n; j++)
            poly_set_si(row + j, r->basis[i].k[j], 1);
        for (size_t earlier = 0; earlier < i && !status; earlier++) {
            field_dot(&share, row, 1, rows + earlier * n, 1, n);
            status = field_divide(&share, &share, norms + earlier);
            poly_neg(&share, &share);
            for (size_t j = 0; j < n; j++)
                poly_addmul(row + j, &share, rows + earlier * n + j);
        }
        field_dot(norms + i, row, 1, row, 1, n);
        field_dot(&share, row, 1, space->modes->frequencies, 1, n);
        if (status || field_is_zero(&share))
            continue;
        status = field_divide(&share, &share, norms + i);
        for (size_t j = 0; j < n; j++)
            poly_addmul(out + j, &share, row + j);
    }
    poly_array_free(rows, n * n);
    poly_array_free(norms, n);
    poly_clear(&share);
    return status;
}

/* The integral in the new coordinates, and from there through each flow backwards. */
static Status find_integral(LieRun *run, Form *out)
{
    const Space *space = run->space;
    const NormalRequest *request = run->problem->request;
    Poly *shares = poly_array_new(LIMIT_MODES);
    Status status = OK;
    if (request->goal == NORMAL_ACTION)
        poly_set_si(shares + request->mode, 1, 1);
    else
        status = find_detuning(shares, space);
    for (int i = 0; i < space->n; i++)
        set_action(space, out + 2, i, shares + i);
    poly_array_free(shares, LIMIT_MODES);
    for (long d = 3; d <= space->degree && request->goal == NORMAL_INVARIANT; d++)
        form_add(space, out + d, run->form + d, space->one, REACH_ALL);
    for (long d = space->degree; d >= 3 && !status; d--)
        lie_apply(run, out, 2, run->generators + d, true);
    return status ? status : budget_check();
}

/* z = X - i Y, and w = (scale/2) (X + i Y). */
static Complex *cartesian_matrix(const Modes *modes)
{
    const size_t n = (size_t)modes->count;
    Complex *matrix = complex_array_new(4 * n * n);
    for (size_t i = 0; i < n; i++) {
        Complex *z = matrix + i * (2 * n + 1), *w = z + 2 * n * n;
        poly_set_si(&z->re, 1, 1);
        poly_set_si(&z[n].im, -1, 1);
        poly_scale_si(&w->re, modes->scales + i, 1, 2);
        poly_set(&w[n].im, &w->re);
    }
    return matrix;
}

/* About what the change to real coordinates takes, as a share of a run that has one. */
static const double change_share = 0.4;

static void make_real(const LieRun *run, Form *out, const Form *forms, const Complex *matrix)
{
    enum { WORTH_THREADS = 100 };
    const Space *space = run->space;
    const long top = space->degree;
    Change change;
    change_init(&change, space, matrix);
    double left = 1;
#pragma omp parallel for schedule(dynamic)                                                         \
    num_threads(forms[top].count *(size_t)top > WORTH_THREADS ? budget_threads() : 1)
    for (long d = top; d >= 2; d--) {
        form_substitute(space, out + d, forms + d, &change);
#pragma omp critical(modes_progress)
        {
            left = fmin(left, pow((double)(d - 1) / (double)top, 2.0 * space->n + 2));
            lie_report(run, run->work * (1 - change_share * left));
        }
    }
    change_clear(&change, space);
}

static Status reach_goal(LieRun *run, Form *out)
{
    const Space *space = run->space;
    const NormalGoal goal = run->problem->request->goal;
    Status status = OK;
    if (goal == NORMAL_GENERATORS) {
        for (long d = 3; d <= space->degree; d++)
            form_add(space, out + d, run->generators + d, space->one, REACH_ALL);
    } else if (goal == NORMAL_CARTESIAN) {
        Complex *matrix = cartesian_matrix(space->modes);
        make_real(run, out, run->form, matrix);
        complex_array_free(matrix, 4 * (size_t)space->n * (size_t)space->n);
    } else if (goal != NORMAL_FORM) {
        Form *integral = forms_new(space);
        if (!(status = find_integral(run, integral)))
            make_real(run, out, integral, space->modes->inverse);
        forms_free(space, integral);
    }
    return status ? status : budget_check();
}

Status lie_run(Form *forms, Combination *small, const Space *space, const Problem *problem)
{
    const NormalRequest *request = problem->request;
    const long top = space->degree;
    LieRun run = {
        .space = space, .problem = problem, .form = forms, .generators = forms_new(space)};
    lie_list_factors(&run);
    for (long d = 0; d <= top; d++) {
        forms[d].degree = forms[top + 1 + d].degree = d;
        if (d >= 3 && is_needed(request, d))
            run.work += lie_work(&run, d) * (request->goal > NORMAL_CARTESIAN ? 2 : 1);
    }
    for (int i = 0; i < space->n; i++)
        set_action(space, forms + 2, i, space->modes->frequencies + i);
    run.work /= request->goal >= NORMAL_CARTESIAN ? 1 - change_share : 1;
    Change change;
    change_init(&change, space, space->modes->matrix);
    Status status = OK;
    for (long d = 3; d <= top && !status; d++)
        status = form_from_poly(space, forms + d, problem->taylor + d, d, &change,
                                (Wanted){lie_reach(request, d, 3), true});
    change_clear(&change, space);
    for (long d = 3; d <= top && !status; d++)
        status = normalise_degree(&run, d, small && !combination_sign(small) ? small : NULL);
    if (!status)
        status = reach_goal(&run, forms + top + 1);
    forms_free(space, run.generators);
    items_free(space, run.exponential, (size_t)top + 1);
    items_free(space, run.remainder, (size_t)top + 1);
    return status;
}
