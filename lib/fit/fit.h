/* From cycles to the period of small swings and its coefficients in alpha. */
#ifndef PEND_FIT_FIT_H
#define PEND_FIT_FIT_H

#include "fit/decay.h"

enum { MODELS_MOST = 12 };

#define TICK_MOST 0.15 /* the coarsest step of a clock, as a share of the period */

typedef struct {
    const Law *models; /* the first gives T0; with none, the declared law does */
    size_t model_count;
    double alpha_min; /* NaN to have it chosen */
    double alpha_max;
    size_t degree;
    bool bare_polynomial; /* the terms past the degree are 0, not the theory's */
    unsigned long seed;
    Measured length; /* of the pendulum in metres; 0 if unknown */
    /* For the staged fit. */
    double bin;
    double splits[DEGREE_MOST - 1]; /* rising; degree - 1 of them */
    int decimals;                   /* to which the bins are rounded; -1 for none */
} FitOptions;

/* Where the data lie on the line from the best law, at 0, to another, at 1. */
typedef struct {
    double place, error; /* the error is infinite where the data say nothing */
} Placement;

/* T = T0 law(alpha). */
typedef struct {
    Law law;
    double T0, T0_error, chi2;
    double scatter; /* rms, of the cycles, in seconds */
    Placement fixed;
    Placement free;   /* with the scale of the angle left to the fit */
    double imitation; /* the relative error of that scale which would pass for the difference */
} LawFit;

typedef struct {
    double alpha, period, alpha_spread, period_spread;
    size_t count;
} Bin;

/* Start from {0}. Coefficients are indexed by their power, from 1. */
typedef struct {
    bool staged;
    Cycles used, unused;
    size_t trials; /* among the cycles used */
    double alpha_least, alpha_greatest;
    Law declared;
    Interpolant energy; /* as in the oscillator */
    LawFit laws[MODELS_MOST];
    size_t law_count, best_law;

    size_t degree; /* that the data determine */
    bool bare_polynomial;
    double T0, T0_error; /* of the polynomial */
    double c[DEGREE_MOST + 1], c_error[DEGREE_MOST + 1], theory[DEGREE_MOST + 1];
    double chi2, scatter;

    /* Of the default fit. */
    size_t block;     /* cycles resampled together; 0 for whole trials */
    double cut;       /* the alpha below which periods were found to stray; or 0 */
    double excess;    /* their mean relative deviation */
    double friction;  /* the greatest share of a period that was put down to it */
    double steepness; /* c1 over the theory's, where that is too great for a pendulum; else 0 */
    Decay decay;

    /* Of the staged fit. */
    Bin *bins;
    size_t bin_count;
    double splits[DEGREE_MOST - 1];
    double c_spread[DEGREE_MOST + 1]; /* on resampling */

    /* What follows from the period. A value is 0 where it is unknown. */
    Measured period; /* T0, as the fit gives it out */
    Measured tau, quality, gravity;
    Measured length;

    /* Of a table of periods against length. A value is 0 where it is unknown. */
    size_t lengths;                  /* that differ */
    bool small_swings;               /* the table has no amplitudes */
    Measured exponent;               /* n in T = k L^n */
    double power_factor;             /* that k */
    Measured offset, offset_gravity; /* d and g in T^2 = 4 pi^2 (L + d)/g */

    Remarks remarks;
} Fit;

void fit_clear(Fit *fit);

/* The cycles have their energies, and the oscillator its law. Clear *out even after a failure. */
Status fit_jointly(Fit *out, const Recording *recording, const Cycles *cycles,
                   const Oscillator *oscillator, const FitOptions *options);
Status fit_staged(Fit *out, const Recording *recording, const Cycles *cycles,
                  const Oscillator *oscillator, const FitOptions *options);
/* For a table of periods against length. It reduces each period to that of small swings. */
Status fit_lengths(Fit *out, const Recording *recording, const Cycles *cycles,
                   const Oscillator *oscillator, const FitOptions *options);

/* After any of them: sets `period`, and what follows from it. Fails where the g of a table shows
 * that its entries are each of several periods. */
Status fit_conclude(Fit *fit, const Recording *recording, const FitOptions *options);

/* T/T0 by the fitted coefficients through that power; the default fit adds the theory's rest. */
double fit_polynomial(const Fit *fit, size_t degree, double alpha);

/* 1 + the sum of coefficients[k] alpha^k, for k from 1 to the degree. */
double series_through(const double *coefficients, size_t degree, double alpha);

/* The relative error of the theory's series through that power. */
double truncation_error(const Law *law, const double *theory, size_t degree, double alpha);
/* The paper's rule: each split is where that error reaches 0.1 %, or else `reach`. */
void choose_splits(FitOptions *options, const Oscillator *oscillator, double reach);

/* What the fits share. */
/* Sets the laws and the theory, and fails where a law does not reach every cycle in range. */
Status fit_begin(Fit *fit, const Cycles *cycles, const Oscillator *oscillator,
                 const FitOptions *options);
/* The size that coefficient k would have by the theory, or by its lower terms where it has none. */
double fit_natural_size(const Fit *fit, size_t k);
/* Sets the range and the count of trials. */
void fit_survey(Fit *fit);
/* Whether alpha changes enough to be told from a drift in time. */
bool fit_has_range(const Fit *fit);
/* Sets the scatter about each law, and the best. */
void fit_measure(Fit *fit);
/* Warns where another unit of the angle would explain the periods, and this one does not, or of
 * their `steepness`. Returns whether it did. */
bool fit_check_unit(Fit *fit, const Recording *recording, const Oscillator *oscillator);

#endif
