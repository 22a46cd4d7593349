#include "server/numeric/equidistribute.h"

void sp_equidistribute(const double *edges, const double *needs, size_t spans, size_t parts,
                       double *places) {
    double total = 0, passed = 0;
    for (size_t i = 0; i < spans; i++)
        total += needs[i];
    for (size_t k = 1, i = 0; k < parts; k++) {
        double wanted = (double)k * (total / (double)parts);
        while (i + 1 < spans && passed + needs[i] <= wanted)
            passed += needs[i++];
        places[k - 1] =
            sp_partway((sp_range){edges[i], edges[i + 1]}, (wanted - passed) / needs[i]);
    }
}
