#include "modes/sharpen.h"

#include "algebra/constant.h"
#include "algebra/poly_terms.h"
#include "algebra/rounding.h"
#include "base/budget.h"
#include "modes/field.h"

/* Beyond the digits that are shown; and about what a degree loses. */
enum { SPARE_BITS = 48, BITS_FOR_A_DEGREE = 6, MOST_ROUNDS = 8 };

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

/* A coefficient may be 0 in truth. So the precision is doubled for those without a sign only as
 * long as that helps, and once more. */
Status modes_sharpen(const Attempt *attempt, long degree)
{
    long precision = constant_precision() + BITS_FOR_A_DEGREE * degree;
    Shortfall now = {.unsigned_count = SIZE_MAX};
    Poly *result = NULL;
    for (int round = 1;; round++) {
        Status status = attempt->solve(attempt->context, precision);
        if (status && (status->kind != FAILURE_PRECISION || round == MOST_ROUNDS))
            return retry_give_up(status, precision);
        if (status) {
            status_free(status);
            precision *= 2;
            continue;
        }
        const size_t unsigned_before = now.unsigned_count;
        now = (Shortfall){0};
        for (size_t i = 0; (result = attempt->result(attempt->context, i)); i++)
            shortfall_add(&now, result, retry_bits_to_show() + SPARE_BITS);
        const bool doubled = now.unsigned_count && now.unsigned_count < unsigned_before;
        if ((!doubled && !now.lacking) || round == MOST_ROUNDS)
            break;
        precision += SPARE_BITS + (doubled && precision > now.lacking ? precision : now.lacking);
    }
    for (size_t i = 0; now.unsigned_count && (result = attempt->result(attempt->context, i)); i++)
        TRY(drop_zeros(result));
    return budget_check();
}
