#include "verify/bender_wu.h"

#include "base/budget.h"
#include "base/memory.h"
#include "verify/sample.h"

typedef struct {
    uint64_t *w, *e; /* by push, and by j */
    uint64_t **rows;
} Solution;

typedef struct {
    const Recursion *r;
    uint64_t prime, n;
    uint64_t *inverse;   /* of 1 to 3 top + 2 */
    __uint128_t *source; /* the sums, for the row in hand */
    Solution branches[BRANCH_COUNT];
} Work;

/* source += factor * row, moved on by `offset` places. */
static void add_row(Work *work, uint64_t factor, const uint64_t *row, long offset)
{
    const long count = recursion_row_length(work->r) - offset;
    __uint128_t *source = work->source + offset;
    /* Taking off a multiple of the prime from the high word keeps each sum from overflowing. */
    for (long at = 0; at < count; at++) {
        __uint128_t sum = source[at] + (__uint128_t)factor * row[at];
        source[at] = sum - ((__uint128_t)(sum >> 127 ? work->prime : 0) << 64);
    }
}

/* Adds the two sums for row l, with the e and w of one branch and the A of another; all but e[l].
 */
static void add_sums(Work *work, Branch by, Branch of, long l)
{
    const Recursion *r = work->r;
    uint64_t *const *rows = work->branches[of].rows;
    for (long j = 2; j < l; j += 2)
        add_row(work, work->branches[by].e[j], rows[l - j], recursion_offset(r, j, 0));
    for (size_t at = 0; at < r->pushes[by].count; at++) {
        const Push *term = &r->pushes[by].terms[at];
        if (term->j <= l)
            add_row(work, work->prime - work->branches[by].w[at], rows[l - term->j],
                    recursion_offset(r, term->j, term->p));
    }
}

static uint64_t residue(long x, uint64_t p)
{
    return x < 0 ? mod_sub(0, (uint64_t)-x % p, p) : (uint64_t)x % p;
}

static void solve_row(Work *work, Branch branch, long l)
{
    const uint64_t p = work->prime;
    const long length = recursion_row_length(work->r);
    Solution *s = &work->branches[branch];
    uint64_t *row = s->rows[l] = memory_new((size_t)length, sizeof *row), above = 0;
    for (long at = 0; at < length; at++)
        work->source[at] = 0;
    add_sums(work, BRANCH_STATE, branch, l);
    if (branch == BRANCH_SLOPE)
        add_sums(work, BRANCH_SLOPE, BRANCH_STATE, l);
    for (long at = 0, i = recursion_highest(work->r, l); at < length; at++, i -= 2) {
        uint64_t m = mod_add(work->n, residue(i + 1, p), p);
        uint64_t pairs = mod_mul(mod_mul(m, mod_add(m, 1, p), p), work->inverse[2], p);
        uint64_t sum = mod_add((uint64_t)(work->source[at] % p), mod_mul(pairs, above, p), p);
        if (l == 0 && i == 0) {
            above = branch == BRANCH_STATE;
        } else if (i == 0) {
            s->e[l] = mod_sub(0, sum, p);
            above = 0;
        } else if (i > 0) {
            above = mod_mul(sum, work->inverse[i], p);
        } else {
            if (l > 0 && l % 2 == 0)
                sum = mod_add(sum, mod_mul(s->e[l], work->branches->rows[0][-i / 2], p), p);
            above = mod_mul(sum, p - work->inverse[-i], p);
        }
        row[at] = above;
    }
}

static Status solve(Work *work, const ModPoint *point)
{
    const Recursion *r = work->r;
    for (Branch branch = 0; branch <= r->wanted; branch++)
        for (size_t at = 0; at < r->pushes[branch].count; at++)
            TRY(sample_evaluate(&work->branches[branch].w[at], &r->pushes[branch].terms[at].w,
                                point));
    for (long l = 0; l <= r->top && !budget_stopped(); l += r->step)
        for (Branch branch = 0; branch <= r->wanted; branch++)
            solve_row(work, branch, l);
    return budget_check();
}

Status bender_wu_residues(uint64_t *e, const Recursion *r, uint64_t n, const ModPoint *point)
{
    const size_t rows = (size_t)r->top + 1;
    Work work = {.r = r,
                 .prime = point->prime,
                 .n = n,
                 .inverse = memory_new(3 * rows, sizeof *work.inverse),
                 .source = memory_new(2 * rows, sizeof *work.source)};
    mod_invert_range(work.inverse, 3 * rows, work.prime);
    for (Branch branch = 0; branch < BRANCH_COUNT; branch++)
        work.branches[branch] =
            (Solution){memory_new(r->pushes[branch].count, sizeof(uint64_t)),
                       memory_new(rows, sizeof(uint64_t)), memory_new(rows, sizeof(uint64_t *))};
    Status status = solve(&work, point);
    for (size_t l = 1; l < rows; l++)
        e[l] = work.branches[r->wanted].e[l];
    for (Solution *s = work.branches; s < work.branches + BRANCH_COUNT; s++) {
        for (size_t l = 0; l < rows; l++)
            memory_free(s->rows[l]);
        memory_free(s->rows);
        memory_free(s->e);
        memory_free(s->w);
    }
    memory_free(work.inverse);
    memory_free(work.source);
    return status;
}
