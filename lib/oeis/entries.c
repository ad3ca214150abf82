#include "oeis/entries.h"

#include "base/limits.h"
#include "oeis/recipes.h"

#include <string.h>

const OeisEntry oeis_entries[] = {
    {"A000897", 0, ROWS_SINGLE, PART_WHOLE, 30, "f for V = q^2/2 - q^4/8, in powers of alpha/32",
     recipe_quartic_period},
    {"A002894", 0, ROWS_SINGLE, PART_WHOLE, 30, "the pendulum's f, in powers of alpha/16",
     recipe_scaled_period},
    {"A038533", 0, ROWS_SINGLE, PART_DENOMINATOR, 30, "denominators of the pendulum's f/2",
     recipe_half_period},
    {"A038534", 0, ROWS_SINGLE, PART_NUMERATOR, 30, "numerators of the pendulum's f",
     recipe_period},
    {"A056982", 0, ROWS_SINGLE, PART_DENOMINATOR, 30, "denominators of the pendulum's f",
     recipe_period},
    {"A113424", 0, ROWS_SINGLE, PART_WHOLE, 30, "f for V = q^2/2 - q^3/2, in powers of alpha/32",
     recipe_cubic_period},
    {"A223067", 0, ROWS_SINGLE, PART_NUMERATOR, 20,
     "numerators of the pendulum's f, in even powers of the amplitude", recipe_amplitude_period},
    {"A223068", 0, ROWS_SINGLE, PART_DENOMINATOR, 20,
     "denominators of the pendulum's f, in even powers of the amplitude", recipe_amplitude_period},
    {"A273496", 0, ROWS_HARMONICS, PART_WHOLE, 11, "(2 cos(phi))^n in multiple angles",
     recipe_cosine_powers},
    {"A273506", 1, ROWS_COSINES, PART_NUMERATOR, 10, "numerators of the pendulum's psi",
     recipe_pendulum_psi},
    {"A273507", 1, ROWS_COSINES, PART_DENOMINATOR, 10, "denominators of the pendulum's psi",
     recipe_pendulum_psi},
    {"A274076", 1, ROWS_COSINES, PART_NUMERATOR, 10, "numerators of the pendulum's dt",
     recipe_pendulum_dt},
    {"A274078", 1, ROWS_COSINES, PART_DENOMINATOR, 10, "denominators of the pendulum's dt",
     recipe_pendulum_dt},
    {"A274130", 1, ROWS_EVEN_SINES, PART_NUMERATOR, 7, "numerators of the pendulum's -t",
     recipe_pendulum_time},
    {"A274131", 1, ROWS_EVEN_SINES, PART_DENOMINATOR, 7, "denominators of the pendulum's -t",
     recipe_pendulum_time},
    {"A276738", 1, ROWS_PARTITIONS, PART_WHOLE, 8, "psi/2 for the general potential",
     recipe_general_psi},
    {"A276814", 1, ROWS_PARTITIONS, PART_WHOLE, 8, "phidot/2 for the general potential",
     recipe_general_phidot},
    {"A276815", 1, ROWS_PARTITIONS, PART_WHOLE, 8, "dt/2 for the general potential",
     recipe_general_dt},
    {"A276816", 1, ROWS_EVEN_PARTITIONS, PART_WHOLE, 5,
     "f for the general potential, scaled to integers", recipe_general_period},
    {"A276817", 0, ROWS_PARTITION_SUMS, PART_WHOLE, 7, "dt/(1 + q)^2 for the general potential",
     recipe_general_quotient},
    {0},
};

Status oeis_find(const OeisEntry **out, const char *name)
{
    for (const OeisEntry *entry = oeis_entries; entry->name; entry++) {
        if (strcmp(entry->name, name) == 0) {
            *out = entry;
            return OK;
        }
    }
    return fail("%s is not a sequence that pend computes; `help oeis` lists those", name);
}

Status oeis_stream(const OeisEntry *entry, int64_t from, int64_t to, const Receiver *receiver)
{
    if (from >= to)
        return OK;
    if (to >= TERMS_LIMIT)
        return fail_as(FAILURE_LIMIT, "that much of %s is too large: 10^18 terms or more",
                       entry->name);
    if (rows_find(entry->rows, to - 1) > LIMIT_ORDER)
        return fail_as(FAILURE_LIMIT, "that much of %s is too large: it goes past order %d",
                       entry->name, LIMIT_ORDER);
    return entry->stream((Selection){from, to, entry->part}, receiver);
}
