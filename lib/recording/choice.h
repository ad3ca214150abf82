/* The readings of a grid that have been tried, as choice.c weighs them. */
#ifndef PEND_RECORDING_CHOICE_H
#define PEND_RECORDING_CHOICE_H

#include "recording/layout.h"
#include "recording/plausible.h"

typedef struct {
    const Layout *layout;
    Status failure;
    Outline outline;
    bool arc;  /* its columns lie on one, even if they do not swing */
    bool firm; /* and that arc fixes the pivot */
} Attempt;

typedef struct {
    const Grid *grid;
    const LoadOptions *options;
    Layouts list;
    Attempt *attempts; /* one for each layout */
    size_t tried;
    Recording *recording;
    const Attempt *held; /* what the recording holds */
} Choice;

/* Tells the user what was guessed, and what was passed over. */
void choice_explain(const Choice *choice, const Attempt *best);

#endif
