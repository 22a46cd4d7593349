#include "server/expr/arb_library.h"

#include "arb_soname.inc"

#include <dlfcn.h>

bool sp_load_arb(sp_arb *arb) {
    void *library = dlopen(SP_ARB_SONAME, RTLD_LAZY | RTLD_NODELETE);
    if (!library)
        return false;
    bool complete = true;
#define FIND(name)                                                                                 \
    arb->name = (__typeof__(arb->name))dlsym(library, #name);                                      \
    complete &= arb->name != NULL;
    SP_ARB_FUNCTIONS(FIND)
    dlclose(library);
    return complete;
}
