/* The values of the language. A value does not change once it is filled in.
 *
 * A new value belongs to the pool, which the evaluator drains after each statement, call and turn
 * of a loop. So a built-in frees nothing, even when it fails. Whatever keeps a value for longer
 * takes a reference. For the main thread only. */
#ifndef PEND_VALUE_VALUE_H
#define PEND_VALUE_VALUE_H

#include "algebra/lineage.h"
#include "number/small.h"
#include "oscillator/potential.h"

typedef enum {
    VALUE_NOTHING,
    VALUE_BOOLEAN,
    VALUE_NUMBER, /* exact */
    VALUE_REAL,
    VALUE_POLY, /* with a symbol in it */
    VALUE_SERIES,
    VALUE_FORMULA, /* not a polynomial */
    VALUE_TEXT,
    VALUE_SEQUENCE, /* an A-number, in `text` */
    VALUE_LIST,
    VALUE_RECORD,
    VALUE_FUNCTION,
} ValueKind;

/* How `table` reads a series: a set of these flags, or 0 for a plain series. */
enum {
    LAYOUT_COSINES = 1,   /* rows by powers of cos(phi) */
    LAYOUT_SINES = 2,     /* rows by sin(2 m phi) */
    LAYOUT_PARTITIONS = 4 /* by partitions, for a generic potential */
};

/* What a value remembers of where it came from. Arithmetic passes these on. */
typedef struct {
    bool decimal;    /* shown in decimals */
    bool irrational; /* and that only since it holds an irrational number: this is not passed on */
    bool roots;      /* its roots are shown as roots: it comes from an irrational potential */
    bool estimate;   /* a ball whose radius says only which digits of its midpoint to show */
    bool fourier;    /* shown in multiple angles */
    bool from_zero;  /* a list whose first b-file index is 0, not 1 */
    bool graded;     /* a list of the parts of a sum, by degree: see value/graded.h */
    uint8_t layout;  /* of a series */
    Potential *origin; /* the potential of a quantity's series, or NULL; a reference */
} Traits;

typedef struct Value Value;

typedef struct {
    Value **items;
    char **names; /* of a record's fields */
    size_t length, capacity;
    Value *columns; /* for a list of rows: a list of texts that head its columns, or NULL */
} Items;

typedef struct {
    Real ball;
    Poly exact; /* the same number, where it is known exactly (value/operands.h); else 0 */
} RealValue;

typedef struct {
    const char *name;
    const struct Builtin *builtin; /* or NULL for a script's own function, which has: */
    const struct Node *definition;
    struct Source *source;         /* a reference that keeps the definition alive */
    struct Remembered *remembered; /* the values that it keeps, or NULL; borrowed */
} Function;

struct Value {
    ValueKind kind;
    short depth;   /* of the lists in a list */
    bool in_place; /* a number whose parts are in `limbs`, which GMP may read but not write */
    uint8_t steps; /* of a decimal: how many operations on long numbers led to it, up to a few */
    Traits traits;
    long references;
    Lineage *lineage; /* of a number or a real, once it has one; a reference */
    union {
        bool boolean;
        struct {
            mpq_t number;
            mp_limb_t limbs[2]; /* its parts, where it is in place */
        };
        RealValue real;
        Poly poly;
        Series series;
        Formula *formula;
        char *text;
        Items list; /* of a list or a record */
        Function function;
    };
};

/* An empty or zero value, to fill in. A real starts at the working precision. */
Value *value_new(ValueKind kind) __attribute__((returns_nonnull));

Value *value_boolean(bool truth);
/* These two allocate nothing for the digits. n is above LONG_MIN. */
Value *value_long(long n) __attribute__((returns_nonnull));
Value *value_small(Small x) __attribute__((returns_nonnull));
Value *value_rational(mpq_srcptr x);
/* A measured number: the finite `x` rounded to `digits` significant digits, shown as a decimal. */
Value *value_double(double x, int digits);
Value *value_text(const char *string);
Value *value_variable(Variable x);
/* These two give the simplest kind that holds the result. */
Value *value_poly(const Poly *p);
Value *value_formula(Formula *f);
/* The same, without bringing quotients over one denominator. */
Value *value_formula_as_written(Formula *f);

