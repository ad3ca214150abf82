/* Declaring a system by its Hamiltonian, or by a potential in several coordinates. */
#ifndef PEND_BUILTINS_OSCILLATOR_HAMILTONIAN_H
#define PEND_BUILTINS_OSCILLATOR_HAMILTONIAN_H

#include "lang/builtin.h"

Status run_hamiltonian(Call *call);

/* Whether a potential is one in the q_i. */
bool is_in_modes(const Interp *in, const Formula *v);
/* Refuses a formula in q that holds a q_i or a p_i too. */
Status check_one_mode(const Formula *f);
/* Declares a potential in the q_i, with unit masses. */
Status declare_modes(Call *call, Formula *v);

#endif
