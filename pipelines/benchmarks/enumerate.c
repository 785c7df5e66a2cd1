/* A plain depth-first enumeration of crane orders, to compare with the EEA's speed.
 * Reads: containers, trucks, stack, unload, transport, first_reposition, reposition.
 * Prints: the optimum, and the seconds taken. */
#include <stdio.h>
#include <time.h>

enum { MOST = 16 };
static long count, trucks, stack, unload[MOST], transport[MOST], move[MOST + 1][MOST];
static long order[MOST], back[MOST], best = 1L << 60;

static void extend(int depth, long previous, long crane, long finish) {
    if (depth == count) {
        if (finish < best) best = finish;
        return;
    }
    int truck = 0;
    for (int t = 1; t < trucks; t++)
        if (back[t] < back[truck]) truck = t;
    long was_back = back[truck];
    for (int k = depth; k < count; k++) {
        long box = order[k], ready = crane + move[previous][box] + unload[box];
        long depart = ready > was_back ? ready : was_back;
        long complete = depart + transport[box] + stack;
        order[k] = order[depth];
        back[truck] = complete + transport[box];
        extend(depth + 1, box, depart, complete > finish ? complete : finish);
        order[k] = box;
    }
    back[truck] = was_back;
}

static int read_row(long *row, long length) {
    for (int k = 0; k < length; k++)
        if (scanf("%ld", row + k) != 1) return 0;
    return 1;
}

int main(void) {
    int ok = scanf("%ld %ld %ld", &count, &trucks, &stack) == 3 && count <= MOST && trucks <= MOST;
    ok = ok && read_row(unload, count) && read_row(transport, count) && read_row(move[count], count);
    for (int i = 0; ok && i < count; i++) {
        order[i] = i;
        ok = read_row(move[i], count);
    }
    if (!ok) return 2;
    struct timespec began, ended;
    clock_gettime(CLOCK_MONOTONIC, &began);
    extend(0, count, 0, 0);
    clock_gettime(CLOCK_MONOTONIC, &ended);
    printf("%ld %f\n", best, ended.tv_sec - began.tv_sec + (ended.tv_nsec - began.tv_nsec) / 1e9);
}
