/* A precoder on the points: two or three thin products. */
#include "forms.h"

struct ncf_precoder {
  ncf_matrix *measures, *shapes, end;
  size_t first_row;
  /* How the last symbol ended. It stays zero without an `end`. */
  ncf_complex *ending, *weights;
};

ncf_precoder *ncf_precoder_create(ncf_pool *pool, const ncf_precoder_design *design) {
  const size_t period = ncf_the_design.cp_count;
  ncf_precoder *precoder = ncf_allocate(pool, 1, sizeof *precoder);
  ncf_matrix *matrices = ncf_allocate(pool, 2 * period, sizeof *matrices);
  if (!precoder || !matrices || !ncf_load(pool, design->end, &precoder->end)) return NULL;
  precoder->measures = matrices;
  precoder->shapes = matrices + period;
  precoder->first_row = design->first_row;
  size_t rank = 0;
  for (size_t place = 0; place < period; place++) {
    if (!ncf_load(pool, design->measures[place], &precoder->measures[place])) return NULL;
    if (!ncf_load(pool, design->shapes[place], &precoder->shapes[place])) return NULL;
    if (design->shapes[place]->columns > rank) rank = design->shapes[place]->columns;
  }
  precoder->ending = ncf_allocate(pool, rank, sizeof(ncf_complex));
  precoder->weights = ncf_allocate(pool, rank, sizeof(ncf_complex));
  return precoder->ending && precoder->weights ? precoder : NULL;
}

void ncf_precode(ncf_precoder *precoder, size_t place, bool is_first, ncf_complex *points) {
  const ncf_matrix *measure = &precoder->measures[place];
  ncf_complex *weights = precoder->weights;
  if (!is_first || precoder->end.columns == 0) {
    ncf_multiply_adjoint(measure, points, weights);
    for (size_t i = 0; i < measure->columns; i++) weights[i] = ncf_sub(precoder->ending[i], weights[i]);
    ncf_multiply_add(&precoder->shapes[place], weights, points + precoder->first_row);
  }
  ncf_multiply_adjoint(&precoder->end, points, precoder->ending);
}
