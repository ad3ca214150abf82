#include "verify/modes_level.h"

#include "algebra/poly_terms.h"
#include "algebra/rounding.h"
#include "modes/normal.h"

/* Adds the terms of degree `power` or more in the n_i, with z_i w_i for n_i. */
static void add_leading_terms(Poly *out, const Poly *c, int modes, long power)
{
    Poly term = {0}, factor = {0};
    for (size_t at = 0; at < c->length; at++) {
        Term rest = c->terms[at]; /* borrowed, and cut short */
        Power actions[2 * LIMIT_MODES];
        long degree = 0;
        for (int i = 0; i < modes; i++) {
            const int32_t exponent = (int32_t)term_exponent(&c->terms[at], VAR_N_1 + i);
            actions[i] = (Power){VAR_Q_1 + i, exponent};
            actions[modes + i] = (Power){VAR_P_1 + i, exponent};
            rest.count -= exponent != 0;
            degree += exponent;
        }
        if (degree < power)
            continue;
        poly_set_si(&factor, -1, 1);
        poly_clear(&term);
        poly_append(&term, poly_rational(&factor), actions, 2 * (size_t)modes);
        poly_mul(&term, &term, &(Poly){.terms = &rest, .length = 1});
        poly_append(out, term.terms->coefficient, term.terms->powers, term.terms->count);
    }
    poly_normalize(out);
    poly_clear(&term);
    poly_clear(&factor);
}

Status check_vibration_limit(Potential *v, const Series *energy)
{
    NormalForm form = {0};
    Status status = normal_form_solve(&form, v, &(NormalRequest){.degree = 2 * energy->order - 2});
    for (long power = 1; power < energy->order && !status; power++) {
        Poly *difference = &form.form[2 * power].re, c = {0};
        bool same = true;
        add_leading_terms(difference, series_at(energy, power), form.modes.count, power);
        for (size_t next = 0; next < difference->length && same && !status;) {
            poly_next_coefficient(&c, &next, difference);
            status = poly_may_be_zero(&same, &c);
        }
        poly_clear(&c);
        if (!status && !same)
            status =
                fail("the classical limit of energy differs from normal_form at hbar^%ld", power);
    }
    normal_form_clear(&form);
    return status;
}
