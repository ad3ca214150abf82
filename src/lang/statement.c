/* Statements: assignments, loops and choices. */
#include "lang/state.h"

#include "base/budget.h"

#include <ctype.h>

static Status run(Interp *in, const Node *statement, Value **out);

/* With `out`, the value of the last statement goes there. */
static Status run_block(Interp *in, const Node *block, Value **out)
{
    for (size_t i = 0; i < block->count; i++) {
        const size_t mark = pool_mark();
        Value **result = i + 1 == block->count ? out : NULL;
        TRY(run(in, block->children[i], result));
        pool_drain(mark, result ? *result : NULL);
    }
    return OK;
}

static Status run_choice(Interp *in, const Node *choice, Value **out)
{
    bool truth = false;
    TRY(evaluate_condition(in, choice->children[0], &truth));
    return truth || choice->count > 2 ? run_block(in, choice->children[truth ? 1 : 2], out) : OK;
}

Status execute_choice(Interp *in, const Node *choice, Value **out)
{
    *out = NULL;
    in->expression_depth++;
    Status status = run_choice(in, choice, out);
    in->expression_depth--;
    return status || *out ? status
                          : fail("this if has no value here: each branch, and an else, must end "
                                 "with an expression");
}

static Status run_turn(Interp *in, const Node *loop, Value *item, void *context)
{
    (void)context;
    bind_name(in, loop->text, item);
    return run_block(in, loop->children[1], NULL);
}

/* The variable means afterwards what it did before, so that `for n` gives the symbol n back. */
static Status run_loop(Interp *in, const Node *loop)
{
    const bool local = in->call_depth > 0 || local_find(in, loop->text);
    Value *before = interp_variable(in, loop->text);
    if (before)
        pool_hold(before);
    Status status = iterate(in, loop->children[0], run_turn, loop, NULL);
    if (!local)
        scope_set(&in->globals, loop->text, before);
    else if (before)
        bind_name(in, loop->text, before);
    return status;
}

static Status check_declaration(const Interp *in)
{
    return in->expression_depth ? fail("a potential cannot be declared inside an expression") : OK;
}

/* `order = 5` is allowed, as any name is; but it is seldom what was meant. */
static void warn_of_hidden_verb(Interp *in, const char *name)
{
    const Builtin *builtin = interp_builtin(in, name);
    if (builtin && builtin->kind == BUILTIN_VERB && builtin->most == 1 &&
        !interp_variable(in, name))
        interp_warn(in, "this makes a variable named %s; the command has no =, as in: %s", name,
                    builtin->usage);
}

/* Setting g does not set it in a potential that holds the symbol g. */
static void warn_of_lost_symbol(Interp *in, const char *name)
{
    const Value *old = in->call_depth ? NULL : scope_get(&in->globals, name);
    const Formula *formula = potential_formula(in->potential);
    Variable x = 0;
    if (old && old->kind == VALUE_POLY && poly_is_variable(&old->poly, &x) && x < VAR_EPSILON &&
        formula && formula_depends_on(formula, x))
        interp_warn(in,
                    "the potential keeps the symbol that %s stood for: declare it again to "
                    "use this value",
                    name);
}

static Status assign_name(Interp *in, const Node *target, const Node *expression)
{
    const char *name = target->text;
    Family family = FAMILY_EPSILON;
    const char *subscript = family_prefix(name, &family);
    if (subscript && subscript[0] && isalpha((unsigned char)subscript[1]) && !subscript[2]) {
        TRY(check_declaration(in));
        return declare_rule(in, family, subscript + 1, expression);
    }
    Value *value = NULL;
    long index = 0;
    TRY(evaluate(in, expression, &value));
    if (coefficient_name(name, &family, &index)) {
        TRY(check_declaration(in));
        return node_blame(declare_coefficient(in, family, index, value), target);
    }
    if (subscript && !*subscript && family == FAMILY_EPSILON && value->kind == VALUE_LIST) {
        TRY(check_declaration(in));
        TRY(declare_list(in, value));
        scope_set(&in->globals, name, NULL);
        return OK;
    }
    warn_of_hidden_verb(in, name);
    warn_of_lost_symbol(in, name);
    bind_name(in, name, value);
    return OK;
}

static Status assign_item(Interp *in, const Node *target, const Node *expression)
{
    const char *name = target->children[0]->text;
    Value *index = NULL, *value = NULL;
    long k = 0;
    const size_t mark = pool_mark();
    TRY(evaluate(in, target->children[1], &index));
    if (!value_as_long(&k, index))
        return node_blame(fail("an index must be a whole number"), target->children[1]);
    TRY(evaluate(in, expression, &value));
    pool_drain(mark, value);
    Value *list = interp_variable(in, name);
    Family family = FAMILY_EPSILON;
    const char *subscript = family_prefix(name, &family);
    if (!list && subscript && !*subscript) {
        TRY(check_declaration(in));
        return declare_coefficient(in, family, k, value);
    }
    if (!list || list->kind != VALUE_LIST)
        return fail("%s is not a list of the script's own, so its items cannot be set", name);
    if (k < 1 || (size_t)k > list->list.length + 1)
        return fail("there is no item %ld: a list counts from 1, and this one has %zu", k,
                    list->list.length);
    /* Nothing else can see a list with one reference, so it may change in place. */
    if (list->references > 1 || (in->call_depth > 0 && !local_find(in, name)))
        list = value_copy(list);
    list_add(list, value);
    if ((size_t)k < list->list.length) {
        value_release(list->list.items[k - 1]);
        list->list.items[k - 1] = list->list.items[--list->list.length];
    }
    bind_name(in, name, list);
    return OK;
}

static Status run_assignment(Interp *in, const Node *node)
{
    const Node *target = node->children[0];
    if (target->kind == NODE_NAME)
        return assign_name(in, target, node->children[1]);
    if (target->kind == NODE_INDEX)
        return assign_item(in, target, node->children[1]);
    Value *function = value_new(VALUE_FUNCTION);
    function->function = (Function){.name = target->children[0]->text,
                                    .definition = node,
                                    .source = source_retain(node->source)};
    bind_name(in, target->children[0]->text, function);
    return OK;
}

static Status run_expression(Interp *in, const Node *node, bool show)
{
    Value *value = NULL;
    TRY(evaluate(in, node, &value));
    if (in->expression_depth == 0)
        remember_result(in, value);
    return show && value->kind != VALUE_NOTHING ? interp_show(in, NULL, value) : OK;
}

static Status dispatch(Interp *in, const Node *node, Value **out)
{
    const bool show = !node->quiet && in->expression_depth == 0;
    switch (node->kind) {
    case NODE_ASSIGN:
        return run_assignment(in, node);
    case NODE_FOR:
        return run_loop(in, node);
    case NODE_IF:
        return run_choice(in, node, out);
    case NODE_COMMAND:
        return execute_command(in, node, show);
    default:
        return out ? evaluate(in, node, out) : run_expression(in, node, show);
    }
}

static Status run(Interp *in, const Node *statement, Value **out)
{
    const Node *outer = in->statement;
    in->statement = statement;
    Status status = check_stack(in);
    if (!status)
        status = dispatch(in, statement, out);
    in->statement = outer;
    return node_blame(status ? status : budget_check(), statement);
}

Status execute(Interp *in, const Node *statement)
{
    return run(in, statement, NULL);
}
