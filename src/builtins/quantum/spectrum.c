/* Quantum levels as numbers. */
#include "builtins/library.h"

#include "builtins/motion/resum.h"
#include "builtins/quantum/eigenvalue.h"
#include "lang/interp.h"
#include "spectrum/eigenvalue.h"
#include "spectrum/mathieu.h"
#include "value/arithmetic.h"

static Status compute_mathieu(Real *out, Elementary fn, long k, mpq_srcptr q)
{
    return mathieu_value(out, fn == FN_MATHIEU_A ? MATHIEU_A : MATHIEU_B, k, q);
}

static Status run_mathieu(Call *call)
{
    const bool odd = call->builtin->variant == MATHIEU_B;
    long k = 0;
    TRY(arg_long(call, call_argument(call, 0), "the index", odd, LIMIT_EIGENVALUE_LEVEL, &k));
    special_lend_mathieu(compute_mathieu);
    return value_call(&call->result, odd ? FN_MATHIEU_B : FN_MATHIEU_A,
                      (Value *[]){value_long(k), call->arguments[1].value});
}

static const Builtin builtins[] = {
    {.name = "eigenvalue",
     .kind = BUILTIN_FUNCTION,
     .run = run_eigenvalue,
     .least = 1,
     .most = 2,
     .options = "hbar mass bloch left right",
     .usage = "eigenvalue(k, eta, hbar = 1, mass = 1, bloch = 0, left = a, right = b)",
     .help =
         "The energy of level k = 0, 1, 2, ... to `digits` digits, without any series. With eta "
         "it is measured from the chosen minimum. With hbar or mass in place of eta it is that "
         "of p^2/(2 mass) + V, with V as written. The potential is any formula, on the line or "
         "between its poles, and the levels are counted over all its wells. left and right put "
         "hard walls at those values of q. For a periodic "
         "potential, the state gains the phase 2 pi bloch over the least period. A Hamiltonian "
         "that is a polynomial in q and p is taken in Weyl's ordering, with eta or hbar.",
     .example = "potential q^2/2 + q^4\neigenvalue(0, 1/10)\n"
                "potential -10*cos(q)\neigenvalue(1, mass = 1/8, bloch = 1/4)"},
    {.name = "resonance",
     .kind = BUILTIN_FUNCTION,
     .run = run_resonance,
     .least = 1,
     .most = 2,
     .options = "hbar mass",
     .usage = "resonance(k, eta, hbar = 1, mass = 1)",
     .help =
         "A record of the energy and the width of the leaking level k of a polynomial well, to "
         "`digits` digits, by complex scaling and without any series. The complex level is "
         "energy - i width/2, so the lifetime is hbar/width. It takes eta, or hbar and mass, as "
         "eigenvalue does.",
     .example = "potential q^2/2 - q^3\nresonance(0, 1/100)"},
    {.name = "borel",
     .kind = BUILTIN_FUNCTION,
     .run = run_borel,
     .least = 2,
     .most = 2,
     .options = "details side",
     .usage = "borel(s, x, details = false), borel(s, x, side = \"above\")",
     .help = "The Borel-Pade sum of the series s at x, which may diverge. It shows the digits that "
             "its error estimate leaves. Where a pole lies on the path it warns, and gives the "
             "principal value. It also warns of a level that the well does not bind. "
             "With details = true it gives a record of value, error and summable. "
             "With side = \"above\" or \"below\" it gives the lateral sum, for x just off the real "
             "axis, as a record of real and imaginary.",
     .example = "potential q^2/2 + q^4\norder 30\nborel(level(0), 1/10)\n"
                "borel(level(0), -1/20, side = \"above\")"},
    {.name = "mathieu_a",
     .kind = BUILTIN_FUNCTION,
     .run = run_mathieu,
     .variant = MATHIEU_A,
     .least = 2,
     .most = 2,
     .usage = "mathieu_a(k, q)",
     .help = "The characteristic value a_k(q) of Mathieu's equation, for k = 0, 1, 2, ... and any "
             "real q. With it, y'' + (a - 2 q cos(2 z)) y = 0 has an even solution of period 2 pi.",
     .example = "mathieu_a(4, 900)"},
    {.name = "mathieu_b",
     .kind = BUILTIN_FUNCTION,
     .run = run_mathieu,
     .variant = MATHIEU_B,
     .least = 2,
     .most = 2,
     .usage = "mathieu_b(k, q)",
     .help = "The characteristic value b_k(q) of Mathieu's equation, for k = 1, 2, 3, ... and any "
             "real q. With it, y'' + (b - 2 q cos(2 z)) y = 0 has an odd solution of period 2 pi.",
     .example = "mathieu_b(1, -5)"},
    {0},
};

const Topic spectrum_topic = {
    .name = "spectrum", .title = "Quantum levels as numbers", .builtins = builtins};
