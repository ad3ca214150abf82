#include "builtins/oscillator/recurrence.h"

#include "algebra/constant.h"
#include "base/limits.h"
#include "base/memory.h"
#include "builtins/tables/entries.h"
#include "guess/guess.h"
#include "lang/interp.h"
#include "output/formula_line.h"

enum { DEFAULT_ORDER = 12, DEFAULT_DEGREE = 40, DEFAULT_SPARE = 4, SEQUENCE_TERMS = 100 };
enum { FORMAT_LIST, FORMAT_OEIS };

typedef struct {
    Poly *items;
    size_t length, capacity;
} Terms;

static Poly *add_term(Terms *terms)
{
    terms->items = memory_grow(terms->items, &terms->capacity, terms->length + 1, sizeof(Poly));
    terms->items[terms->length] = (Poly){0};
    return terms->items + terms->length++;
}

Value *equation_as_list(const Equation *e)
{
    Value *list = value_new(VALUE_LIST);
    for (size_t i = 0; i < e->length; i++)
        list_add(list, value_poly(e->coefficients + i));
    return list;
}

static Status receive_run(const Run *run, const Text *rendered, void *context)
{
    (void)rendered;
    for (size_t i = 0; i < run->count; i++)
        poly_set_rational(add_term(context), run->terms + i);
    return OK;
}

static Status read_sequence(Terms *out, long *first, Interp *in, const char *name, long count)
{
    OeisEntry entry;
    TRY(entry_find(&entry, name));
    *first = entry.offset;
    const Receiver receiver = {.receive = receive_run, .context = out};
    return entry_stream(in, &entry, 0, count, &receiver, NULL);
}

static Status read_list(Terms *out, const Items *list, long count)
{
    for (size_t i = 0; i < list->length && (long)i < count; i++)
        if (!value_as_poly(add_term(out), list->items[i]))
            return fail("item %zu is %s, but a recurrence needs numbers or polynomials", i + 1,
                        value_kind_name(list->items[i]));
    return OK;
}

/* Reads at most `count` terms, or all for 0; *first is the index of the first. */
static Status read_terms(Terms *out, long *first, Interp *in, const Value *s, long count,
                         int format)
{
    if (s->kind == VALUE_SEQUENCE)
        return read_sequence(out, first, in, s->text, count ? count : SEQUENCE_TERMS);
    count = count ? count : LIMIT_LIST_LENGTH;
    if (s->kind == VALUE_LIST) {
        /* The OEIS line goes by the indices of the list's b-file. */
        *first = format == FORMAT_OEIS && s->traits.from_zero ? 0 : 1;
        return read_list(out, &s->list, count);
    }
    if (s->kind != VALUE_SERIES)
        return fail("recurrence takes a series, a list or an A-number, not %s%s",
                    value_kind_name(s),
                    s->kind == VALUE_FORMULA ? "; expand it first, with series(expr, x, 40)" : "");
    *first = s->series.start < 0 ? s->series.start : 0;
    for (long n = *first; n < s->series.order && n - *first < count; n++)
        poly_set(add_term(out), series_at(&s->series, n));
    return OK;
}

static Status check_terms(const Search *search, int format)
{
    if (search->count <= search->spare)
        return fail("%ld terms are too few to guess a recurrence and check it on %ld spare ones; "
                    "give more, as with a higher `order`",
                    search->count, search->spare);
    for (long i = 0; i < search->count; i++) {
        const Poly *term = search->terms + i;
        if (poly_has_constant(term))
            return fail(
                "term %ld is irrational or not exact, and a recurrence needs fractions or symbols",
                search->first + i);
        if (poly_depends_on(term, VAR_N))
            return fail("the terms hold n, which the recurrence needs for its index; give it a "
                        "value or another name with subs");
        if (format == FORMAT_OEIS && !poly_rational(term))
            return fail("an OEIS formula line needs numbers, but term %ld holds a symbol",
                        search->first + i);
    }
    return OK;
}

