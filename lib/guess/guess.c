#include "guess/guess.h"

#include "base/budget.h"
#include "guess/relation.h"

/* The unknowns of one order. Column j (order + 1) + i stands for variable^j in c_i, so the first
 * dependent column gives the lowest degree. Row k is the condition that starts at terms[k]. */
typedef struct {
    const Search *search;
    size_t width; /* order + 1 */
} Ansatz;

static size_t recurrence_entry(mpz_ptr weight, const Matrix *matrix, size_t row, size_t column)
{
    const Ansatz *ansatz = matrix->context;
    mpz_set_si(weight, ansatz->search->first + (long)row);
    mpz_pow_ui(weight, weight, column / ansatz->width);
    return row + column % ansatz->width;
}

/* The coefficient of x^row in x^j (d/dx)^i s. */
static size_t differential_entry(mpz_ptr weight, const Matrix *matrix, size_t row, size_t column)
{
    const Ansatz *ansatz = matrix->context;
    const size_t i = column % ansatz->width, j = column / ansatz->width;
    mpz_set_ui(weight, row >= j);
    if (row < j)
        return 0;
    for (size_t step = 1; step <= i; step++)
        mpz_mul_ui(weight, weight, row - j + step);
    return row - j + i;
}

long search_degree(const Search *search, long order)
{
    /* One unknown is only a scale. */
    long unknowns = search->count - order - search->spare + 1;
    unknowns = unknowns < GUESS_MOST_UNKNOWNS ? unknowns : GUESS_MOST_UNKNOWNS;
    const long degree = unknowns < 0 ? -1 : unknowns / (order + 1) - 1;
    return degree < search->degree ? degree : search->degree;
}

/* -1 where the terms are too few for any. */
static long highest_order(const Search *search)
{
    long top = -1;
    while (top < search->order && search_degree(search, top + 1) >= 0)
        top++;
    return top;
}

void search_describe(Text *out, const Search *search)
{
    const long top = highest_order(search);
    const long degree = search_degree(search, top > 0);
    text_printf(out, "in %ld terms, up to order %ld and degree %ld", search->count, top, degree);
    if (search_degree(search, top) == degree)
        return;
    text_add(out, " (with so few terms the degree falls to ");
    if (top > 2 && search_degree(search, 2) < degree)
        text_printf(out, "%ld at order 2, and ", search_degree(search, 2));
    text_printf(out, "%ld at order %ld)", search_degree(search, top), top);
}

static bool row_has_a_term(const Relation *relation, const Matrix *matrix, size_t row)
{
    mpz_t weight;
    mpz_init(weight);
    bool found = false;
    for (size_t j = 0; !found && j < relation->length; j++) {
        const size_t term = matrix->entry(weight, matrix, row, relation->columns[j]);
        found = mpz_sgn(weight) && !poly_is_zero(matrix->terms + term);
    }
    mpz_clear(weight);
    return found;
}

/* A condition that reads 0 = 0 is no evidence: where every other term is 0, half of them do.
 * Only a sequence that is 0 through its whole second half is taken to have ended. */
static long count_spare(const Relation *relation, const Matrix *matrix)
{
    long conditions = 0;
    for (size_t row = 0; row < matrix->rows; row++)
        conditions += row_has_a_term(relation, matrix, row);
    size_t zeros = 0;
    while (zeros < matrix->rows && poly_is_zero(matrix->terms + matrix->term_count - 1 - zeros))
        zeros++;
    if (2 * zeros >= matrix->term_count)
        return (long)matrix->rows - (long)relation->pivot_count;
    return conditions - ((long)relation->length - 1);
}

/* Without c_order it is an equation of lower order, which the last terms have refuted. */
static bool has_full_order(const Relation *relation, size_t width)
{
    for (size_t j = 0; j < relation->length; j++)
        if (relation->columns[j] % width == width - 1)
            return true;
    return false;
}

/* A factor x in every coefficient only pushes the terms that refute it past the last row. */
static bool hides_a_misfit(const Relation *relation, const Ansatz *ansatz)
{
    return ansatz->search->differential && relation->columns[0] >= ansatz->width;
}

static void assemble(Equation *out, const Relation *relation, const Ansatz *ansatz)
{
    equation_prepare(out, ansatz->width);
    for (size_t j = 0; j < relation->length; j++)
        poly_append_multiple(out->coefficients + relation->columns[j] % ansatz->width,
                             relation->coefficients + j, NULL, ansatz->search->variable,
                             (long)(relation->columns[j] / ansatz->width));
    for (size_t i = 0; i < out->length; i++)
        poly_normalize(out->coefficients + i);
    const Poly *last = out->coefficients + out->length - 1;
    if (last->length && mpq_sgn(last->terms[last->length - 1].coefficient) < 0)
        for (size_t i = 0; i < out->length; i++)
            poly_neg(out->coefficients + i, out->coefficients + i);
}

static Status try_order(Equation *out, long *spare, const Search *search, long order)
{
    const Ansatz ansatz = {search, (size_t)order + 1};
    const Matrix matrix = {
        .terms = search->terms,
        .term_count = (size_t)search->count,
        .rows = (size_t)(search->count - order),
        .columns = ansatz.width * (size_t)(search_degree(search, order) + 1),
        .entry = search->differential ? differential_entry : recurrence_entry,
        .context = &ansatz,
    };
    Relation relation = {0};
    Status status = relation_locate(&relation, &matrix);
    if (!status && has_full_order(&relation, ansatz.width) && !hides_a_misfit(&relation, &ansatz)) {
        *spare = count_spare(&relation, &matrix);
        if (*spare >= search->spare)
            status = relation_solve(&relation, &matrix);
        if (*spare >= search->spare && !status)
            assemble(out, &relation, &ansatz);
    }
    relation_clear(&relation);
    return status;
}

Status guess_equation(Equation *out, long *spare, const Search *search)
{
    equation_clear(out);
    const long top = highest_order(search);
    Status status = OK;
    for (long order = 0; !status && !out->length && order <= top; order++) {
        budget_progress("the search", (double)order / (double)(top + 1));
        status = try_order(out, spare, search, order);
    }
    budget_progress("the search", 1);
    return status ? status : budget_check();
}
