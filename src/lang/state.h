/* The inside of the interpreter, for src/lang and the built-ins that are part of the language. */
#ifndef PEND_LANG_STATE_H
#define PEND_LANG_STATE_H

#include "lang/interp.h"
#include "lang/scope.h"
#include "syntax/source.h"

typedef struct {
    const char *name;
    Value *value; /* a reference */
} Local;

typedef struct {
    const StateKind *kind;
    void *data;
} TopicState;

struct Interp {
    const Topic *const *topics;
    Host host;

    Scope builtins; /* each as a function value */
    Scope globals;
    Local *locals; /* parameters and such; those from `frame` on are in sight */
    size_t local_count, local_capacity, frame;
    char **symbols; /* the names of VAR_USER and those after it */
    size_t symbol_count;
    Value *last_result;

    Potential *potential;
    Text declaration; /* empty until a potential is declared */
    long order, digits;
    Scope quantities; /* those computed for this potential and order */
    TopicState *states;
    size_t state_count;

    const Node *statement; /* the innermost that is running */
    Text warnings;         /* those given in this top-level statement */
    Text folder;           /* of the running script */
    int call_depth, include_depth;
    int expression_depth; /* of blocks that are running for their value */
    bool in_rule;
    bool formal;           /* epsilon_1 and v_3 are read as symbols */
    bool constants_pinned; /* a potential has held an irrational constant */
    uintptr_t stack_base;
    size_t stack_room;
};

/* evaluate.c. A value that these give lasts as long as the pool's present mark. */
Status evaluate(Interp *in, const Node *node, Value **out);
Status evaluate_condition(Interp *in, const Node *node, bool *out);
Status evaluate_range(Interp *in, const Node *node, long *first, long *last);
Status index_value(Value **out, Value *subject, Value *index);
/* `kind` is one of the six comparisons. */
Status compare_values(bool *truth, NodeKind kind, Value *a, Value *b);
Status check_stack(const Interp *in);

/* Visits the integers of a range, without building it, or the items of a list. */
typedef Status Visit(Interp *in, const Node *node, Value *item, void *context);
Status iterate(Interp *in, const Node *source, Visit *visit, const Node *node, void *context);

/* statement.c */
Status execute(Interp *in, const Node *statement);
/* An `if` for its value, which is that of the last statement in the branch taken. */
Status execute_choice(Interp *in, const Node *choice, Value **out);

/* call.c */
Status evaluate_call(Interp *in, const Node *node, Value **out);
Status execute_command(Interp *in, const Node *node, bool show);
/* The value of a quantity or a built-in variable. */
Status read_builtin(Interp *in, const Builtin *builtin, Value **out);

/* names.c */
Status evaluate_name(Interp *in, const char *name, Value **out);
/* The same, but an unknown name leaves *out NULL. */
Status find_name(Interp *in, const char *name, Value **out);
/* Whether it could follow the A of an A-number. */
bool is_entry_number(const char *text);
void local_push(Interp *in, const char *name, Value *value);
void local_pop(Interp *in, size_t count);
/* The local of that name that is in sight, or NULL. */
Local *local_find(const Interp *in, const char *name);
/* Sets a local where one is in sight or a function is running, else a global. */
void bind_name(Interp *in, const char *name, Value *value);
void declare_symbol(Interp *in, const char *name);

/* suggest.c: the nearest of the names that `accept` lets through, or NULL. */
const char *near_name(const Interp *in, const char *name,
                      bool (*accept)(const void *in, const char *name));
/* Says what was probably meant. `called` tells whether brackets follow the name. */
Status unknown_name(const Interp *in, const char *name, bool called)
    __attribute__((returns_nonnull));
/* Whether `known` is near enough to be meant by `name`; a smaller score is nearer. */
bool is_near(const char *name, const char *known, size_t *score);

/* declare.c */
/* Reads "epsilon" or "v", alone or before an underscore. Returns what follows, or NULL. */
const char *family_prefix(const char *name, Family *family);
/* Whether the name is epsilon_1, v_3 or the like. */
bool coefficient_name(const char *name, Family *family, long *index);
Status read_coefficient(Interp *in, Family family, long index, Value **out);
/* The list of the epsilon_n that the order needs. */
Status read_epsilons(Interp *in, Value **out);
/* Fails unless the value is a number or a polynomial. */
Status as_coefficient(Poly *out, const Value *value);
Status declare_coefficient(Interp *in, Family family, long index, const Value *value);
Status declare_list(Interp *in, const Value *list);
/* Takes over the reference. The current statement is its declaration. */
void set_potential(Interp *in, Potential *potential);
void set_order(Interp *in, long order);
void set_digits(Interp *in, long digits);

/* rule.c */
Status declare_rule(Interp *in, Family family, const char *index_name, const Node *expression);

/* interp.c: parses and runs a file within the current statement. */
Status interp_include(Interp *in, const char *path);
void remember_result(Interp *in, Value *value);

/* console.c */
void report_failure(Interp *in, const Failure *failure);
/* Writes a line to `out`, past the host's `show`. */
Status interp_print(Interp *in, const char *line);

#endif
