/* The baseline for arrays(): a successor loop that stores every ascent sequence. */
#include <stdint.h>
#include <string.h>

enum { N = 13 };

/* Write the sequences in order into a block that is reused when full; return their number. */
int64_t list_all(int8_t *block, int64_t rows) {
    int8_t x[N] = {0}, ascents[N] = {0};
    int64_t count = 0, row = 0;
    for (;;) {
        memcpy(block + row * N, x, N);
        count++;
        if (++row == rows) row = 0;
        int k = N - 1;
        while (k > 0 && x[k] > ascents[k - 1]) k--;
        if (k == 0) return count;
        x[k]++;
        ascents[k] = ascents[k - 1] + (x[k] > x[k - 1]);
        for (int j = k + 1; j < N; j++) {
            x[j] = 0;
            ascents[j] = ascents[k];
        }
    }
}
