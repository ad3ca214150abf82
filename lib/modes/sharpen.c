#include "modes/sharpen.h"

#include "algebra/constant.h"
#include "algebra/poly_terms.h"
#include "algebra/sharpening.h"
#include "base/budget.h"
#include "modes/field.h"

/* About what a degree loses. */
enum { BITS_FOR_A_DEGREE = 6, MOST_ROUNDS = 8 };

static Status drop_zeros(Poly *p)
{
    Poly kept = {0};
    Real value;
    real_init(&value, constant_precision());
    Status status = OK;
    for (size_t first = 0, end = 0; first < p->length && !status; first = end) {
        end = first + poly_count_alike(p, first);
        if (field_is_zero(&(Poly){.terms = p->terms + first, .length = end - first}))
            status = constant_group_value(&value, p->terms + first, end - first);
        else
            for (size_t i = first; i < end; i++)
                poly_push_shifted(&kept, p->terms + i, 0, 0);
    }
    poly_finish(p, &kept);
    real_clear(&value);
    return status;
}

Status modes_sharpen(const Attempt *attempt, long degree)
{
    long precision = constant_precision() + BITS_FOR_A_DEGREE * degree;
    Sharpening s = {0};
    Poly *result = NULL;
    for (int round = 1; precision && round <= MOST_ROUNDS; round++) {
        Status status = attempt->solve(attempt->context, precision);
        if (status && (status->kind != FAILURE_PRECISION || round == MOST_ROUNDS))
            return retry_give_up(status, precision);
        if (status) {
            status_free(status);
            precision *= 2;
            continue;
        }
        for (size_t i = 0; (result = attempt->result(attempt->context, i)); i++)
            sharpening_add(&s, result);
        precision = sharpening_next(&s, precision, true);
    }
    for (size_t i = 0; s.before.unsigned_count && (result = attempt->result(attempt->context, i));
         i++)
        TRY(drop_zeros(result));
    return budget_check();
}
