#include "server/numeric/solve/glpk.h"

#include <glpk.h>
#include <math.h>

typedef struct {
    const sp_lp *lp;
    int *indices; /* room for one variable's coefficients, counted from 1 */
    double *values;
    double *multipliers;
} lp_job;

static int swallow_output(void *unused, const char *text) {
    (void)unused;
    (void)text;
    return 1;
}

/* If this hook returned, GLPK would abort. */
static void escape_from_error(void *escape) {
    longjmp(*(jmp_buf *)escape, 1);
}

static int bound_type(const sp_lp_variable *variable) {
    if (isinf(variable->low))
        return isinf(variable->high) ? GLP_FR : GLP_UP;
    return isinf(variable->high) ? GLP_LO : GLP_DB;
}

static glp_prob *load(const lp_job *job) {
    const sp_lp *lp = job->lp;
    glp_prob *problem = glp_create_prob();
    glp_set_obj_dir(problem, GLP_MAX);
    glp_add_rows(problem, (int)lp->equation_count);
    for (size_t i = 0; i < lp->equation_count; i++)
        if (!isnan(lp->rhs[i]))
            glp_set_row_bnds(problem, (int)i + 1, GLP_FX, lp->rhs[i], lp->rhs[i]);
    glp_add_cols(problem, (int)lp->variable_count);
    for (int j = 1; j <= (int)lp->variable_count; j++) {
        const sp_lp_variable *variable = &lp->variables[j - 1];
        for (size_t k = 0; k < variable->count; k++) {
            job->indices[k + 1] = (int)variable->equations[k] + 1;
            job->values[k + 1] = variable->coefficients[k];
        }
        glp_set_mat_col(problem, j, (int)variable->count, job->indices, job->values);
        glp_set_col_bnds(problem, j, bound_type(variable), variable->low, variable->high);
        glp_set_obj_coef(problem, j, variable->gain);
    }
    return problem;
}

/* It runs in slices of pivots, not of time, so that the result does not depend on the load. */
static sp_lp_outcome run_simplex(sp_context *cx, const lp_job *job) {
    enum {
        SLICE = 1000,
        PIVOTS_PER_EQUATION = 20
    };
    glp_prob *problem = load(job);
    glp_smcp settings;
    glp_init_smcp(&settings);
    settings.msg_lev = GLP_MSG_OFF;
    settings.meth = GLP_DUALP;
    settings.r_test = GLP_RT_FLIP;
    settings.tol_bnd = settings.tol_dj = 1e-10;
    settings.it_lim = SLICE;
    int status = GLP_EITLIM;
    for (size_t pivots = 0;
         status == GLP_EITLIM && pivots <= PIVOTS_PER_EQUATION * job->lp->equation_count;
         pivots += SLICE) {
        if (!sp_may_continue(cx))
            return SP_LP_STOPPED;
        status = glp_simplex(problem, &settings);
    }
    if (status != 0 || glp_get_status(problem) != GLP_OPT)
        return SP_LP_UNSOLVED;
    for (size_t i = 0; i < job->lp->equation_count; i++)
        job->multipliers[i] = glp_get_row_dual(problem, (int)i + 1);
    return SP_LP_SOLVED;
}

/* GLPK's state belongs to the thread, and freeing it drops the problem and the hooks too. */
static sp_lp_outcome run_guarded(sp_context *cx, const lp_job *job) {
    jmp_buf escape;
    if (setjmp(escape)) {
        glp_free_env();
        return SP_LP_UNSOLVED;
    }
    glp_term_hook(swallow_output, NULL);
    glp_error_hook(escape_from_error, &escape);
    sp_lp_outcome outcome = run_simplex(cx, job);
    glp_free_env();
    return outcome;
}

static bool is_tame(const sp_lp_variable *variable) {
    bool tame = fabs(variable->gain) < 1e100 && variable->low < variable->high;
    for (size_t k = 0; k < variable->count; k++)
        tame &= fabs(variable->coefficients[k]) < 1e100;
    return tame;
}

sp_lp_outcome sp_lp_solve(sp_context *cx, const sp_lp *lp, double *multipliers) {
    if (lp->variable_count == 0)
        return SP_LP_UNSOLVED;
    size_t longest = 0;
    for (size_t j = 0; j < lp->variable_count; j++) {
        if (!is_tame(&lp->variables[j]))
            return SP_LP_UNSOLVED;
        longest = SP_MAX(longest, lp->variables[j].count);
    }
    lp_job job = {lp, SP_NEW(cx->pool, int, longest + 1), SP_NEW(cx->pool, double, longest + 1),
                  multipliers};
    return run_guarded(cx, &job);
}
