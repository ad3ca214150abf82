/* A table from names to values. Start from {0}. */
#ifndef PEND_LANG_SCOPE_H
#define PEND_LANG_SCOPE_H

#include "value/value.h"

typedef struct {
    char *name;
    Value *value; /* a reference, or NULL where the name is unset */
} Binding;

typedef struct {
    Binding *slots; /* open addressing; a slot is free where its name is NULL */
    size_t used, capacity;
} Scope;

void scope_clear(Scope *scope);
Value *scope_get(const Scope *scope, const char *name);
/* A NULL value unsets the name. */
void scope_set(Scope *scope, const char *name, Value *value);

#endif
