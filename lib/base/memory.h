/* A counting allocator for pend, GMP and MPFR. It never returns NULL and is thread-safe.
 *
 * Passing the budget (base/budget.h) only raises a flag, so that the work unwinds in order.
 * Call budget_reserve before an allocation whose size the user controls. */
#ifndef PEND_BASE_MEMORY_H
#define PEND_BASE_MEMORY_H

#include <stddef.h>

/* Routes GMP and MPFR through the counter; call it before they allocate. `exhausted` runs when
 * the system itself refuses memory, and must not return. */
void memory_install(void (*exhausted)(size_t bytes));

/* `count` zeroed items. */
void *memory_new(size_t count, size_t size) __attribute__((returns_nonnull));

/* Like realloc: new items are not zeroed. `block` may be NULL. */
void *memory_resize(void *block, size_t count, size_t size) __attribute__((returns_nonnull));

/* Makes room for `needed` items, at least doubling *capacity when it has to grow. */
void *memory_grow(void *block, size_t *capacity, size_t needed, size_t size)
    __attribute__((returns_nonnull));

char *memory_string(const char *string) __attribute__((returns_nonnull));
char *memory_substring(const char *start, size_t length) __attribute__((returns_nonnull));
void memory_free(void *block);

/* Bytes in use: exact for one thread, and within 64 kB for each other thread. */
size_t memory_used(void);

#endif
