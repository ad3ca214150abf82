/* The choice of the arithmetic, and the forecast of memory. */
#include "modes/lie.h"

#include "algebra/constant.h"
#include "algebra/rounding.h"
#include "base/budget.h"
#include "base/memory.h"
#include "modes/field.h"
#include "modes/sharpen.h"
#include "modes/shortcuts.h"
#include "modular/kernel.h"

#include <math.h>

enum { MOST_DEGREE = 8000 };

static const char *job_of(NormalGoal goal)
{
    return goal == NORMAL_ACTION      ? "the action"
           : goal == NORMAL_INVARIANT ? "the invariant"
                                      : "the normal form";
}

static void clear_polys(NormalForm *form)
{
    complex_array_free(form->form, (size_t)form->degree + 1);
    complex_array_free(form->parts, (size_t)form->degree + 1);
    form->form = form->parts = NULL;
}

void normal_form_begin(NormalForm *form, long degree)
{
    clear_polys(form);
    form->degree = degree;
    form->form = complex_array_new((size_t)degree + 1);
    form->parts = complex_array_new((size_t)degree + 1);
}

void normal_form_clear(NormalForm *form)
{
    modes_clear(&form->modes);
    clear_polys(form);
    *form = (NormalForm){0};
}

static double binomial(long top, long bottom)
{
    double product = bottom >= 0 && bottom <= top;
    for (long i = 1; i <= bottom; i++)
        product *= (double)(top - bottom + i) / (double)i;
    return product;
}

typedef struct {
    double blocks, items;
} Census;

/* Of H on its way to K, where nothing resonates and no symmetry helps. */
static Census take_census(const NormalRequest *request, int n)
{
    Census census = {0};
    for (long order = 0; order <= request->degree; order++) {
        double combinations = !order;
        for (int used = 1; used <= n; used++)
            combinations += ldexp(binomial(n, used) * binomial(order - 1, used - 1), used);
        for (long d = order; d <= request->degree && lie_reach(request, d, 3) >= order; d += 2) {
            census.blocks += combinations;
            census.items += combinations * binomial((d - order) / 2 + n - 1, n - 1);
        }
    }
    return census;
}

/* An integral takes the generators and two more copies, and comes back whole as a polynomial. */
static Status reserve(Census census, const NormalRequest *request, double item_bytes)
{
    enum { BLOCK_BYTES = 150, TERM_BYTES = 400 };
    const bool whole = lie_needs_generators(request);
    const double bytes = census.blocks * BLOCK_BYTES + census.items * item_bytes;
    return budget_reserve(whole ? 3 * bytes + census.items * TERM_BYTES : 1.5 * bytes,
                          "%s at order %ld", job_of(request->goal), request->degree / 2 - 1);
}

/* Every polynomial that goes into a run. */
typedef struct {
    Poly **items;
    size_t count, capacity;
} Inputs;

static void add_input(Inputs *inputs, Poly *p)
{
    inputs->items = memory_grow(inputs->items, &inputs->capacity, inputs->count + 1, sizeof p);
    inputs->items[inputs->count++] = p;
}

static Inputs list_inputs(Modes *modes, Poly *taylor, long degree)
{
    Inputs inputs = {0};
    for (int i = 0; i < modes->count; i++) {
        add_input(&inputs, modes->frequencies + i);
        add_input(&inputs, modes->scales + i);
    }
    for (int i = 0; i < 4 * modes->count * modes->count; i++) {
        add_input(&inputs, &modes->matrix[i].re);
        add_input(&inputs, &modes->matrix[i].im);
        add_input(&inputs, &modes->inverse[i].re);
        add_input(&inputs, &modes->inverse[i].im);
    }
    for (long d = 3; d <= degree; d++)
        add_input(&inputs, taylor + d);
    return inputs;
}

typedef struct {
    bool symbols, constants, decimals;
} Kinds;

/* Where one is a decimal, or holds a constant that is no root, all constants become decimals. */
static Status unify(Kinds *kinds, const Inputs *inputs, long precision)
{
    for (size_t i = 0; i < inputs->count; i++)
        for (Variable x = -1; poly_next_variable(&x, inputs->items[i]);) {
            kinds->symbols |= !variable_is_constant(x) && !variable_is_coordinate(x);
            kinds->constants |= variable_is_constant(x);
            kinds->decimals |= variable_is_constant(x) && !variable_is_radical(x);
        }
    for (size_t i = 0; kinds->decimals && i < inputs->count; i++)
        TRY(poly_to_decimals(inputs->items[i], inputs->items[i], precision));
    return OK;
}