/* To refuse a list before it is built. */
Status list_check_length(size_t length);
/* These take their own references. Past a limit, they raise the budget's flag. */
void list_add(Value *list, Value *item);
/* From 0 up to the length, which appends. Where it fails, the list is as it was. */
Status list_set(Value *list, size_t index, Value *item);
void list_set_columns(Value *list, const char *const *names, size_t count);
void record_add(Value *record, const char *name, Value *item);
/* NULL where there is no such field. */
Value *record_field(const Value *record, const char *name);

/* A list or record like `list`, of what the function makes of each item. */
typedef Status ValueMap(Value **out, Value *item, const void *context);
Status value_map(Value **out, const Value *list, ValueMap *function, const void *context);

/* A copy whose traits may be changed. */
Value *value_copy(const Value *value);
/* An operand that passes on nothing but whether `value` is marked as a decimal. */
Value *value_decimal_mark(const Value *value);
/* Gives a fresh value the traits of an operand as well as its own. */
static inline void value_inherit(Value *fresh, const Value *operand)
{
    Traits *traits = &fresh->traits;
    if (operand->traits.decimal && !operand->traits.irrational) {
        traits->decimal = true;
        traits->irrational = false;
    }
    traits->estimate |= operand->traits.estimate;
    traits->roots |= operand->traits.roots;
    traits->fourier |= operand->traits.fourier;
    if (fresh->kind != operand->kind)
        return;
    traits->from_zero |= operand->traits.from_zero;
    traits->layout = traits->layout ? traits->layout : operand->traits.layout;
    if (!traits->origin && operand->traits.origin)
        traits->origin = potential_retain(operand->traits.origin);
}

static inline bool value_is_number(const Value *value)
{
    return value->kind == VALUE_NUMBER || value->kind == VALUE_REAL;
}

/* A number, a polynomial, a series or a formula. */
static inline bool value_is_expression(const Value *value)
{
    return value->kind >= VALUE_NUMBER && value->kind <= VALUE_FORMULA;
}

static inline bool value_has_items(const Value *value)
{
    return value->kind == VALUE_LIST || value->kind == VALUE_RECORD;
}

static inline bool value_is_plain_list(const Value *value)
{
    return value->kind == VALUE_LIST && !value->traits.graded;
}

/* Whether an irrational constant (algebra/constant.h) is anywhere in it. */
bool value_has_constant(const Value *value);

/* Whether it is a number, a real or a polynomial; then `out` is that. */
bool value_as_poly(Poly *out, const Value *value);
/* A new reference, for those three or a formula; else NULL. */
Formula *value_as_formula(const Value *value);
/* Whether it is a number or a real; then `out` is that. */
bool value_as_real(Real *out, const Value *value);
bool value_as_double(double *out, const Value *value);
/* Whether it is an integer that fits. */
bool value_as_long(long *out, const Value *value);

static inline bool value_as_small(Small *out, const Value *value)
{
    if (!value->in_place)
        return value->kind == VALUE_NUMBER && number_as_small(out, value->number);
    const long size = (long)value->limbs[0];
    *out = (Small){mpq_numref(value->number)->_mp_size < 0 ? -size : size, (long)value->limbs[1]};
    return true;
}

/* For messages: "a series". */
const char *value_kind_name(const Value *value);

/* The rest is inline, since the evaluator does little else in a loop of small numbers. */

typedef struct {
    Value **values;
    size_t length, capacity;
} Pool;

extern Pool value_pool;

void value_destroy(Value *value);
void pool_grow(void);
/* Returns the memory that is kept for the next values, if the pool is empty. */
void pool_trim(void);

static inline Value *value_retain(Value *value)
{
    value->references++;
    return value;
}

/* Accepts NULL. */
static inline void value_release(Value *value)
{
    if (value && --value->references == 0)
        value_destroy(value);
}

/* Puts a value that is kept elsewhere into the pool too, and returns it. */
static inline Value *pool_hold(Value *value)
{
    if (value_pool.length == value_pool.capacity)
        pool_grow();
    return value_pool.values[value_pool.length++] = value_retain(value);
}

static inline size_t pool_mark(void)
{
    return value_pool.length;
}

/* Drops the pool's hold on the values made since the mark, except `keep` (or NULL). */
static inline void pool_drain(size_t mark, Value *keep)
{
    if (keep)
        value_retain(keep);
    while (value_pool.length > mark)
        value_release(value_pool.values[--value_pool.length]);
    if (keep)
        pool_hold(keep)->references--;
}

#endif
