/* An expression in two variables as a sheet. */
#ifndef SP_SERVER_FIT_SHEET_FORMULA_H
#define SP_SERVER_FIT_SHEET_FORMULA_H

#include "server/expr/evaluator.h"
#include "server/fit/sheet/sheet.h"

/* The sheet of the evaluator's expression, of width 1 or 3, over a domain. */
sp_sheet sp_formula_sheet(sp_pool *pool, sp_evaluator *evaluator, const sp_range domain[2]);

#endif
