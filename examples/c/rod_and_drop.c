/*
 * The force between a charged rod and a charged drop: first from a solve, then from a table.
 *
 *     dotnet publish src/GpuBim.Native -c Release -o lib
 *     cc examples/c/rod_and_drop.c -Ilib -Llib -lgpubim -Wl,-rpath,"$PWD/lib" -o rod_and_drop
 *     ./rod_and_drop examples/rod.table.json
 */
#include <stdio.h>

#include "gpubim.h"

static const char scene[] =
    "{ \"bodies\": ["
    "  { \"shape\": \"spheroid\", \"a\": 1, \"kappa\": 4, \"charge\": 1 },"
    "  { \"shape\": \"sphere\", \"radius\": 0.4487962267324933, \"charge\": 2,"
    "    \"beside\": { \"body\": 1, \"direction\": [1, 0, 1], \"separation\": 0.01 } } ] }";

static int solve(void)
{
    char *result;
    int status = gpubim_solve(scene, "{\"tol\": 1e-8}", &result);
    if (status == GPUBIM_OK) {
        double forces[2][3];
        gpubim_numbers(result, "forces", &forces[0][0], 6);
        printf("solved force on the drop: %.6f %.6f\n", forces[1][0], forces[1][2]);
    } else {
        fprintf(stderr, "%s", result);
    }

    gpubim_free(result);
    return status;
}

/* Lets the drop come in along the diagonal, until it overlaps the rod. */
static int approach(const gpubim_table *table)
{
    static const double distances[] = {4, 1, 0.7, 0.66, 0.6};
    enum { COUNT = sizeof distances / sizeof distances[0] };
    double poses[COUNT][GPUBIM_POSE_LENGTH] = {{0}};
    double interactions[COUNT][GPUBIM_INTERACTION_LENGTH];
    for (int i = 0; i < COUNT; i++) {
        poses[i][GPUBIM_OFFSET + 0] = distances[i];
        poses[i][GPUBIM_OFFSET + 2] = distances[i];
        poses[i][GPUBIM_AXIS + 2] = 1;
        poses[i][GPUBIM_CHARGES + 0] = 1;
        poses[i][GPUBIM_CHARGES + 1] = 2;
        poses[i][GPUBIM_SEMI_AXIS] = 1;
    }

    int status = gpubim_table_evaluate(table, COUNT, &poses[0][0], &interactions[0][0]);
    for (int i = 0; i < COUNT && status == GPUBIM_OK; i++) {
        const double *found = interactions[i];
        if (found[GPUBIM_GAP] > 0) {
            printf("gap %.4f: force %.4f %.4f\n", found[GPUBIM_GAP], found[GPUBIM_FORCE + 0], found[GPUBIM_FORCE + 2]);
        } else {
            printf("contact\n");
        }
    }

    return status;
}

int main(int argc, char **argv)
{
    gpubim_table *table;
    char *about;
    int status = gpubim_table_load(argc > 1 ? argv[1] : "examples/rod.table.json", &table, &about);
    if (status != GPUBIM_OK) {
        fprintf(stderr, "%s", about);
    }

    if (status == GPUBIM_OK) {
        status = solve();
    }

    if (status == GPUBIM_OK) {
        status = approach(table);
    }

    gpubim_free(about);
    gpubim_table_free(table);
    return status;
}
