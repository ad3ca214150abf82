/* Polynomials in the coordinates of the modes. */
#include "modes/linear.h"

#include "base/memory.h"
#include "formula/rooted.h"

Complex *complex_array_new(size_t count)
{
    return memory_new(count, sizeof(Complex));
}

void complex_array_free(Complex *array, size_t count)
{
    for (size_t i = 0; array && i < count; i++) {
        poly_clear(&array[i].re);
        poly_clear(&array[i].im);
    }
    memory_free(array);
}

void term_exponents(int *out, const Term *term, int modes)
{
    for (int i = 0; i < 2 * modes; i++)
        out[i] = (int)term_exponent(term, modes_coordinate(modes, i));
}

Status modes_put_roots(Poly *p, const Modes *modes)
{
    Poly value = {0};
    Status status = OK;
    for (int i = 0; i < modes->rooted_count && !status; i++) {
        Variable x = 0;
        root_eliminates(&x, &value, modes->rooted[i]);
        status = poly_substitute(p, p, x, &value);
    }
    poly_clear(&value);
    return status;
}

Status modes_taylor(Poly *out, const Modes *modes, Potential *v, long degree)
{
    TRY(potential_taylor(out, v, degree));
    if (potential_is_maximum(v))
        poly_neg(out, out);
    Poly value = {0};
    Status status = OK;
    for (int i = 0; i < 2 && !potential_modes(v) && !status; i++) {
        poly_set_power(&value, modes_coordinate(1, i), 1);
        status = poly_substitute(out, out, modes_coordinate(0, i), &value);
    }
    poly_clear(&value);
    return status ? status : modes_put_roots(out, modes);
}
