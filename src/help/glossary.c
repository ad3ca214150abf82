#include "help/glossary.h"

const Gloss glossary[] = {
    {.terms = "anharmonic, Duffing, nonlinear oscillator, frequency shift",
     .help = "Declare the well with `potential`. Then 1/f is its frequency over that of small "
             "swings, as a series in the energy, and `energy` has its quantum levels. To go by the "
             "amplitude, put the energy of that amplitude into f. pend has no driving force. See "
             "examples/duffing.pend.",
     .example = "potential q^2/2 + q^4/4\nsymbol A\n1/f(A^2/2 + A^4/4)"},
    {.terms = "Lindstedt-Poincare, secular terms, harmonics",
     .help = "`position` is the motion as a Fourier series in the uniform angle theta, free of "
             "secular terms, and `f` is its period.",
     .example = "potential q^2/2 + q^4/4\norder 1\nposition"},
    {.terms =
         "action-angle, adiabatic invariant, Birkhoff, canonical perturbation theory, Lie series",
     .help = "`area` is the action as a series in the energy, times the frequency of small swings. "
             "`normal_form` is the energy in terms of the actions, for one mode or several, and "
             "`frequencies` are its derivatives. For one mode, `position` and `angle` give the "
             "motion against the conjugate angle. See examples/birkhoff.pend.",
     .example = "potential 1 - cos(q)\nnormal_form"},
    {.terms = "libration, rotation, separatrix, large amplitude",
     .help = "The series describe libration, the swings about a minimum. `period` gives the period "
             "at any energy off a separatrix, and for the pendulum that of rotation too, as the "
             "time of two turns. `plot \"contours\"` draws the separatrices. For the libration "
             "point L4, see examples/modes/lagrange-point.pend.",
     .example = "potential pendulum\nprint period(0.99), period(2)"},
    {.terms = "radial equation, hydrogen, Coulomb, Yukawa, centrifugal",
     .help = "Write the radial potential with its centrifugal term, l*(l + 1)/(2*q^2) for unit "
             "mass and hbar, and give `near` on the positive side. `eigenvalue` ends the states at "
             "the pole. For l = 0 take a tiny term, since a pole is no minimum.",
     .example = "potential -1/q + 1e-30/q^2, near = 1\ndigits 10\neigenvalue(0, hbar = 1)"},
    {.terms = "hard wall, particle in a box, infinite square well, half line, quantum bouncer",
     .help = "The options `left` and `right` of `eigenvalue` put hard walls at those values of q. "
             "The declared potential still needs a minimum: write abs(q) for q on the half line, "
             "and a tiny q^2 for an empty box.",
     .example = "potential abs(q)\neigenvalue(0, mass = 1/2, left = 0)\n"
                "potential 1e-50*q^2\neigenvalue(0, mass = 1/2, left = 0, right = pi)"},
    {.terms = "isochronous, inverse problem, Abel inversion",
     .help = "`invert_period` gives the even potential that has a given period. A well is "
             "isochronous where `f` is 1.",
     .example = "potential (q - 1/q)^2, at = 1\nf"},
    {.terms = "thermal expansion, virial theorem, expectation value, mean value",
     .help = "`average` gives the mean of a formula over one period, against the energy; with "
             "level = k, in a quantum state. pend has no average over temperature.",
     .example = "potential 1/q^12 - 2/q^6, at = 1\n"
                "order 1\n"
                "print average(q), average(q, level = 0)"},
    {.terms = "coupled oscillators, normal modes, Fermi resonance, small divisors",
     .help = "Write the `potential` in q_1, q_2, ..., or the `hamiltonian` in q_i and p_i. pend "
             "finds the normal modes, and `normal_form` keeps the resonant terms. See "
             "examples/modes/spring-pendulum.pend.",
     .example = "potential (q_1^2 + 4*q_2^2)/2 + q_1^2*q_2\norder 1\nnormal_form"},
    {.terms = "Poincare section, surface of section, chaos, KAM tori, Henon-Heiles",
     .help = "`plot \"section\"` draws the orbits of two modes beside the level curves of "
             "`invariant`, and `evolve` follows one orbit. See examples/modes/henon-heiles.pend.",
     .example = "potential (q_1^2 + q_2^2)/2 + q_1^2*q_2 - q_2^3/3\n"
                "plot \"section\", energy = 1/8, orbits = 4, points = 50, to = \"section.csv\""},
    {.terms = "Rayleigh-Schrodinger, Bender-Wu, ground state, zero-point energy",
     .help = "`level` is the perturbation series of one quantum level, `energy` that of all, and "
             "`wavefunction` that of a state. They mostly diverge: `borel` sums a level, and "
             "`eigenvalue` needs no series. See examples/quantum/bender-wu.pend.",
     .example = "potential q^2/2 + q^4\nlevel(0)"},
    {.terms = "WKB, JWKB, EBK, semiclassical, Bohr-Sommerfeld",
     .help = "Bohr and Sommerfeld's rule, the first order of WKB, is area = (n + 1/2)*eta. "
             "`energy` has every order, expanded about the minimum, and `maslov` is what must "
             "stand for the 1/2 to give it. For the way under a barrier, see `tunnelling`.",
     .example = "potential q^2/2 + q^4\norder 2\nmaslov"},
    {.terms = "instanton, tunneling, double well, level splitting, bandwidth, resurgence",
     .help = "`tunnelling` gives the action of one instanton, its prefactor and the series around "
             "it: for the splitting in a double well, the width of a band, or a decay. It has no "
             "terms of several instantons. See examples/quantum/splitting.pend.",
     .example = "potential q^2*(1 - q)^2/2\norder 2\ntunnelling(0)"},
    {.terms = "metastable, false vacuum, lifetime, decay rate, Gamow, complex scaling",
     .help = "`resonance` gives the energy and the width of a level that leaks from a polynomial "
             "well, as numbers. `tunnelling` gives the width as a series.",
     .example = "potential q^2/2 - q^3\ndigits 10\nresonance(0, 0.03)"},
    {.terms = "Dunham, molecule, spectroscopic constants, rovibrational, Morse, VPT2",
     .help = "Dunham's coefficients are those of `energy` in powers of n + 1/2, with rotation as a "
             "term in eta^2 of the potential: see examples/quantum/dunham.pend. For several modes, "
             "`energy` at order 1 is second-order vibrational perturbation theory: see "
             "examples/modes/triatomic.pend.",
     .example = "symbol D, s\npotential D*(1 - exp(-q))^2\nsubs(energy, n, s - 1/2)"},
    {.terms = "transmon, fluxonium, qubit, Josephson junction, Cooper pair box, charge dispersion",
     .help = "4 EC (n - ng)^2 - EJ cos(q) is a pendulum of mass 1/(8 EC). `eigenvalue` gives its "
             "levels, with the offset charge ng as `bloch`. See examples/quantum/transmon.pend and "
             "examples/quantum/fluxonium.pend.",
     .example = "EJ = 30; EC = 1.2\n"
                "potential -EJ*cos(q)\n"
                "digits 10\n"
                "[eigenvalue(k, mass = 1/(8*EC), bloch = 0.3) for k in 0..2]"},
    {.terms = "bound states, Schrodinger equation, band structure, Bloch waves",
     .help = "`eigenvalue` solves Schrodinger's equation for any well, to `digits` digits. For a "
             "periodic one, `bloch` from 0 to 1/2 runs through a band.",
     .example = "potential cos(q)\n"
                "digits 10\n"
                "[eigenvalue(0, hbar = 1, bloch = x) for x in [0, 1/4, 1/2]]"},
    {.terms = "Floquet, parametric resonance, Hill's equation, stability chart",
     .help = "For q > 0, the motion of Mathieu's equation is stable where a lies between "
             "mathieu_a(k, q) and mathieu_b(k + 1, q). For any other periodic coefficient, the "
             "edges are the levels of `eigenvalue` at `bloch` 0 and 1/2.",
     .example = "digits 10\nprint mathieu_a(0, 1), mathieu_b(1, 1)"},
    {.terms =
         "Richardson, convergence acceleration, resummation, divergent series, asymptotic series",
     .help = "`extrapolate` takes a sequence to its limit by Richardson's method. `pade` continues "
             "a series past its `radius`, and `borel` sums one that has none.",
     .example = "extrapolate([(1 + 1/k)^k for k in 1..20])"},
    {.terms = "damping, damped, quality factor, Q, Q factor, logarithmic decrement, ringdown",
     .help =
         "`fit` measures the decay of a recording: `fitted` then has the decay time tau, the "
         "quality factor Q, and the viscous, dry and air parts of the friction. `simulate` makes a "
         "damped recording. The series themselves have no friction. See examples/lab/report.pend.",
     .example = "simulate to = \"swing.csv\"\n"
                "load \"swing.csv\";\n"
                "fit;\n"
                "print fitted.tau, fitted.Q"},
    {.terms = "gravity, gravitational acceleration",
     .help = "`fit` gives g from a recording and the `length` of the pendulum in metres, or from a "
             "table of periods against length. See examples/lab/report.pend.",
     .example = "simulate to = \"swing.csv\", T0 = 2\n"
                "load \"swing.csv\";\n"
                "fit length = 0.994;\n"
                "print fitted.g"},
    {0},
};
