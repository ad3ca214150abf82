/* The units of a recording: checked against the motion, guessed, and converted. */
#ifndef PEND_RECORDING_UNITS_H
#define PEND_RECORDING_UNITS_H

#include "recording/load.h"

/* For one file. Where the periods are no pendulum's, *better is the unit of time in which they
 * would be, and it fails if there is none. Else *better is UNIT_NONE. */
Status units_check_time(Unit *better, Recording *recording, const LoadOptions *options);

/* For one file. Exchanges degrees and radians where the periods show that the heading is false. */
void units_check_angle(Recording *recording, const LoadOptions *options);

/* For all files together. Guesses the unit where none is named, and converts to radians. */
Status units_convert_angles(Recording *recording, const LoadOptions *options);

#endif
