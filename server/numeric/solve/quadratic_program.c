#include "server/numeric/solve/quadratic_program.h"

#include <math.h>

double *sp_qp_residuals(sp_pool *pool, const sp_qp *program, const double *x) {
    double *residuals = sp_resize(pool, NULL, program->design.rows, sizeof(double));
    sp_design_multiply(&program->design, x, 1, residuals);
    for (size_t i = 0; i < program->design.rows; i++)
        residuals[i] = program->residuals[i] - residuals[i];
    return residuals;
}

double *sp_qp_slacks(sp_pool *pool, const sp_qp *program, const double *x) {
    double *slacks = SP_NEW(pool, double, program->constraints.rows);
    sp_design_multiply(&program->constraints, x, 1, slacks);
    for (size_t i = 0; i < program->constraints.rows; i++)
        slacks[i] -= program->lower_bounds[i];
    return slacks;
}

double sp_qp_violation(sp_pool *pool, const sp_qp *program, const double *x) {
    const double *slacks = sp_qp_slacks(pool, program, x);
    double worst = 0;
    for (size_t i = 0; i < program->constraints.rows; i++)
        worst = fmax(worst, -slacks[i]);
    return worst;
}

sp_qp sp_qp_part(sp_pool *pool, const sp_qp *program, const size_t *rows, size_t count,
                 const double *signs) {
    sp_qp part = *program;
    double *residuals = SP_NEW(pool, double, count);
    for (size_t i = 0; i < count; i++)
        residuals[i] = program->residuals[rows[i]];
    part.design = sp_design_select(pool, &program->design, rows, count);
    part.residuals = residuals;
    if (program->norm != SP_L1 || !signs)
        return part;
    sp_pool *scratch = sp_pool_child(pool);
    double *linear_term =
        sp_copy(pool, program->linear_term, program->design.columns, sizeof(double));
    double *forces = sp_resize(scratch, NULL, program->design.rows, sizeof(double));
    for (size_t i = 0; i < program->design.rows; i++)
        forces[i] = copysign(1, signs[i]);
    for (size_t i = 0; i < count; i++)
        forces[rows[i]] = 0;
    sp_design_add_transposed(&program->design, forces, 1, linear_term);
    sp_pool_free(scratch);
    part.linear_term = linear_term;
    return part;
}
