/* The baseline for distributions: a recursion that tallies descents and right-to-left minima. */
#include <stdint.h>

enum { N = 13 };
static int x[N];

static void extend(int length, int ascents, int descents, int64_t *table) {
    if (length == N) {
        int minima = 0, least = N;
        for (int k = N - 1; k >= 0; k--)
            if (x[k] < least) minima++, least = x[k];
        table[descents * (N + 1) + minima]++;
        return;
    }
    for (int letter = 0, last = x[length - 1]; letter <= ascents + 1; letter++) {
        x[length] = letter;
        extend(length + 1, ascents + (letter > last), descents + (letter < last), table);
    }
}

/* Fill a zeroed table of N + 1 by N + 1 entries. */
int64_t tally(int64_t table) {
    extend(1, 0, 0, (int64_t *)table);
    return 0;
}
