#include "curve/rational_table.h"

#include "base/budget.h"
#include "base/memory.h"
#include "number/integers.h"

static void store_row(RationalTable *table, PowersRow *row, const FactorBase *base)
{
    Canceller canceller;
    canceller_init(&canceller, base);
    for (long m = 1; m <= row->n && !budget_stopped(); m++) {
        if (mpz_sgn(row->entries[m].integer) == 0)
            continue;
        if (!table->rows[row->n])
            table->rows[row->n] = rationals_new((size_t)row->n + 1);
        factored_reduce(table->rows[row->n] + m, &row->entries[m], PART_WHOLE, &canceller);
    }
    canceller_clear(&canceller);
}

static Status fill_table(RationalTable *table, Powers *powers, const char *name)
{
    /* The size of a row grows about as n^2. */
    const double top = (double)table->top;
    const double stored = top / 3 * power_bounds_row_bits(&powers->bounds, table->top) / 8 +
                          (powers->bounds.high ? top * top / 2 * sizeof(mpq_t) : 0);
    TRY(budget_reserve(stored + powers->method->shared_bytes(powers), "%s", name));
    TRY(powers_start(powers, 1));
    PowersRow row = {0};
    for (long n = 1; n <= table->top && powers->bounds.high && !budget_stopped(); n++) {
        powers_claim(powers, &row, n);
        powers_fill(powers, &row);
        powers_tighten(powers, &row);
        store_row(table, &row, &powers->bounds.base);
    }
    powers_row_clear(&row);
    return budget_check();
}

Status rational_table_init(RationalTable *table, PowersJob job, const PowersMethod *method,
                           const char *name)
{
    *table = (RationalTable){job.top, memory_new((size_t)job.top + 1, sizeof(mpq_ptr))};
    table->rows[0] = rationals_new(1);
    mpq_set_ui(table->rows[0], !job.marked, 1);
    Powers powers;
    Status status = powers_open(&powers, job, method);
    if (!status)
        status = fill_table(table, &powers, name);
    powers_close(&powers);
    return status;
}

void rational_table_clear(RationalTable *table)
{
    for (long n = 0; table->rows && n <= table->top; n++)
        if (table->rows[n])
            rationals_free(table->rows[n], (size_t)n + 1);
    memory_free(table->rows);
    *table = (RationalTable){0};
}
