#include "quantum/hypervirial.h"

#include "base/budget.h"
#include "base/memory.h"

#include <math.h>

typedef struct {
    const Perturbation *h;
    Poly *e, *triangle;
    const Poly **left, **right; /* room for the factors of poly_dot */
    Poly *weighted;             /* multiples of w, by place in the support */
} Moments;

/* The coefficient of lambda^l in X(m). */
static Poly *moment(const Moments *x, long m, long l)
{
    return &x->triangle[hypervirial_column(x->h, m) + l / 2];
}

/* The coefficient of lambda^l in the sum of (offset + j) w[j] lambda^j X(m+j). */
static void sum_higher_moments(Poly *out, Moments *x, long m, long l, long offset)
{
    const Perturbation *h = x->h;
    long count = 0;
    for (; count < h->support_count && h->support[count] <= l; count++) {
        long j = h->support[count];
        poly_scale_si(&x->weighted[count], &h->w[j], offset + j, 1);
        x->left[count] = &x->weighted[count];
        x->right[count] = moment(x, m + j, l - j);
    }
    poly_dot(out, x->left, x->right, (size_t)count);
}

static void solve_moment(Moments *x, long m, long l)
{
    Poly *out = moment(x, m, l), part = {0};
    sum_higher_moments(out, x, m, l, 2 * m);
    poly_scale_si(out, out, -1, m);
    if (m >= 2) {
        for (long a = 0; a <= l / 2; a++) {
            x->left[a] = &x->e[a];
            x->right[a] = moment(x, m - 2, l - 2 * a);
        }
        poly_dot(&part, x->left, x->right, (size_t)(l / 2 + 1));
        poly_scale_si(&part, &part, 2 * (m - 1), m);
        poly_add(out, out, &part);
    }
    if (m >= 4) {
        poly_scale_si(&part, moment(x, m - 4, l), (m - 1) * (m - 2) * (m - 3), 4 * m);
        poly_add(out, out, &part);
    }
    poly_clear(&part);
}

/* The level is one of `count`, after `done` others. */
static void solve_level(Moments *x, long level, long done, long count)
{
    const Perturbation *h = x->h;
    poly_set_si(&x->e[0], 2 * level + 1, 2);
    poly_set_si(moment(x, 0, 0), 1, 1);
    for (long d = 1; d <= h->order + 1; d++) {
        double share = pow((double)(d - 1) / (double)(h->order + 1), 6);
        budget_progress("levels", ((double)done + share) / (double)count);
        for (long m = 2 * d; m >= 1 && !budget_stopped(); m -= h->even ? 2 : 1) {
            long l = 2 * d - m;
            if (m == 2 && l > 0) {
                sum_higher_moments(&x->e[l / 2], x, 2, l, 0);
                poly_scale_si(&x->e[l / 2], &x->e[l / 2], 1, l);
            }
            if (m > 2 || d <= h->order)
                solve_moment(x, m, l);
        }
    }
}

Status hypervirial_levels_plain(Poly *out, const Perturbation *h, long first, long count)
{
    size_t room = 2 * (size_t)h->order + 2, size = hypervirial_triangle_size(h);
    TRY(budget_reserve(perturbation_coefficient_bytes(h) * (double)((count + 4) * 4) +
                           (double)size * 128,
                       "the levels at order %ld", h->order));
    Moments x = {.h = h,
                 .triangle = poly_array_new(size),
                 .left = memory_new(room, sizeof *x.left),
                 .right = memory_new(room, sizeof *x.right),
                 .weighted = poly_array_new(room)};
    for (long i = 0; i < count && !budget_stopped(); i++) {
        x.e = out + i * (h->order + 1);
        solve_level(&x, first + i, i, count);
    }
    budget_progress("levels", 1);
    poly_array_free(x.triangle, size);
    poly_array_free(x.weighted, room);
    memory_free(x.left);
    memory_free(x.right);
    return budget_check();
}

Status hypervirial_levels(Poly *out, const Perturbation *h, long first, long count)
{
    return perturbation_is_scalable(h) ? hypervirial_levels_modular(out, h, first, count)
                                       : hypervirial_levels_plain(out, h, first, count);
}
