/* Tests of the published C library. .ci/native builds this as C and as C++, and runs it beside the folder examples. */
#include <math.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "gpubim.h"

#define CHECK(condition) check(condition, #condition, __LINE__)

enum { THREADS = 8, POSES = 2000 };

static int failures;
static gpubim_table *table;
static double poses[POSES][GPUBIM_POSE_LENGTH], expected[POSES][GPUBIM_INTERACTION_LENGTH];

static void check(int holds, const char *condition, int line)
{
    if (!holds) {
        fprintf(stderr, "library_test.c:%d: %s does not hold\n", line, condition);
        failures++;
    }
}

static double number(const char *result, const char *key)
{
    double value = NAN;
    gpubim_numbers(result, key, &value, 1);
    return value;
}

/* Tells whether a solve ends with this code, and with this text in its result. */
static int ends(const char *scene, const char *options, int code, const char *text)
{
    char *result;
    int status = gpubim_solve(scene, options, &result);
    int agrees = status == code && strstr(result, text) != NULL;
    if (!agrees) {
        fprintf(stderr, "code %d: %s", status, result);
    }

    gpubim_free(result);
    return agrees;
}

static const char sphere[] =
    "{\"bodies\": [{\"name\": \"Tr\xc3\xb6pfchen\", \"shape\": \"sphere\", \"radius\": 2, \"charge\": 3}],"
    " \"probes\": [[0, 0, 4], [6, 0, 0]]}";

static const char cube[] = "{\"bodies\": [{\"shape\": \"box\", \"size\": [1, 1, 1], \"potential\": 1}]}";

static const char rods[] =
    "{\"bodies\": [{\"shape\": \"spheroid\", \"a\": 1, \"kappa\": 4, \"charge\": 1},"
    " {\"shape\": \"spheroid\", \"a\": 1, \"kappa\": 4, \"center\": [1, 0, 0]}]}";

static void test_results(void)
{
    char *result;
    double probes[3] = {0, 0, -1};
    CHECK(gpubim_solve(sphere, NULL, &result) == GPUBIM_OK);
    CHECK(fabs(number(result, "energy") - 9.0 / 4) < 1e-7);
    CHECK(number(result, "converged") == 1);
    CHECK(number(result, "errorEstimate.potentialMatrix") < 1e-8);
    CHECK(gpubim_numbers(result, "probes.potential", probes, 3) == 2);
    CHECK(fabs(probes[0] - 3.0 / 4) < 1e-7 && fabs(probes[1] - 3.0 / 6) < 1e-7 && probes[2] == -1);
    CHECK(gpubim_numbers(result, "probes.field", probes, 2) == 6 && probes[2] == -1);
    CHECK(gpubim_numbers(result, "forces", NULL, 0) == 3);
    CHECK(gpubim_numbers(result, "polarizability", probes, 1) == 1 && isnan(probes[0]));
    CHECK(gpubim_numbers(result, "force", probes, 3) == -1);
    CHECK(gpubim_numbers(result, "method", probes, 3) == -1);
    CHECK(gpubim_numbers(NULL, "forces", probes, 3) == -1);
    CHECK(strstr(result, "Tr\\u00F6pfchen") != NULL);
    gpubim_free(result);
    gpubim_free(NULL);

    /* The capacitance of the unit cube is 0.66067815 (Helsing and Perfekt). */
    CHECK(gpubim_solve(cube, "{\"tol\": 1e-4, \"threads\": 1}", &result) == GPUBIM_OK);
    CHECK(fabs(number(result, "charges") - 0.66067815) < 1e-4 * 0.66);
    gpubim_free(result);
}

