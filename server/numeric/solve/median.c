#include "server/numeric/solve/median.h"

#include <stdint.h>

/* Hoare's selection. Its pivots are scattered, so that no order of real data is slow. */
double sp_select(double *numbers, size_t count, size_t rank) {
    ptrdiff_t low = 0, high = (ptrdiff_t)count - 1, wanted = (ptrdiff_t)rank;
    for (uint64_t state = count; low < high;) {
        state = state * 6364136223846793005U + 1442695040888963407U;
        double pivot = numbers[low + (ptrdiff_t)(state >> 33) % (high - low + 1)];
        ptrdiff_t i = low, j = high;
        while (i <= j) {
            while (numbers[i] < pivot)
                i++;
            while (numbers[j] > pivot)
                j--;
            if (i <= j) {
                double swapped = numbers[i];
                numbers[i++] = numbers[j];
                numbers[j--] = swapped;
            }
        }
        low = j < wanted ? i : low;
        high = wanted < i ? j : high;
    }
    return numbers[rank];
}

double sp_median(double *numbers, size_t count) {
    double upper = sp_select(numbers, count, count / 2);
    return count % 2 ? upper : upper / 2 + sp_select(numbers, count / 2, count / 2 - 1) / 2;
}
