/* What a transmitter is made of. design.c holds the one that was exported, and the other files run any. */
#ifndef NCF_DESIGN_H
#define NCF_DESIGN_H

#include <stddef.h>
#include <stdint.h>

/* A complex matrix, column after column, as re, im: `values`, or else `integers` times their column's scale. */
typedef struct {
  size_t rows, columns;
  const double *values;
  const int32_t *integers;
  const double *scales;
} ncf_table;

/* Brings powers over `threshold` down to `ceiling`, at `size` samples to a symbol, by moving all points but the pilots. */
typedef struct {
  size_t size, passes;
  double ceiling, threshold;
  size_t pilot_count;
  const size_t *pilots;
} ncf_peaks_design;

/*
 * Adds shapes[p] (end^H last - measures[p]^H points) to the points from `first_row` on, where p is the symbol's place
 * in the pattern of CPs and `last` is the last symbol as it left. With an `end`, the first symbol stays as it is.
 */
typedef struct {
  const ncf_table *const *measures, *const *shapes;
  const ncf_table *end;
  size_t first_row;
} ncf_precoder_design;

/* One of the two is given. */
typedef struct {
  const ncf_peaks_design *peaks;
  const ncf_precoder_design *precoder;
} ncf_points_design;

/*
 * Adds shapes (end^H last - end^H next) from `lead` samples before each join on, with the next symbol's points turned
 * back to the start of its CP. With no `end` it is a cross-fade, and `shapes` is the last symbol's share of each sample.
 */
typedef struct {
  const ncf_table *shapes, *end;
  size_t lead;
} ncf_transition_design;

/* y[n] = sum of taps[i] x[n + advance - i] */
typedef struct {
  const ncf_table *taps;
  size_t advance;
} ncf_filter_design;

typedef struct {
  const char *description;
  size_t fft_size;
  size_t cp_count;
  const size_t *cp_lengths;
  /* Those of the points, then any that only a precoder fills. */
  size_t point_count, carrier_count;
  const long *carriers;
  size_t step_count;
  const ncf_points_design *steps;
  /* Between symbols, and from silence to the first. Both or neither are NULL. */
  const ncf_transition_design *join, *opening;
  size_t filter_count;
  const ncf_filter_design *filters;
} ncf_design;

extern const ncf_design ncf_the_design;

#endif
