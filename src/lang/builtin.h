/* The record of a built-in, from which come dispatch, help, completion and the reference page;
 * and what a built-in sees when it is called. */
#ifndef PEND_LANG_BUILTIN_H
#define PEND_LANG_BUILTIN_H

#include "value/value.h"

typedef struct Interp Interp;
typedef struct Call Call;

typedef enum {
    BUILTIN_VERB,     /* name arguments, option = value */
    BUILTIN_FUNCTION, /* name(arguments, option = value) */
    /* name; its value is kept until the potential or the order changes. One that has options may
     * also be called with those. */
    BUILTIN_QUANTITY,
    BUILTIN_VARIABLE, /* name; it runs each time that it is read */
} BuiltinKind;

enum { ANY_COUNT = 1 << 20 };

typedef struct Builtin {
    const char *name;
    BuiltinKind kind;
    Status (*run)(Call *call);
    /* Optional, for a function of one or two arguments: the same as `run` on small exact numbers,
     * or false to leave them to `run`. */
    bool (*run_small)(Small *out, const Small *arguments);
    int variant;         /* for built-ins that share a `run` */
    size_t least, most;  /* arguments, not counting options */
    const char *options; /* their names, with a space between; "*" for any; NULL for none */
    bool lazy;           /* an argument is evaluated only when a getter asks for it */
    bool harmless;       /* a verb that changes nothing, and so may stand inside a function */
    /* A function that is quick at thousands of digits. The retry asks any other for only a few
     * more. */
    bool quick;
    /* A verb that came after the first release, whose name older scripts may use in any way. The
     * parser takes it for a verb only before an operand; elsewhere the evaluator decides. */
    bool recent;
    const char *usage;   /* "sn(u, m, order = N)" */
    const char *help;    /* whole sentences; the first can stand alone */
    const char *example; /* a short script that runs by itself, with "\n" between lines */
} Builtin;

typedef struct {
    const char *name;        /* one word, for `help name` */
    const char *title;       /* a heading */
    const Builtin *builtins; /* ends with a record whose name is NULL */
    bool independent; /* no function here reads the potential, so that a rule may call them */
    /* Optional. Adds lines on the topic's state, for `status`. */
    void (*describe)(Interp *in, Text *lines);
    /* Optional. Adds its checks to `verify`: a line for each that passed, or fails. */
    Status (*verify)(Interp *in, Text *lines);
    /* Optional. Runs before a series is summed at a number, to warn. */
    Status (*before_sum)(Interp *in, const Value *series, const Value *at);
    /* Optional. Adds a longer text to `help name`. */
    void (*explain)(Text *lines);
    /* Optional. Adds the help on a name of the topic's that is no built-in, if that is one. */
    Status (*explain_name)(Interp *in, const char *name, Text *lines);
} Topic;

typedef struct {
    const char *name; /* of an option; NULL for an argument */
    const struct Node *node;
    Value *value; /* NULL until a lazy built-in asks */
} Argument;

struct Call {
    Interp *in;
    const Builtin *builtin;
    Argument *arguments; /* `count` arguments, then `option_count` options */
    size_t count, option_count;
    bool show;     /* false where a `;` follows a verb: it then shows nothing */
    Value *result; /* set by the built-in; a verb leaves it NULL and uses interp_show */
};

/* NULL where the caller gave none. */
Argument *call_argument(Call *call, size_t index);
Argument *call_option(Call *call, const char *name);

/* A failure whose caret points at the argument. */
Status arg_fail(Call *call, const Argument *arg, const char *format, ...) PRINTF_LIKE(3, 4)
    __attribute__((returns_nonnull));
/* Points a failure from elsewhere at the argument. OK stays OK. */
Status arg_blame(Call *call, const Argument *arg, Status status);

/* Getters. Each checks the kind, and leaves *out as it is where `arg` is NULL, so that a default
 * goes there first. What they lend lasts until the built-in returns.
 * `what` names the argument in a message: "the level". */
Status arg_value(Call *call, Argument *arg, Value **out);
Status arg_kind(Call *call, Argument *arg, const char *what, ValueKind kind, Value **out);
Status arg_boolean(Call *call, Argument *arg, const char *what, bool *out);
Status arg_long(Call *call, Argument *arg, const char *what, long least, long most, long *out);
Status arg_double(Call *call, Argument *arg, const char *what, double *out);
/* A number, or a real with `digits` digits if the retry can give it those. */
Status arg_number(Call *call, Argument *arg, const char *what, Value **out);
Status arg_text(Call *call, Argument *arg, const char *what, const char **out);
/* The index of a text in `choices`, which ends with NULL. Letter case does not matter. */
Status arg_choice(Call *call, Argument *arg, const char *what, const char *const *choices,
                  int *out);
/* [from, to], with from < to. */
Status arg_interval(Call *call, Argument *arg, const char *what, double *from, double *to);
/* A number, polynomial or formula. */
Status arg_formula(Call *call, Argument *arg, const char *what, Formula **out);
/* A symbol. In a lazy built-in, epsilon_1 and v_3 count even where the potential gives a value. */
Status arg_symbol(Call *call, Argument *arg, Variable *out);
/* Any value, read with epsilon_1 and v_3 as symbols. For lazy built-ins. */
Status arg_formal(Call *call, Argument *arg, Value **out);
/* For lazy built-ins: a count n, read as 1..n with *is_range false, or a range that is not built.
 */
Status arg_range(Call *call, Argument *arg, const char *what, long *first, long *last,
                 bool *is_range);

/* These look at how the argument is written, and do not evaluate it. */
/* The name, where it is a bare name; else NULL. */
const char *arg_word(const Argument *arg);
/* The built-in that a bare name stands for, unless the script hides it; else NULL. */
const Builtin *arg_builtin(const Call *call, const Argument *arg);
/* For `g(x)` with g a built-in: g, with x in *inner; else NULL. */
const Builtin *arg_unwrap(const Call *call, const Argument *arg, Argument *inner);
/* Appends the argument as the script spells it. */
void arg_spelling(Text *out, const Argument *arg);

/* A function that is not lazy needs no retry of its own. It is run again, at a higher working
 * precision and with narrower arguments, where it fails with FAILURE_PRECISION, and whenever a real
 * that it gave, alone or as an item, proves too wide. So it must change nothing but its caches. */

/* function(numbers), with the error of those that are inexact carried through. */
Status values_propagate(Real *out, RealFunction *function, void *context, Value *const *numbers,
                        size_t count);
/* Sets the result to that at the working precision, for the first `count` arguments, which must be
 * numbers. */
Status call_real_function(Call *call, size_t count, RealFunction *function, void *context);

#endif
