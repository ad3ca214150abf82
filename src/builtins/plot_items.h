/* What `plot` draws of a script's own values: functions, formulas, series and lists. */
#ifndef PEND_BUILTINS_PLOT_ITEMS_H
#define PEND_BUILTINS_PLOT_ITEMS_H

#include "lang/builtin.h"
#include "output/figure.h"

/* Adds every argument of the call that is not a text to the panel, whose axes have been set. */
Status plot_items(Call *call, Panel *panel);

#endif
