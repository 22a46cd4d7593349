#include "driver/scene/math/spacing.h"

double sp_math_spacing(sp_atom_class before, sp_atom_class after, bool tight) {
    /* TeX's table, in eighteenths of an em. A negative space is one that scripts leave out. */
    static const int table[8][8] = {[SP_ATOM_ORD] = {0, 3, -4, -5, 0, 0, 0, -3},
                                    [SP_ATOM_OP] = {3, 3, 0, -5, 0, 0, 0, -3},
                                    [SP_ATOM_BIN] = {-4, -4, 0, 0, -4, 0, 0, -4},
                                    [SP_ATOM_REL] = {-5, -5, 0, 0, -5, 0, 0, -5},
                                    [SP_ATOM_CLOSE] = {0, 3, -4, -5, 0, 0, 0, -3},
                                    [SP_ATOM_PUNCT] = {-3, -3, 0, -3, -3, -3, -3, -3},
                                    [SP_ATOM_INNER] = {-3, 3, -4, -5, -3, 0, -3, -3}};
    int space = table[before][after];
    return (space >= 0 ? space : tight ? 0 : -space) / 18.0;
}

sp_atom *sp_math_cut_term(sp_pool *pool, sp_atom *list) {
    for (; list && list->next; list = list->next)
        if ((list->role == SP_ATOM_REL || list->role == SP_ATOM_BIN) &&
            list->next->role != SP_ATOM_REL) {
            sp_atom *rest = list->next;
            /* An empty operand keeps the space after the operator. */
            list->next = SP_NEW(pool, sp_atom, 1);
            return rest;
        }
    return NULL;
}