static Status none_found(const Search *search)
{
    Text limits = {0};
    search_describe(&limits, search);
    const bool short_of_terms = search_degree(search, search->order) < search->degree;
    Status status = fail("no recurrence found %s. There may be none; %s", text_string(&limits),
                         short_of_terms ? "more terms would widen the search"
                                        : "the options order and degree widen the search");
    text_clear(&limits);
    return status;
}

/* A factor n - k in the last coefficient lets one term be anything, a misprint too. */
static void note_free_term(Call *call, const Equation *e, const Search *search)
{
    const long order = (long)e->length - 1;
    Poly n = {0}, value = {0};
    for (long i = search->count - 1; i >= order; i--) {
        poly_set_si(&n, search->first + i - order, 1);
        Status status = poly_substitute(&value, e->coefficients + order, VAR_N, &n);
        const bool is_free = !status && poly_is_zero(&value);
        status_free(status);
        if (is_free)
            interp_note(call->in,
                        "it does not give term %ld from those before: its last "
                        "coefficient is 0 there",
                        search->first + i);
        if (is_free || status)
            break;
    }
    poly_clear(&n);
    poly_clear(&value);
}

static Status present(Call *call, const Equation *e, const Search *search, long spare, int format)
{
    interp_note(call->in,
                "this recurrence is a guess: it fits the terms %ld to %ld exactly, %ld more than "
                "it takes to fix it",
                search->first, search->first + search->count - 1, spare);
    note_free_term(call, e, search);
    if (format == FORMAT_LIST) {
        call->result = equation_as_list(e);
        return OK;
    }
    Text line = {0};
    Status status = formula_line_write(&line, e, search->first);
    call->result = value_text(text_string(&line));
    text_clear(&line);
    return status;
}

static Status guess(Call *call, const Search *search, int format)
{
    TRY(check_terms(search, format));
    Equation equation = {0};
    long spare = 0;
    Status status = guess_equation(&equation, &spare, search);
    if (!status)
        status =
            equation.length ? present(call, &equation, search, spare, format) : none_found(search);
    equation_clear(&equation);
    return status;
}

static Status read_limits(Call *call, Search *search)
{
    TRY(arg_long(call, call_option(call, "order"), "the order", 0, 100, &search->order));
    TRY(arg_long(call, call_option(call, "degree"), "the degree", 0, 500, &search->degree));
    return arg_long(call, call_option(call, "spare"), "the number of spare terms", 1,
                    LIMIT_LIST_LENGTH, &search->spare);
}

Status run_recurrence(Call *call)
{
    static const char *const formats[] = {"list", "oeis", NULL};
    Search search = {.variable = VAR_N,
                     .order = DEFAULT_ORDER,
                     .degree = DEFAULT_DEGREE,
                     .spare = DEFAULT_SPARE};
    Argument *arg = call_argument(call, 0);
    Value *s = NULL;
    int format = FORMAT_LIST;
    long count = 0, offset = 0;
    TRY(arg_value(call, arg, &s));
    TRY(read_limits(call, &search));
    TRY(arg_choice(call, call_option(call, "format"), "the format", formats, &format));
    TRY(arg_long(call, call_option(call, "terms"), "the number of terms", 1, LIMIT_ORDER, &count));
    TRY(arg_long(call, call_option(call, "offset"), "the offset", -LIMIT_LIST_LENGTH,
                 LIMIT_LIST_LENGTH, &offset));

    Terms terms = {0};
    Status status = read_terms(&terms, &search.first, call->in, s, count, format);
    search.terms = terms.items;
    search.count = (long)terms.length;
    if (call_option(call, "offset"))
        search.first = offset;
    if (!status)
        status = guess(call, &search, format);
    poly_array_free(terms.items, terms.length);
    return arg_blame(call, arg, status);
}
