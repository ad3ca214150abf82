/* The storage of forms. */
#include "modes/form.h"

#include "base/budget.h"
#include "base/memory.h"
#include "modes/field.h"

#include <string.h>

/* A monomial gains factors from its own mode on, and so is made only once. */
static void list_monomials(Space *space, int top)
{
    const int last = space->n - 1;
    size_t count = 1, capacity = 0;
    Monomial *all = memory_grow(NULL, &capacity, 1, sizeof *all);
    all[0] = (Monomial){0};
    for (size_t i = 0; i < count; i++) {
        all = memory_grow(all, &capacity, count + LIMIT_MODES, sizeof *all);
        Monomial *m = all + i;
        m->up[last] = m->down[last] = (uint32_t)i;
        for (int j = 0; j < last && m->total < top; j++) {
            m->up[j] = j < m->mode ? all[all[m->parent].up[j]].up[m->mode] : (uint32_t)count;
            if (j >= m->mode) {
                all[count] = (Monomial){.parent = (uint32_t)i, .mode = j, .total = m->total + 1};
                memcpy(all[count].exponents, m->exponents, sizeof m->exponents);
                all[count++].exponents[j]++;
            }
            all[m->up[j]].down[j] = (uint32_t)i;
        }
    }
    space->monomials = all;
    space->lengths = memory_new((size_t)top + 1, sizeof *space->lengths);
    for (size_t degree = 0, i = 0; degree <= (size_t)top; space->lengths[degree++] = i)
        while (i < count && (size_t)all[i].total <= degree)
            i++;
    space->identity = memory_new(count, sizeof(Move));
    for (uint32_t i = 0; i < count; i++)
        space->identity[i] = (Move){0, i, i, 1};
}

static size_t mirror_count(const Space *space)
{
    return (size_t)space->n * (2 * (size_t)space->degree + 1);
}

static Status list_mirrors(Space *space)
{
    Poly step = {0}, power = {0};
    Status status = OK;
    for (long i = 0; i < 2L * space->n && !status; i++) {
        const long sign = i % 2 ? -1 : 1, middle = i / 2 * (2 * space->degree + 1) + space->degree;
        poly_set_si(&power, 1, 1);
        poly_scale_si(&step, space->modes->scales + i / 2, 1, 2);
        if (sign > 0)
            status = field_invert(&step, &step);
        for (long k = 1; k <= space->degree; k++) {
            poly_mul(&power, &power, &step);
            space->ring->set(space->ring,
                             item_at(space, space->mirrors, (size_t)(middle + sign * k)), &power);
        }
    }
    poly_set_si(&power, 1, 1);
    space->ring->set(space->ring, space->one, &power);
    poly_clear(&step);
    poly_clear(&power);
    return status;
}

Status space_init(Space *space, Ring *ring, const Modes *modes, const Resonances *resonances,
                  long degree)
{
    *space = (Space){.ring = ring,
                     .modes = modes,
                     .resonances = resonances,
                     .n = modes->count,
                     .degree = degree};
    list_monomials(space, (int)degree / 2 + 1);
    space->one = items_new(space, 1);
    space->mirrors = items_new(space, mirror_count(space));
    return list_mirrors(space);
}

void space_clear(Space *space)
{
    items_free(space, space->one, 1);
    items_free(space, space->mirrors, mirror_count(space));
    memory_free(space->monomials);
    memory_free(space->lengths);
    memory_free(space->identity);
}

/* The byte before it says how far in it starts. */
static void *aligned_new(size_t bytes)
{
    unsigned char *block = memory_new(1, bytes + RING_ALIGNMENT);
    const size_t skipped = RING_ALIGNMENT - (uintptr_t)block % RING_ALIGNMENT;
    block[skipped - 1] = (unsigned char)skipped;
    return block + skipped;
}

void sums_free(void *sums)
{
    unsigned char *start = sums;
    if (start)
        memory_free(start - start[-1]);
}

void *items_new(const Space *space, size_t count)
{
    return aligned_new(count * space->ring->item_size);
}

void items_free(const Space *space, void *items, size_t count)
{
    if (items && space->ring->clear)
        space->ring->clear(items, count);
    sums_free(items);
}

void *sums_new(const Space *space, size_t count)
{
    return aligned_new(count * space->ring->sum_size);
}

static void *unless_zero(const Space *space, void *items, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (!space->ring->is_zero(space->ring, item_at(space, items, i)))
            return items;
    items_free(space, items, count);
    return NULL;
}

void *sums_close(const Space *space, void *sums, size_t count)
{
    void *items = items_new(space, count);
    space->ring->close(space->ring, items, sums, count);
    return unless_zero(space, items, count);
}

void *part_add(const Space *space, void *part, const void *other, size_t count, const void *factor,
               int sign)
{
    const Ring *ring = space->ring;
    if (!other || !factor)
        return part;
    void *sums = ring->sums_are_items && part ? part : sums_new(space, count);
    ring->add(ring, sums, factor, other, space->identity, count, sign);
    if (ring->sums_are_items)
        return unless_zero(space, sums, count);
    if (part)
        ring->add(ring, sums, space->one, part, space->identity, count, 1);
    items_free(space, part, count);
    part = sums_close(space, sums, count);
    sums_free(sums);
    return part;
}

