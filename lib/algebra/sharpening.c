#include "algebra/sharpening.h"

#include "algebra/retry.h"

enum { SPARE_BITS = 48 };

void sharpening_add(Sharpening *s, const Poly *p)
{
    shortfall_add(&s->now, p, retry_bits_to_show() + SPARE_BITS);
}

mpfr_prec_t sharpening_next(Sharpening *s, mpfr_prec_t precision, bool may_double)
{
    const Shortfall now = s->now;
    const bool more_signs = !s->repeated || now.unsigned_count < s->before.unsigned_count;
    const bool doubled = may_double && now.unsigned_count && more_signs;
    const bool helped = more_signs || now.lacking < s->before.lacking;
    *s = (Sharpening){.before = now, .repeated = true};
    if (!doubled && !(now.lacking > 0 && helped))
        return 0;
    return precision + SPARE_BITS + (doubled && precision > now.lacking ? precision : now.lacking);
}
