#include "help/syntax.h"

#include <string.h>

static const Builtin syntax[] = {
    {.name = "assignment",
     .usage = "x = expr\ng(x, y) = expr",
     .help = "Sets a variable, or defines a function. It shows nothing, and it hides any "
             "built-in of that name.",
     .example = "square(x) = x^2\na = square(3/2)\nprint a"},
    {.name = "for",
     .usage = "for k in list { statements }\n[expr for k in list if condition]",
     .help = "Repeats statements, or builds a list, with k as each item in turn. The if part is "
             "optional.",
     .example = "for k in 1..3 { print k, k! }\n[k^2 for k in 1..5]"},
    {.name = "while",
     .usage = "while condition { statements }",
     .help = "Repeats statements for as long as the condition is true.",
     .example = "x = 1\nwhile x < 1000 { x = 2*x }\nprint x"},
    {.name = "break",
     .usage = "break",
     .help = "Ends the innermost for or while loop.",
     .example = "for k in 1..100 { if k! > 10^6 { print k; break } }"},
    {.name = "if",
     .usage = "if condition { statements } else { statements }",
     .help = "Chooses between two blocks. The else part is optional.",
     .example = "if 2^10 > 10^3 { print \"more\" } else { print \"less\" }"},
    {.name = "operators",
     .usage = "+  -  *  /  ^  **  !  !!  ..",
     .help = "Exact arithmetic, the factorial and the double factorial, and the range of integers "
             "a..b. -2^2 is -4, and ^ "
             "groups to the right. A decimal literal is the fraction that it spells.",
     .example = "1/2 + 1/3\n2^3^2\n5!\n1..4"},
    {.name = "conditions",
     .usage = "==  !=  <  <=  >  >=  and  or  not  true  false",
     .help = "Comparisons and logic. Two series are equal where they agree as far as both are "
             "known.",
     .example = "1/3 < 1/2 and not 2 == 3"},
    {.name = "indexing",
     .usage = "x[k]\nx_2\nx.name",
     .help = "Reads a part of a value. A series is indexed by the power of its variable, a list "
             "from 1, and a record such as [a = 1, b = 2] by the name of a field.",
     .example = "potential pendulum\npsi_1\nf[2]"},
    {0},
};

static const Builtin symbols[] = {
    {.name = "alpha",
     .usage = "alpha",
     .help = "The energy above the minimum. It is the variable of f and area, and of every "
             "classical series of an even potential.",
     .example = "potential pendulum\ndiff(f, alpha)"},
    {.name = "b",
     .usage = "b",
     .help = "The harmonic amplitude: b^2 = 2*alpha at unit curvature. It is the variable of psi, "
             "dt and t for an uneven potential.",
     .example = "potential q^2/2 + q^3\norder 1\npsi"},
    {.name = "phi",
     .usage = "phi",
     .help = "The polar angle in the phase plane.",
     .example = "fourier(cos(phi)^4)"},
    {.name = "theta",
     .usage = "theta",
     .help = "The uniform angle, which turns at a constant rate.",
     .example = "fourier(cos(theta)^3)"},
    {.name = "eta",
     .usage = "eta",
     .help = "The quantum of energy, in the unit of alpha. It is the variable of energy and "
             "maslov.",
     .example = "potential pendulum\norder 1\nsubs(energy, eta, 1/10)"},
    {.name = "ell",
     .usage = "ell",
     .help = "The width of the ground state: ell^2 = eta at unit curvature. It is to eta what b is "
             "to alpha, for an uneven potential.",
     .example = "potential q^2/2 + q^3\norder 1\nsubs(wavefunction(0), ell, 1/100)"},
    {.name = "hbar",
     .usage = "hbar",
     .help = "Planck's constant over 2 pi: the variable of the levels of several modes.",
     .example = "hbar*(n_1 + 1/2)"},
    {.name = "n",
     .usage = "n",
     .help = "The number of a quantum level, and the index in a recurrence.",
     .example = "potential pendulum\norder 1\nsubs(energy, n, 0)"},
    {.name = "p",
     .usage = "p",
     .help = "The momentum, in a Hamiltonian or an average. With several degrees of freedom the "
             "coordinates are q_1, q_2, ... and the momenta p_1, p_2, ....",
     .example = "hamiltonian sqrt(1 + p^2) + q^2/2"},
    {.name = "q",
     .usage = "q",
     .help = "The coordinate, in which a potential is written.",
     .example = "potential 1 - cos(q)\nderive f"},
    {.name = "epsilon",
     .usage = "epsilon_n = rule\nepsilon_1 = value\nepsilon = [values]",
     .help = "The coefficients of an even potential, V = q^2/2 + sum epsilon_n q^(2n+2)/(2n+2)!. "
             "A rule or a list declares a new potential, and a numbered one changes one "
             "coefficient. At the start each is a symbol.",
     .example = "epsilon_n = (-2)^n\nderive f"},
    {.name = "v",
     .usage = "v_i = rule\nv_3 = value",
     .help = "The coefficients of any potential, V = q^2/2 + sum 2 v_i q^i from i = 3. They are "
             "declared like those of epsilon.",
     .example = "v_3 = 1/4\nderive f"},
    {0},
};

const Topic syntax_topic = {
    .name = "syntax", .title = "Keywords and operators", .builtins = syntax};
const Topic symbols_topic = {.name = "symbols", .title = "Built-in symbols", .builtins = symbols};

const char *syntax_entry_for(const char *word)
{
    static const struct {
        const char *entry, *words;
    } covers[] = {
        {"assignment", " = function "},
        {"for", " in "},
        {"if", " else "},
        {"operators", " + - * / ^ ** ! !! .. "},
        {"conditions", " == != < <= > >= and or not true false "},
        {"indexing", " [ ] [] _ . "},
        {"alpha", " α "},
        {"epsilon", " ε "},
        {"psi", " ψ "},
        {"phi", " φ "},
        {"eta", " η "},
        {"theta", " θ "},
        {"pi", " π "},
        {"hbar", " ħ ℏ "},
        {"ell", " ℓ "},
    };
    const size_t length = strlen(word);
    for (size_t i = 0; length && i < sizeof covers / sizeof *covers; i++)
        for (const char *space = covers[i].words; space[1]; space = strchr(space + 1, ' '))
            if (strncmp(space + 1, word, length) == 0 && space[1 + length] == ' ')
                return covers[i].entry;
    return word;
}