static void block_clear(const Space *space, Block *block)
{
    for (int side = 0; side < 2; side++) {
        items_free(space, block->parts[side], space->lengths[block->actions]);
        block->parts[side] = NULL;
    }
}

void form_clear(const Space *space, Form *form)
{
    for (size_t i = 0; i < form->count; i++)
        block_clear(space, form->blocks + i);
    memory_free(form->blocks);
    memory_free(form->slots);
    *form = (Form){.degree = form->degree};
}

static uint64_t combination_key(const Combination *c)
{
    uint64_t key = 0;
    for (int i = LIMIT_MODES; i-- > 0;)
        key = (key + (uint64_t)c->k[i]) * UINT64_C(0x9e3779b97f4a7c15);
    return key;
}

static uint32_t *slot_of(const Form *form, const Combination *c, uint64_t key)
{
    for (size_t i = key >> 32;; i++) {
        uint32_t *slot = form->slots + (i & (form->slot_count - 1));
        if (!*slot || (form->blocks[*slot - 1].key == key &&
                       memcmp(&form->blocks[*slot - 1].c, c, sizeof *c) == 0))
            return slot;
    }
}

static void rehash(Form *form, size_t slot_count)
{
    memory_free(form->slots);
    form->slots = memory_new(form->slot_count = slot_count, sizeof *form->slots);
    for (size_t i = 0; i < form->count; i++)
        *slot_of(form, &form->blocks[i].c, form->blocks[i].key) = (uint32_t)i + 1;
}

Block *form_find(const Form *form, const Combination *c, uint64_t key)
{
    const uint32_t index = form->count ? *slot_of(form, c, key) : 0;
    return index ? form->blocks + index - 1 : NULL;
}

Block *form_block(Form *form, const Combination *c, uint64_t key)
{
    enum { SPARSENESS = 4, FIRST_SLOTS = 16 };
    if (SPARSENESS * form->count >= form->slot_count)
        rehash(form, form->slot_count ? 2 * form->slot_count : FIRST_SLOTS);
    uint32_t *slot = slot_of(form, c, key);
    if (!*slot) {
        form->blocks = memory_grow(form->blocks, &form->capacity, form->count + 1, sizeof(Block));
        form->blocks[form->count++] =
            (Block){*c, key, (int)(form->degree - combination_order(c)) / 2, {NULL, NULL}};
        *slot = (uint32_t)form->count;
    }
    return form->blocks + *slot - 1;
}

void form_compact(Form *form)
{
    const size_t count = form->count;
    form->count = 0;
    for (size_t i = 0; i < count; i++)
        if (form->blocks[i].parts[0] || form->blocks[i].parts[1])
            form->blocks[form->count++] = form->blocks[i];
    if (form->count < count)
        rehash(form, form->slot_count);
}

void block_exponents(int *out, const Space *space, const Block *block, size_t index)
{
    const Monomial *m = space->monomials + index;
    for (int i = 0; i < space->n; i++) {
        const int k = block->c.k[i],
                  action = i + 1 < space->n ? m->exponents[i] : block->actions - m->total;
        out[i] = action + (k > 0 ? k : 0);
        out[space->n + i] = out[i] - k;
    }
}

void form_set(const Space *space, Form *form, const int *exponents, const Complex *value)
{
    Combination c = {0};
    size_t index = 0;
    for (int i = 0; i < space->n; i++) {
        c.k[i] = (int16_t)(exponents[i] - exponents[space->n + i]);
        for (int j = exponents[c.k[i] > 0 ? space->n + i : i]; j > 0; j--)
            index = space->monomials[index].up[i];
    }
    for (int side = 0; side < 2; side++) {
        const Poly *x = side ? &value->im : &value->re;
        if (poly_is_zero(x))
            continue;
        Block *block = form_block(form, &c, combination_key(&c));
        if (!block->parts[side])
            block->parts[side] = items_new(space, space->lengths[block->actions]);
        space->ring->set(space->ring, item_at(space, block->parts[side], index), x);
    }
}

void form_add(const Space *space, Form *form, const Form *other, const void *factor, long reach)
{
    for (size_t i = 0; i < other->count && !budget_stopped(); i++) {
        const Block *source = other->blocks + i;
        if (!resonances_reach(space->resonances, &source->c, reach))
            continue;
        Block *block = form_block(form, &source->c, source->key);
        for (int side = 0; side < 2; side++)
            block->parts[side] = part_add(space, block->parts[side], source->parts[side],
                                          space->lengths[block->actions], factor, 1);
    }
    form_compact(form);
}

Form *forms_new(const Space *space)
{
    Form *forms = memory_new((size_t)space->degree + 1, sizeof *forms);
    for (long d = 0; d <= space->degree; d++)
        forms[d].degree = d;
    return forms;
}

void forms_free(const Space *space, Form *forms)
{
    for (long d = 0; d <= space->degree; d++)
        form_clear(space, forms + d);
    memory_free(forms);
}
