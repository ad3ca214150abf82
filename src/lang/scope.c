#include "lang/scope.h"

#include "base/memory.h"

#include <string.h>

void scope_clear(Scope *scope)
{
    for (size_t i = 0; i < scope->capacity; i++) {
        memory_free(scope->slots[i].name);
        value_release(scope->slots[i].value);
    }
    memory_free(scope->slots);
    *scope = (Scope){0};
}

static Binding *find(const Scope *scope, const char *name)
{
    uint64_t hash = 14695981039346656037U; /* FNV-1a */
    for (const char *c = name; *c; c++)
        hash = (hash ^ (unsigned char)*c) * 1099511628211U;
    for (hash ^= hash >> 32;; hash++) {
        Binding *slot = &scope->slots[hash & (scope->capacity - 1)];
        if (!slot->name || strcmp(slot->name, name) == 0)
            return slot;
    }
}

Value *scope_get(const Scope *scope, const char *name)
{
    return scope->capacity ? find(scope, name)->value : NULL;
}

static void grow(Scope *scope)
{
    const Scope old = *scope;
    scope->capacity = old.capacity ? 2 * old.capacity : 16;
    scope->slots = memory_new(scope->capacity, sizeof *scope->slots);
    for (size_t i = 0; i < old.capacity; i++)
        if (old.slots[i].name)
            *find(scope, old.slots[i].name) = old.slots[i];
    memory_free(old.slots);
}

void scope_set(Scope *scope, const char *name, Value *value)
{
    if (2 * scope->used >= scope->capacity)
        grow(scope);
    Binding *slot = find(scope, name);
    if (!slot->name) {
        slot->name = memory_string(name);
        scope->used++;
    }
    Value *old = slot->value;
    slot->value = value ? value_retain(value) : NULL;
    value_release(old);
}
