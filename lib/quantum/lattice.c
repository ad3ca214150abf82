#include "quantum/lattice.h"

#include "algebra/rounding.h"
#include "base/budget.h"
#include "base/memory.h"
#include "modes/resonance.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    uint32_t source, target, jump;
} Step;

typedef struct {
    Lattice *lattice;
    size_t capacity;
    uint32_t *slots; /* 1 + the number of a site, or 0 */
    size_t slot_count;
    Step *steps; /* those of a source stand together */
    size_t step_count, step_capacity;
    long *span;  /* the longest way that so many orders can go */
    long radius; /* of the farthest partner */
} Search;

static uint32_t *find_slot(const Search *s, const Site *site)
{
    const int modes = s->lattice->h->modes;
    uint64_t hash = site->imaginary;
    for (int i = 0; i < modes; i++)
        hash = (hash + (uint32_t)site->shift[i]) * UINT64_C(0x9E3779B97F4A7C15);
    for (hash >>= 24;; hash++) {
        uint32_t *slot = &s->slots[hash & (s->slot_count - 1)];
        const Site *other = *slot ? &s->lattice->sites[*slot - 1] : NULL;
        if (!other || (other->imaginary == site->imaginary &&
                       memcmp(other->shift, site->shift, sizeof site->shift) == 0))
            return slot;
    }
}

static uint32_t visit(Search *s, const Site *site)
{
    Lattice *l = s->lattice;
    if (2 * l->site_count >= s->slot_count) {
        memory_free(s->slots);
        s->slot_count = s->slot_count ? 4 * s->slot_count : 64;
        s->slots = memory_new(s->slot_count, sizeof *s->slots);
        for (size_t i = 0; i < l->site_count; i++)
            *find_slot(s, &l->sites[i]) = (uint32_t)i + 1;
    }
    uint32_t *slot = find_slot(s, site);
    if (!*slot) {
        l->sites = memory_grow(l->sites, &s->capacity, l->site_count + 2, sizeof *l->sites);
        l->sites[l->site_count] = *site;
        *slot = (uint32_t)++l->site_count;
    }
    Site *known = &l->sites[*slot - 1];
    known->first = site->first < known->first ? site->first : known->first;
    return *slot - 1;
}

static void leave(Search *s, uint32_t source)
{
    const Lattice *l = s->lattice;
    const Ladder *h = l->h;
    const Site from = l->sites[source];
    Site to = {.last = -1};
    for (uint32_t jump = 0; jump < h->jump_count; jump++) {
        const Effect *effect = h->jumps[jump].effect;
        if (from.first + effect->order > l->top)
            break;
        to.first = from.first + (int32_t)effect->order;
        to.imaginary = from.imaginary != effect->imaginary;
        bool exists = true;
        for (int i = 0; i < h->modes && exists; i++) {
            to.shift[i] = from.shift[i] + effect->shift[i];
            exists = l->level[i] + to.shift[i] >= 0;
        }
        const long length = shift_length(to.shift, h->modes);
        /* The level is real, since H is Hermitian. */
        if (!exists || length > s->radius + s->span[l->top - to.first] || (!length && to.imaginary))
            continue;
        if (s->step_count == UINT32_MAX) {
            budget_raise("a level has too many couplings between states: the limit is 4 billion");
            return;
        }
        s->steps = memory_grow(s->steps, &s->step_capacity, s->step_count + 1, sizeof *s->steps);
        s->steps[s->step_count++] = (Step){source, visit(s, &to), jump};
    }
}

/* The first tie is a term of the normal form, whose degree at the order l is l + 2. */
static long farthest_partner(const Lattice *l)
{
    Modes borrowed = {.count = l->h->modes};
    memcpy(borrowed.frequencies, l->h->frequencies, sizeof borrowed.frequencies);
    return borrowed.count > 1 ? resonance_longest(&borrowed, l->level, l->top + 2) : 0;
}

static void measure(Search *s)
{
    const Lattice *l = s->lattice;
    const Ladder *h = l->h;
    s->span = memory_new((size_t)l->top + 1, sizeof *s->span);
    for (const Jump *jump = h->jumps; jump < h->jumps + h->jump_count; jump++) {
        const long j = jump->effect->order;
        if (j > l->top || s->span[j] >= jump->length)
            continue;
        for (long t = j; t <= l->top; t++)
            if (s->span[t] < s->span[t - j] + jump->length)
                s->span[t] = s->span[t - j] + jump->length;
    }
}

static Status mark_partner(Site *site, const Ladder *h)
{
    Poly gap = {0};
    ladder_gap(&gap, h, site->shift);
    Status status = poly_may_be_zero(&site->partner, &gap);
    poly_clear(&gap);
    return status;
}

/* Sets `last`, from the level and the partners backwards. Each pass lets ways grow longer; the
 * steps stand by rising order, so few are needed. */
