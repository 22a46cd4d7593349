/*
 * Arb, the library of ball arithmetic, loaded on first use. Linking it would add 8 ms to every
 * start of the server, and most plots never need it.
 */
#ifndef SP_SERVER_EXPR_ARB_LIBRARY_H
#define SP_SERVER_EXPR_ARB_LIBRARY_H

#include <stdbool.h>

/* From version 3 on, FLINT includes Arb. */
#if __has_include(<flint/arb.h>)
#include <flint/arb.h>
#include <flint/arb_hypgeom.h>
#else
#include <arb.h>
#include <arb_hypgeom.h>
#endif

/* clang-format off */
#define SP_ARB_FUNCTIONS(X)                                                                        \
    X(arb_init) X(arb_clear) X(arb_set) X(arb_set_d) X(arb_set_si) X(arb_set_str)                  \
    X(arb_indeterminate) X(arb_get_mid_arb) X(arb_const_pi) X(arb_const_e)                         \
    X(arb_is_finite) X(arb_is_exact) X(arb_is_zero) X(arb_is_int) X(arb_is_positive)               \
    X(arb_is_negative) X(arb_is_nonpositive) X(arb_is_nonnegative) X(arb_is_nonzero)               \
    X(arb_contains_int) X(arb_rel_accuracy_bits)                                                   \
    X(arb_neg) X(arb_abs) X(arb_sgn) X(arb_floor) X(arb_min) X(arb_max) X(arb_mul_2exp_si)         \
    X(arb_add) X(arb_add_si) X(arb_sub) X(arb_mul) X(arb_div) X(arb_pow) X(arb_sqrt)               \
    X(arb_root_ui) X(arb_exp) X(arb_expm1) X(arb_log) X(arb_log1p) X(arb_log_base_ui)              \
    X(arb_sin) X(arb_cos) X(arb_tan) X(arb_asin) X(arb_acos) X(arb_atan) X(arb_atan2) X(arb_sinc)  \
    X(arb_sinh) X(arb_cosh) X(arb_tanh) X(arb_sech) X(arb_asinh) X(arb_acosh) X(arb_atanh)         \
    X(arb_gamma) X(arb_lgamma) X(arb_hypgeom_erf) X(arb_hypgeom_erfc)                              \
    X(arb_hypgeom_bessel_j) X(arb_hypgeom_bessel_y)                                                \
    X(arf_get_d) X(arf_cmpabs_2exp_si) X(mag_get_d) X(mag_cmp_2exp_si) X(flint_cleanup)
/* clang-format on */

typedef struct {
#define SP_ARB_MEMBER(name) __typeof__(name) *(name);
    SP_ARB_FUNCTIONS(SP_ARB_MEMBER)
} sp_arb;

/* Finds the functions, or is false. The library stays loaded until the process ends. */
bool sp_load_arb(sp_arb *arb);

#endif
