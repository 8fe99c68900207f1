/* The baseline for permutation classes: insert 1, 2, ... into the active sites, and give up on a
   prefix once its newest value completes the pattern, which has length 4. */
#include <stdint.h>
#include <string.h>

static int n, pattern[4], top, p[64], place[64];

/* Whether the entries of the pattern from k on can be found from position start on. */
static int completes(int k, int start, int size, int newest, int *chosen) {
    if (k == 4) return 1;
    int from = k == top ? newest : start, to = k < top ? newest : k == top ? newest + 1 : size;
    for (int j = from; j < to; j++) {
        int fits = 1;
        for (int i = 0; i < k && fits; i++) fits = (chosen[i] < p[j]) == (pattern[i] < pattern[k]);
        chosen[k] = p[j];
        if (fits && completes(k + 1, j + 1, size, newest, chosen)) return 1;
    }
    return 0;
}

static int64_t extend(int size) {
    if (size == n) return 1;
    int active[64], chosen[4];
    for (int j = 0; j < size; j++) place[p[j]] = j;
    active[0] = 1;
    for (int j = 0; j < size; j++) active[j + 1] = p[j] == 1 || place[p[j] - 1] < j;
    int64_t count = 0;
    for (int j = 0; j <= size; j++) {
        if (!active[j]) continue;
        memmove(p + j + 1, p + j, (size - j) * sizeof *p);
        p[j] = size + 1;
        if (!completes(0, 0, size + 1, j, chosen)) count += extend(size + 1);
        memmove(p + j, p + j + 1, (size - j) * sizeof *p);
    }
    return count;
}

/* The pattern is given by its decimal digits. */
int64_t count_avoiders(int64_t size, int64_t digits) {
    for (int k = 3; k >= 0; k--, digits /= 10)
        if ((pattern[k] = digits % 10) == 4) top = k;
    n = size;
    return extend(0);
}
