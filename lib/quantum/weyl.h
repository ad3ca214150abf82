/* Levels and means of any Hamiltonian of one degree of freedom, in Weyl's ordering. For a potential
 * they equal those of quantum/hypervirial.h, which is faster and proves its fractions. */
#ifndef PEND_QUANTUM_WEYL_H
#define PEND_QUANTUM_WEYL_H

#include "oscillator/hamiltonian.h"

/* As level_series, for a system without terms in eta; and as mean_series, where the observable may
 * hold p. */
Status weyl_level(Series *out, Potential *v, long level, long order);
Status weyl_mean(Series *out, Potential *v, const Series *observable, long level);

#endif
