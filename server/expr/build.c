#include "server/expr/folding.h"

static bool same_step(const sp_step *a, const sp_step *b) {
    return a->op == b->op && a->origin == b->origin && a->operands[0] == b->operands[0] &&
           a->operands[1] == b->operands[1] && a->operands[2] == b->operands[2] &&
           a->number == b->number &&
           (a->literal && b->literal ? sp_same(a->literal, b->literal) : a->literal == b->literal);
}

static size_t add_step(sp_builder *builder, sp_step step) {
    size_t newest = SP_MAX(step.operands[0], SP_MAX(step.operands[1], step.operands[2]));
    for (size_t i = newest; i < builder->count; i++)
        if (same_step(&builder->steps[i], &step))
            return i;
    SP_APPEND(builder->pool, builder->steps, builder->count, step);
    return builder->count - 1;
}

size_t sp_build_constant(sp_builder *builder, double value) {
    return add_step(builder, sp_exact_constant(value));
}

size_t sp_build_literal(sp_builder *builder, const char *literal, double value) {
    return add_step(builder, sp_literal_constant(literal, value));
}

size_t sp_build_variable(sp_builder *builder, size_t index) {
    return add_step(builder, (sp_step){.op = SP_OP_VARIABLE, .number = (double)index});
}

/* The expression with these components, without the steps that they do not need. */
static sp_expr extract(sp_pool *pool, const sp_builder *builder, const size_t *results,
                       size_t width) {
    bool *needed = SP_NEW(pool, bool, builder->count);
    for (size_t c = 0; c < width; c++)
        needed[results[c]] = true;
    for (size_t i = builder->count; i-- > 0;)
        for (size_t k = 0; needed[i] && k < sp_op_arity(sp_written_op(&builder->steps[i])); k++)
            needed[builder->steps[i].operands[k]] = true;
    size_t *moved = SP_NEW(pool, size_t, builder->count);
    sp_step *steps = SP_NEW(pool, sp_step, builder->count);
    sp_expr expr = {.steps = steps, .width = width};
    for (size_t i = 0; i < builder->count; i++) {
        if (!needed[i])
            continue;
        sp_step step = builder->steps[i];
        for (size_t k = 0; k < sp_op_arity(sp_written_op(&step)); k++)
            step.operands[k] = moved[step.operands[k]];
        moved[i] = expr.count;
        steps[expr.count++] = step;
    }
    for (size_t c = 0; c < width; c++)
        expr.results[c] = moved[results[c]];
    return expr;
}

const sp_step *sp_build_settle(sp_builder *builder, size_t index) {
    sp_step *step = &builder->steps[index];
    if (step->op == SP_OP_CONSTANT && sp_constant_in_doubt(step)) {
        sp_pool *scratch = sp_pool_child(builder->pool);
        sp_expr alone = extract(scratch, builder, &index, 1);
        sp_settle_constant(scratch, &alone, step);
        sp_pool_free(scratch);
    }
    return step;
}

static bool is_constant(const sp_builder *builder, size_t step, double value) {
    return sp_is_exact_constant(&builder->steps[step]) && builder->steps[step].number == value;
}

/* A constant is settled only where it meets a variable, so a long one is worked out once. */
static size_t add_operation(sp_builder *builder, sp_op op, size_t a, size_t b, size_t c) {
    sp_step step = {.op = op, .operands = {a, b, c}};
    bool constant = true;
    for (size_t i = 0; i < sp_op_arity(op); i++)
        constant &= builder->steps[step.operands[i]].op == SP_OP_CONSTANT;
    if (constant)
        return add_step(builder, sp_folded_constant(builder->steps, step));
    for (size_t i = 0; i < sp_op_arity(op); i++)
        sp_build_settle(builder, step.operands[i]);
    return add_step(builder, step);
}

size_t sp_build_unary(sp_builder *builder, sp_op op, size_t a) {
    return add_operation(builder, op, a, 0, 0);
}

size_t sp_build_binary(sp_builder *builder, sp_op op, size_t a, size_t b) {
    /* Besides being quick, a square is known not to be negative, which a product is not. */
    if ((op == SP_OP_MULTIPLY && a == b) || (op == SP_OP_POWER && is_constant(builder, b, 2)))
        return sp_build_unary(builder, SP_OP_SQUARE, a);
    if (op == SP_OP_POWER && builder->steps[a].literal && sp_same(builder->steps[a].literal, "e"))
        return sp_build_unary(builder, SP_OP_EXP, b);
    /* Intervals tell the sign of a difference where the bounds of its two sides overlap. */
    if (op == SP_OP_MIN || op == SP_OP_MAX)
        return add_operation(builder, op, a, b, add_operation(builder, SP_OP_SUBTRACT, a, b, 0));
    if (op >= SP_OP_LESS && op <= SP_OP_EQUAL && !is_constant(builder, b, 0)) {
        a = add_operation(builder, SP_OP_SUBTRACT, a, b, 0);
        b = sp_build_constant(builder, 0);
    }
    return add_operation(builder, op, a, b, 0);
}

size_t sp_build_select(sp_builder *builder, size_t condition, size_t then, size_t otherwise) {
    return add_operation(builder, SP_OP_SELECT, condition, then, otherwise);
}

void sp_build_expr(sp_builder *builder, const sp_expr *expr, const size_t *variables,
                   size_t *results) {
    size_t *moved = SP_NEW(builder->pool, size_t, expr->count);
    for (size_t i = 0; i < expr->count; i++) {
        sp_step step = expr->steps[i];
        for (size_t k = 0; k < sp_op_arity(sp_written_op(&step)); k++)
            step.operands[k] = moved[step.operands[k]];
        moved[i] =
            step.op == SP_OP_VARIABLE ? variables[(size_t)step.number] : add_step(builder, step);
    }
    for (size_t c = 0; c < expr->width; c++)
        results[c] = moved[expr->results[c]];
}

sp_expr sp_build_finish(sp_builder *builder, const size_t *results, size_t width) {
    for (size_t c = 0; c < width; c++)
        sp_build_settle(builder, results[c]);
    return extract(builder->pool, builder, results, width);
}

sp_expr sp_expr_in_logarithms(sp_pool *pool, const sp_expr *expr, const bool *variables,
                              const bool *components) {
    sp_builder builder = {.pool = pool};
    size_t inputs[SP_EXPR_MAX_VARIABLES], results[SP_EXPR_MAX_WIDTH] = {0};
    for (size_t v = 0; v < SP_EXPR_MAX_VARIABLES; v++) {
        inputs[v] = sp_build_variable(&builder, v);
        if (variables[v])
            inputs[v] =
                sp_build_binary(&builder, SP_OP_POWER, sp_build_constant(&builder, 10), inputs[v]);
    }
    sp_build_expr(&builder, expr, inputs, results);
    for (size_t c = 0; c < expr->width; c++)
        if (components[c])
            results[c] = sp_build_unary(&builder, SP_OP_LOG10, results[c]);
    return sp_build_finish(&builder, results, expr->width);
}
