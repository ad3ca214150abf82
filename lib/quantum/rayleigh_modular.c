/* From residues to fractions, for rational coefficients. */
#include "quantum/rayleigh.h"

#include "base/budget.h"
#include "base/extremes.h"
#include "base/memory.h"
#include "guess/recovery.h"
#include "modular/chinese.h"
#include "modular/modseries.h"
#include "number/ball.h"

#include <math.h>

/* Number i of a LadderImage. */
static mpq_srcptr number_of(const Ladder *h, size_t i)
{
    const Poly *c = i < h->term_count                      ? &h->terms[i].coefficient
                    : i < h->term_count + (size_t)h->modes ? &h->frequencies[i - h->term_count]
                                                           : &h->square;
    return poly_rational(poly_rational(c) ? c : &(Poly){0});
}

static void add_images(LadderImages *list, const Ladder *h, size_t count)
{
    const size_t numbers = h->term_count + (size_t)h->modes + 1;
    list->images = memory_grow(list->images, &list->capacity, count, sizeof *list->images);
    while (list->count < count) {
        const struct LadderImage image = {residue_prime(list->tried++), modseries_new(numbers)};
        bool lucky = true;
        for (size_t i = 0; i < numbers && lucky && !budget_stopped(); i++)
            lucky = mod_rational(&image.coefficients[i], number_of(h, i), image.prime);
        if (lucky)
            list->images[list->count++] = image;
        else
            memory_free(image.coefficients);
    }
}

void ladder_images_clear(LadderImages *images)
{
    for (size_t i = 0; i < images->count; i++)
        memory_free(images->images[i].coefficients);
    memory_free(images->images);
    *images = (LadderImages){0};
}

typedef struct {
    const Lattice *lattice;
    LevelAnswer *answer;
    Remainders e;
    size_t found; /* e[a] is found for a < found */
    mpz_t denominator;
} Lifting;

static void take_in(Lifting *lifting, const uint64_t *e, const Tie *found, uint64_t p)
{
    Tie *tie = &lifting->answer->tie;
    if (found->order && (!tie->order || found->order < tie->order))
        *tie = *found;
    remainders_add_from(&lifting->e, lifting->found, e, p);
}

static void add_primes(Lifting *lifting, const struct LadderImage *images, size_t count,
                       int threads)
{
#pragma omp parallel for schedule(dynamic) ordered num_threads(threads)
    for (size_t i = 0; i < count; i++) {
        uint64_t *e = modseries_new(lifting->e.length);
        Tie tie;
        const bool lucky = rayleigh_prime(e, &tie, lifting->lattice, &images[i]);
#pragma omp ordered
        if (lucky)
            take_in(lifting, e, &tie, images[i].prime);
        memory_free(e);
    }
}

/* A denominator has most of its factors from those before it, and so these need not be found. */
static void find_fractions(Lifting *lifting)
{
    mpq_t x;
    mpq_init(x);
    while (lifting->found < lifting->e.length &&
           remainders_fraction(x, lifting->denominator, &lifting->e, lifting->found))
        poly_set_rational(&lifting->answer->e[lifting->found++], x);
    mpq_clear(x);
}

/* Enough to tell apart any two Ladders of this height. */
static size_t first_primes(const Ladder *h)
{
    enum { SPARE_BITS = 80 };
    long bits = 0;
    for (size_t i = 0; i <= h->term_count + (size_t)h->modes; i++)
        bits = larger(bits, rational_bits(number_of(h, i)));
    return residues_needed((double)bits + SPARE_BITS);
}

Status rayleigh_modular(LevelAnswer *out, const Lattice *lattice, LadderImages *images)
{
    enum { PARALLEL_FROM = 5000, GROWTH = 8 };
    const double words = (double)lattice->jets[0] * (double)lattice->cell_count +
                         (double)(lattice->link_count + 2 * lattice->site_count);
    int threads = words > PARALLEL_FROM ? budget_threads() : 1;
    if (!budget_holds((double)memory_used() + 8 * words * threads))
        threads = 1;
    TRY(budget_reserve(8 * words * threads, "the %s at order %ld", out->job, lattice->top / 2));
    Lifting lifting = {lattice, out, .found = 1};
    remainders_init(&lifting.e, (size_t)lattice->top / 2 + 1);
    mpz_init_set_ui(lifting.denominator, 1);
    for (size_t used = 0;
         lifting.found < lifting.e.length && !out->tie.order && !budget_stopped();) {
        const double behind = (double)(lifting.found - 1) / (double)lifting.e.length;
        budget_progress(out->job, out->done + out->share * pow(behind, 1.3));
        size_t count = used ? used / GROWTH + 1 : first_primes(lattice->h);
        count += ((size_t)threads - count % (size_t)threads) % (size_t)threads;
        add_images(images, lattice->h, used + count);
        add_primes(&lifting, images->images + used, count, threads);
        used += count;
        find_fractions(&lifting);
    }
    remainders_clear(&lifting.e);
    mpz_clear(lifting.denominator);
    return budget_check();
}

Status rayleigh_residues(LevelAnswer *out, const Lattice *lattice, LadderImages *images)
{
    const size_t orders = (size_t)lattice->top / 2 + 1;
    uint64_t *e = modseries_new(orders);
    add_images(images, lattice->h, 1);
    rayleigh_prime(e, &out->tie, lattice, images->images);
    for (size_t a = 1; a < orders; a++)
        poly_set_si(&out->e[a], (long)e[a], 1);
    memory_free(e);
    return budget_check();
}