static Status look_back(Search *s)
{
    Lattice *l = s->lattice;
    for (Site *site = l->sites; site < l->sites + l->site_count; site++) {
        if (site > l->sites && shift_length(site->shift, l->h->modes) <= s->radius)
            TRY(mark_partner(site, l->h));
        if (site == l->sites || site->partner)
            site->last = (int32_t)(l->top - (l->top - site->first) % 2);
    }
    for (bool changed = true; changed && !budget_stopped();) {
        changed = false;
        for (size_t i = 0; i < s->step_count; i++) {
            const Step *step = &s->steps[i];
            const long last = l->sites[step->target].last - l->h->jumps[step->jump].effect->order;
            Site *source = &l->sites[step->source];
            if (last > source->last && last >= source->first) {
                source->last = (int32_t)last;
                changed = true;
            }
        }
    }
    return budget_check();
}

static bool is_taken(const Search *s, const Step *step)
{
    const Lattice *l = s->lattice;
    return l->sites[step->source].first + l->h->jumps[step->jump].effect->order <=
           l->sites[step->target].last;
}

/* Numbers the cells and the links, and drops the sites that have none. */
static void arrange(Search *s)
{
    Lattice *l = s->lattice;
    Site *const end = l->sites + l->site_count;
    for (size_t i = 0; i < s->step_count; i++)
        if (is_taken(s, &s->steps[i])) {
            l->sites[s->steps[i].source].leaving++;
            l->sites[s->steps[i].target].arriving++;
        }
    size_t arrivals = 0;
    for (Site *site = l->sites; site < end; site++) {
        site->cell = l->cell_count;
        l->cell_count += site->last < 0 ? 0 : (size_t)(site->last - site->first) / 2 + 1;
        site->leaving = l->link_count += site->leaving;
        site->arriving = arrivals += site->arriving;
    }
    l->links = memory_new(l->link_count, sizeof *l->links);
    l->arrivals = memory_new(l->link_count, sizeof *l->arrivals);
    for (size_t i = s->step_count; i-- > 0;) {
        const Step *step = &s->steps[i];
        if (!is_taken(s, step))
            continue;
        Site *source = &l->sites[step->source];
        const Effect *effect = l->h->jumps[step->jump].effect;
        const size_t arrival = --l->sites[step->target].arriving;
        l->links[--source->leaving] = (Link){step->jump, (uint32_t)arrival};
        l->arrivals[arrival] =
            (Arrival){source->cell, source->first + (int32_t)effect->order, effect->slope};
    }
    l->site_count = 0;
    for (const Site *site = l->sites; site < end; site++)
        if (site->last >= 0)
            l->sites[l->site_count++] = *site;
    l->sites[l->site_count] = (Site){.leaving = l->link_count, .arriving = l->link_count};
}

long lattice_detuning(const Lattice *lattice, const Site *site)
{
    long sum = 0;
    for (int i = 0; i < lattice->h->modes; i++)
        sum += lattice->detuning[i] * site->shift[i];
    return sum;
}

static Status plan_jets(Lattice *l)
{
    Site *const end = l->sites + l->site_count;
    uint64_t draw = 1;
    l->jets = memory_new((size_t)l->top + 1, sizeof *l->jets);
    for (Site *site = l->sites + 1; site < end && l->h->modes > 1; site++) {
        TRY(mark_partner(site, l->h));
        for (long order = site->first; site->partner && order <= site->last; order += 2)
            l->jets[order - 1] = 1;
    }
    for (const Site *site = l->sites; site < end; site++)
        if (site->partner && !lattice_detuning(l, site)) {
            for (int i = 0; i < l->h->modes; i++) {
                draw = draw * UINT64_C(6364136223846793005) + 1;
                l->detuning[i] = (long)(draw >> 40);
            }
            site = l->sites;
        }
    l->jets[l->top] = 1 + l->h->has_slope;
    for (long order = l->top; order > 0; order--)
        l->jets[order - 1] += l->jets[order];
    return OK;
}

Status lattice_init(Lattice *out, const Ladder *h, const long *level, long top)
{
    *out = (Lattice){.h = h, .level = level, .top = top};
    Search s = {.lattice = out, .radius = farthest_partner(out)};
    measure(&s);
    visit(&s, &(Site){0});
    for (long order = 0; order < top; order++)
        for (uint32_t i = 0; i < out->site_count && !budget_stopped(); i++)
            if (out->sites[i].first == order)
                leave(&s, i);
    memory_free(s.slots);
    memory_free(s.span);
    Status status = look_back(&s);
    if (!status)
        arrange(&s);
    memory_free(s.steps);
    return status ? status : plan_jets(out);
}

void lattice_clear(Lattice *lattice)
{
    memory_free(lattice->sites);
    memory_free(lattice->links);
    memory_free(lattice->arrivals);
    memory_free(lattice->jets);
    *lattice = (Lattice){0};
}

long lattice_degree(const Lattice *lattice, const Site *site)
{
    if (site[1].leaving == site->leaving)
        return 0;
    return lattice->h->jumps[lattice->links[site[1].leaving - 1].jump].degree;
}
