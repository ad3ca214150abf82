/* The name that a slip was meant to be. */
#include "lang/state.h"

#include "base/extremes.h"
#include "base/memory.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { LONGEST = 40 };

static int lower(char c)
{
    return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c;
}

/* Insertions, deletions, changes and swaps of neighbours; letter case costs nothing. */
static size_t edit_distance(const char *a, size_t a_length, const char *b, size_t b_length)
{
    long cost[LONGEST + 1][LONGEST + 1] = {{0}};
    for (size_t i = 0; i <= a_length; i++)
        for (size_t j = 0; j <= b_length; j++) {
            if (i == 0 || j == 0) {
                cost[i][j] = (long)(i + j);
                continue;
            }
            cost[i][j] = smaller(smaller(cost[i - 1][j], cost[i][j - 1]) + 1,
                                 cost[i - 1][j - 1] + (lower(a[i - 1]) != lower(b[j - 1])));
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                cost[i][j] = smaller(cost[i][j], cost[i - 2][j - 2] + 1);
        }
    return (size_t)cost[a_length][b_length];
}

bool is_near(const char *name, const char *known, size_t *score)
{
    const size_t length = strlen(name), known_length = strlen(known);
    if (length > LONGEST || known_length > LONGEST || strcmp(name, known) == 0)
        return false;
    const size_t distance = edit_distance(name, length, known, known_length);
    *score = 2 * distance + (lower(*name) != lower(*known));
    return distance <= (length < 3 ? 0U : length < 6 ? 1U : 2U);
}

typedef struct {
    const Interp *in;
    const char *name, *best;
    bool (*accept)(const void *in, const char *name);
    size_t score;
} Search;

static void consider(void *context, const char *known)
{
    Search *search = context;
    size_t score = 0;
    if (is_near(search->name, known, &score) && score < search->score &&
        (!search->accept || search->accept(search->in, known))) {
        search->best = known;
        search->score = score;
    }
}

const char *near_name(const Interp *in, const char *name,
                      bool (*accept)(const void *in, const char *name))
{
    Search search = {.in = in, .name = name, .accept = accept, .score = SIZE_MAX};
    interp_each_name(in, consider, &search);
    return search.best;
}

const char *interp_near_name(const Interp *in, const char *name)
{
    return near_name(in, name, NULL);
}

/* What pend has for a name from another system. */
static const char *counterpart(const char *name)
{
    static const char *const pairs[][2] = {{"ln", "log(x)"},
                                           {"len", "length(list)"},
                                           {"range", "1..n"},
                                           {"coeff", "coefficient(x, monomial)"},
                                           {"polcoef", "coefficient(x, monomial)"},
                                           {"subst", "subs(x, symbol, value)"},
                                           {"deriv", "diff(x, symbol)"},
                                           {"taylor", "series(expr, x, N)"},
                                           {"serreverse", "revert(s)"},
                                           {"inverseseries", "revert(s)"},
                                           {"normal", "truncate(s)"},
                                           {"factorial", "k!"},
                                           {"elliptick", "ellipk(m)"},
                                           {"jacobisn", "sn(u, m)"},
                                           {"arcsin", "asin(x)"},
                                           {"arccos", "acos(x)"},
                                           {"arctan", "atan(x)"},
                                           {"arcsinh", "asinh(x)"},
                                           {"arccosh", "acosh(x)"},
                                           {"arctanh", "atanh(x)"},
                                           {"while", "while condition { statements }"},
                                           {"exit", "quit"}};
    for (size_t i = 0; i < sizeof pairs / sizeof *pairs; i++)
        if (strcasecmp(pairs[i][0], name) == 0)
            return pairs[i][1];
    return NULL;
}

static bool is_declaring(const Interp *in, const char *verb)
{
    const Node *statement = in->statement;
    return statement && statement->kind == NODE_COMMAND &&
           strcmp(statement->children[0]->text, verb) == 0;
}

static void add_advice(Text *out, const Interp *in, const char *name, bool called)
{
    const char *bar = strrchr(name, '_');
    char *base = memory_substring(name, bar ? (size_t)(bar - name) : 0);
    const char *near = interp_near_name(in, name),
               *near_base = bar ? interp_near_name(in, base) : NULL;
    memory_free(base);
    if (bar && bar == name + 1 && strchr("qp", *name) && strtol(bar + 1, NULL, 10) > LIMIT_MODES)
        text_printf(out, "a system may have at most %d modes", LIMIT_MODES);
    else if (counterpart(name))
        text_printf(out, "write %s", counterpart(name));
    else if (near || near_base)
        text_printf(out, "did you mean %s%s?", near ? near : near_base, near ? "" : bar);
    else if (name[0] == 'a' && is_entry_number(name + 1))
        text_printf(out, "did you mean A%s?", name + 1);
    else if (called)
        text_printf(out, "`help` lists the functions, and %s(x) = ... defines one", name);
    else
        text_printf(out, "%s needs `symbol %s` first",
                    is_declaring(in, "potential") ? "a potential is written in q, and a parameter"
                    : is_declaring(in, "hamiltonian")
                        ? "a Hamiltonian is written in q and p, and a parameter"
                        : "an indeterminate",
                    name);
}

Status unknown_name(const Interp *in, const char *name, bool called)
{
    if (strcmp(name, "break") == 0)
        return fail("break must be a statement in the block of a loop: it cannot leave a function, "
                    "an included file, or an if whose value is used");
    Text advice = {0};
    add_advice(&advice, in, name, called);
    Status status = fail("unknown name %s; %s", name, text_string(&advice));
    text_clear(&advice);
    return status;
}