static Status solve_from(NormalForm *out, Poly *taylor, const NormalRequest *request, Census census,
                         long precision)
{
    enum { POLY_BYTES = 200 };
    Kinds kinds = {0};
    Inputs inputs = list_inputs(&out->modes, taylor, out->degree);
    Status status = unify(&kinds, &inputs, precision);
    memory_free(inputs.items);
    TRY(status);
    const Problem problem = {request, &out->modes, &out->resonances, taylor, job_of(request->goal),
                             0,       0.99,        3 * census.items};
    const bool plain = kinds.symbols || request->arithmetic == ARITHMETIC_PLAIN ||
                       (kinds.constants && !kinds.decimals);
    if (!plain && !kinds.decimals)
        return lie_solve_by_residues(out, &problem);
    Ring ring = plain ? ring_of_polys() : ring_of_balls(precision);
    TRY(reserve(census, request, plain ? POLY_BYTES : (double)ring.item_size));
    return lie_solve(out, &problem, &ring);
}

typedef struct {
    NormalForm *out;
    Potential *v;
    const NormalRequest *request;
    Census census;
} Task;

static Status solve_at(void *context, long precision)
{
    const Task *task = context;
    NormalForm *out = task->out;
    Potential *v = task->v;
    const NormalRequest *request = task->request;
    const size_t count = (size_t)request->degree + 1;
    normal_form_begin(out, request->degree);
    TRY(modes_find(&out->modes, v, precision, request->roots));
    TRY(resonances_find(&out->resonances, &out->modes, out->degree, request->keep,
                        request->keep_count));
    if (normal_form_suits_area(v, request))
        return normal_form_from_area(out, v, request->goal);
    Poly *taylor = poly_array_new(count);
    Grading scale = {0};
    Status status = OK;
    for (long d = out->degree; d >= 3 && !status; d--)
        status = modes_taylor(taylor + d, &out->modes, v, d);
    if (!status && request->arithmetic != ARITHMETIC_PLAIN)
        taylor_strip_scale(&scale, taylor, out->degree);
    if (!status)
        status = solve_from(out, taylor, request, task->census, precision);
    if (!status)
        normal_form_attach_scale(out, &scale);
    grading_clear(&scale);
    poly_array_free(taylor, count);
    budget_progress(job_of(request->goal), 1);
    return status;
}

/* Real and imaginary parts, of K and of the rest, by degree. */
static Poly *result_at(void *context, size_t i)
{
    const NormalForm *form = ((const Task *)context)->out;
    if (i / 4 > (size_t)form->degree)
        return NULL;
    Complex *part = (i % 4 < 2 ? form->form : form->parts) + i / 4;
    return i % 2 ? &part->im : &part->re;
}

Status normal_form_solve(NormalForm *out, Potential *v, const NormalRequest *request)
{
    const long degree = request->degree;
    Task task = {out, v, request, {0, 0}};
    if (normal_form_suits_area(v, request)) {
        TRY(normal_form_reserve_area(v, request, job_of(request->goal)));
    } else {
        task.census = degree <= MOST_DEGREE
                          ? take_census(request, modes_degrees(potential_modes(v)))
                          : (Census){0, binomial(degree + 2, 2) * (double)degree};
        TRY(reserve(task.census, request, KERNEL_LANES * sizeof(uint64_t)));
        if (degree > MOST_DEGREE)
            return fail_as(FAILURE_LIMIT, "the order is too high for %s: the limit is %d",
                           job_of(request->goal), MOST_DEGREE / 2 - 1);
    }
    return modes_sharpen(&(Attempt){solve_at, result_at, &task}, degree);
}

/* Beside decimals, roots become decimals too: first, since their products are long sums. */
Status modes_complex_taylor(Complex *out, const Modes *modes, Potential *v, long degree)
{
    Poly part = {0};
    Status status = modes_taylor(&part, modes, v, degree);
    long precision = poly_has_error(&part) ? field_precision(&part) : 0;
    for (int i = 0; i < modes->count; i++)
        if (poly_has_error(modes->frequencies + i))
            precision = field_precision(modes->frequencies + i);
    if (!status && precision)
        status = poly_to_decimals(&part, &part, precision);
    if (!status)
        status = lie_convert(out, modes, &part, degree);
    for (int side = 0; side < 2 && precision && !status; side++)
        status =
            poly_to_decimals(side ? &out->im : &out->re, side ? &out->im : &out->re, precision);
    poly_clear(&part);
    return status;
}