static void test_errors(void)
{
    CHECK(ends(NULL, NULL, GPUBIM_BAD_INPUT, "scene is NULL"));
    CHECK(ends("{\"bodies\": [", NULL, GPUBIM_BAD_INPUT, "\"error\": \"line 1"));
    CHECK(ends("\xff\xfe", NULL, GPUBIM_BAD_INPUT, "\"error\""));
    CHECK(ends(sphere, "{tol}", GPUBIM_BAD_INPUT, "not valid JSON"));
    CHECK(ends(sphere, "{\"tolerance\": 1e-3}", GPUBIM_BAD_INPUT, "did you mean \\\"tol\\\"?"));
    CHECK(ends(sphere, "{\"plot\": \"sphere.png\"}", GPUBIM_BAD_INPUT, "does not draw"));
    CHECK(ends(sphere, "{\"device\": \"cuda\"}", GPUBIM_UNAVAILABLE, "use cpu"));
    CHECK(ends(cube, "{\"memory\": \"1kB\"}", GPUBIM_UNAVAILABLE, "\"error\""));
    CHECK(ends(rods, "{\"table\": \"examples/rods.table.json\", \"tol\": 1e-9}", GPUBIM_TOLERANCE_NOT_MET, "\"forces\""));
    CHECK(gpubim_solve(sphere, NULL, NULL) == GPUBIM_OK);

    char *result;
    gpubim_table *absent = table;
    CHECK(gpubim_table_load("no such.table.json", &absent, &result) == GPUBIM_BAD_INPUT);
    CHECK(absent == NULL && strstr(result, "no such file") != NULL);
    gpubim_free(result);
    CHECK(gpubim_table_load(NULL, &absent, NULL) == GPUBIM_BAD_INPUT);
    CHECK(gpubim_table_load("any", NULL, NULL) == GPUBIM_BAD_INPUT);
    CHECK(gpubim_table_evaluate(NULL, 1, poses[0], expected[0]) == GPUBIM_BAD_INPUT);
    CHECK(gpubim_table_evaluate(table, 1, NULL, expected[0]) == GPUBIM_BAD_INPUT);
    CHECK(gpubim_table_evaluate(table, 0, NULL, NULL) == GPUBIM_OK);
    gpubim_table_free(NULL);
}

static void place(double *pose, double distance)
{
    pose[GPUBIM_OFFSET + 1] = distance;
    pose[GPUBIM_AXIS + 0] = 1;
    pose[GPUBIM_AXIS + 1] = 1;
    pose[GPUBIM_CHARGES + 0] = 3;
    pose[GPUBIM_CHARGES + 1] = -5;
    pose[GPUBIM_SEMI_AXIS] = 2;
}

static void test_poses(void)
{
    double given[3][GPUBIM_POSE_LENGTH] = {{0}}, found[3][GPUBIM_INTERACTION_LENGTH];
    place(given[0], 1);
    place(given[1], 10);
    place(given[2], 1000);
    given[1][GPUBIM_CHARGES] = NAN;
    CHECK(gpubim_table_evaluate(table, 3, given[0], found[0]) == GPUBIM_BAD_INPUT);
    CHECK(found[0][GPUBIM_GAP] < 0 && isnan(found[0][GPUBIM_FORCE]));
    CHECK(isnan(found[1][GPUBIM_GAP]) && isnan(found[1][GPUBIM_FORCE]));

    /* Far apart, Coulomb's law holds, and the drop has the capacitance of its radius. */
    CHECK(fabs(found[2][GPUBIM_FORCE + 1] / -15e-6 - 1) < 1e-4);
    CHECK(fabs(found[2][GPUBIM_PHI + 1] / 1e-3 - 1) < 1e-4);
    CHECK(fabs(found[2][GPUBIM_PHI + 2] * 2 * 0.4487962267324933 - 1) < 1e-6);
}

/* Evaluates every pose one at a time, between solves whose garbage the runtime must collect meanwhile. */
static void *evaluate_and_solve(void *disagreements)
{
    for (int i = 0; i < POSES; i++) {
        double found[GPUBIM_INTERACTION_LENGTH];
        int status = gpubim_table_evaluate(table, 1, poses[i], found);
        *(int *)disagreements += status != GPUBIM_OK || memcmp(found, expected[i], sizeof found) != 0;
        if (i % 500 == 0) {
            *(int *)disagreements += !ends(sphere, "{\"method\": \"bim\", \"tol\": 1e-4}", GPUBIM_OK, "\"converged\": true");
        }
    }

    return NULL;
}

static void test_threads(void)
{
    pthread_t threads[THREADS];
    int disagreements[THREADS] = {0};
    for (int i = 0; i < POSES; i++) {
        place(poses[i], 3 + 0.01 * i);
    }

    CHECK(gpubim_table_evaluate(table, POSES, poses[0], expected[0]) == GPUBIM_OK);
    for (int i = 0; i < THREADS; i++) {
        CHECK(pthread_create(&threads[i], NULL, evaluate_and_solve, &disagreements[i]) == 0);
    }

    for (int i = 0; i < THREADS; i++) {
        pthread_join(threads[i], NULL);
        CHECK(disagreements[i] == 0);
    }
}

int main(void)
{
    char *about;
    CHECK(gpubim_table_load("examples/rod.table.json", &table, &about) == GPUBIM_OK);
    CHECK(number(about, "kappa") == 4);
    gpubim_free(about);

    test_results();
    test_errors();
    test_poses();
    test_threads();
    gpubim_table_free(table);
    return failures == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
