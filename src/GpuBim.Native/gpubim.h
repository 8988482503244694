/*
 * GpuBim for C and C++: charges, forces and torques of conductors.
 *
 * Every text is UTF-8. Any thread may call any function at any time. No function prints, exits or throws.
 * The manual's page is docs/c-and-fortran.md.
 */
#ifndef GPUBIM_H
#define GPUBIM_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

/* What the functions return. These are the exit codes of the tool. */
enum {
    GPUBIM_OK = 0,
    GPUBIM_FAILURE = 1,           /* A file could not be written, or the library has a bug. */
    GPUBIM_BAD_INPUT = 2,
    GPUBIM_TOLERANCE_NOT_MET = 3, /* There is a result all the same, with its error estimate. */
    GPUBIM_UNAVAILABLE = 4        /* The device or the memory is not there. */
};

/*
 * Solves a scene, as `gpubim solve --json` does.
 *
 * scene    The JSON text of a scene file. Files that it names are sought from the current folder.
 * options  A JSON object with the tool's flags as keys, such as {"tol": 1e-6, "threads": 1}; or NULL.
 * result   Receives the JSON result, or {"error": "..."} for the codes 1, 2 and 4. Release it with gpubim_free.
 *          It receives NULL only if there is no memory for it.
 */
int gpubim_solve(const char *scene, const char *options, char **result);

/*
 * Copies the numbers of one field of a result, row by row, so that a program needs no JSON parser.
 *
 * key      A field such as "forces". A dot leads into an object, as in "errorEstimate.forces" or "probes.potential".
 *
 * Returns how many numbers the field has, of which at most `capacity` are copied; or -1 if there is no such field of numbers.
 * A null counts as one NaN, and true and false as 1 and 0.
 */
ptrdiff_t gpubim_numbers(const char *result, const char *key, double *numbers, size_t capacity);

/* Releases a text that the library returned. NULL is allowed. */
void gpubim_free(char *text);

/* A table from `gpubim tabulate`: the interaction of two bodies of fixed proportions. Threads may share it. */
typedef struct gpubim_table gpubim_table;

/* Where each quantity starts in a pose. An axis may have any length, and that of a sphere is ignored. */
enum {
    GPUBIM_OFFSET = 0,      /* 3: the centre of the second body minus that of the first */
    GPUBIM_AXIS = 3,        /* 3: the symmetry axis of the first body */
    GPUBIM_SECOND_AXIS = 6, /* 3: that of the second */
    GPUBIM_CHARGES = 9,     /* 2: the charges of the first and the second */
    GPUBIM_SEMI_AXIS = 11,  /* 1: the semi-axis a of the first body; that of the second is the table's gamma times a */
    GPUBIM_POSE_LENGTH = 12
};

/* Where each quantity starts in an interaction. Units are such that 4 pi eps0 = 1. */
enum {
    GPUBIM_FORCE = 0,         /* 3: the force on the second body; the first feels the opposite */
    GPUBIM_TORQUE = 3,        /* 3: the torque on the first body, about its centre */
    GPUBIM_SECOND_TORQUE = 6, /* 3: that on the second */
    GPUBIM_ENERGY = 9,        /* 1: the energy, with that which each body has alone */
    GPUBIM_PHI = 10,          /* 3: the entries 11, 12 and 22 of the potential matrix */
    GPUBIM_GAP = 13,          /* 1: the least distance between the surfaces */
    GPUBIM_INTERACTION_LENGTH = 14
};

/*
 * Reads a table from a file.
 *
 * table    Receives the table, or NULL for the codes 1, 2 and 4. Code 3 says that it missed its tolerance when it was built.
 * result   Unless it is NULL, receives JSON with "kappa", "gamma", "secondKappa", "tolerance" and "errorEstimate", or else
 *          {"error": "..."}. Release it with gpubim_free.
 */
int gpubim_table_load(const char *path, gpubim_table **table, char **result);

/*
 * Evaluates `count` poses, each of GPUBIM_POSE_LENGTH doubles, into as many interactions of GPUBIM_INTERACTION_LENGTH doubles.
 * It runs on the calling thread, takes no lock and allocates nothing.
 *
 * Where the bodies touch or overlap, the gap is zero or negative and the other numbers are NaN; that is not an error.
 * A pose with a zero axis, a number that is not finite or a semi-axis that is not positive gives NaN throughout. The other poses
 * are still evaluated, and the function returns GPUBIM_BAD_INPUT.
 */
int gpubim_table_evaluate(const gpubim_table *table, size_t count, const double *poses, double *interactions);

/* Releases a table that no thread uses any more. NULL is allowed. */
void gpubim_table_free(gpubim_table *table);

#ifdef __cplusplus
}
#endif

#endif
