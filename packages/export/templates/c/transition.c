/* A transition at the join. It measures the jump there, on the points or for a cross-fade on the samples, and fills it. */
#include <string.h>

#include "forms.h"

struct ncf_transition {
  ncf_matrix shapes, end;
  size_t lead;
  const ncf_transform *ofdm;
  /* How many things are measured, what they were for the last symbol, and their jump. */
  size_t count;
  ncf_complex *ending, *jump;
  /* The roots of unity, and the points as they are at the start of their CP. */
  ncf_complex *roots, *turned;
};

ncf_transition *ncf_transition_create(ncf_pool *pool, const ncf_transition_design *design, const ncf_transform *ofdm) {
  const size_t count = design->end ? design->end->columns : design->shapes->rows;
  ncf_transition *transition = ncf_allocate(pool, 1, sizeof *transition);
  ncf_complex *memory = ncf_allocate(pool, 2 * count + ofdm->size + ofdm->count, sizeof *memory);
  if (!transition || !memory) return NULL;
  if (!ncf_load(pool, design->shapes, &transition->shapes) || !ncf_load(pool, design->end, &transition->end)) return NULL;
  transition->lead = design->lead;
  transition->ofdm = ofdm;
  transition->count = count;
  transition->ending = memory;
  transition->jump = memory + count;
  transition->roots = memory + 2 * count;
  transition->turned = transition->roots + ofdm->size;
  for (size_t i = 0; i < ofdm->size; i++) transition->roots[i] = ncf_root(i, ofdm->size);
  return transition;
}

static bool is_cross_fade(const ncf_transition *transition) { return transition->end.columns == 0; }

/* Measures a symbol, or silence, at so many samples before its body. By its period, 0 is also its end. */
static void measure(ncf_transition *transition, const ncf_symbol *symbol, size_t back, ncf_complex *out) {
  const size_t size = transition->ofdm->size;
  if (!symbol) {
    memset(out, 0, transition->count * sizeof *out);
  } else if (is_cross_fade(transition)) {
    const size_t first = size - (back + transition->lead) % size;
    for (size_t i = 0; i < transition->count; i++) out[i] = symbol->body[(first + i) % size];
  } else if (back == 0) {
    ncf_multiply_adjoint(&transition->end, symbol->points, out);
  } else {
    for (size_t i = 0; i < transition->end.rows; i++) {
      const size_t turn = (size_t)((unsigned long long)transition->ofdm->bins[i] * back % size);
      transition->turned[i] = ncf_mul(symbol->points[i], transition->roots[turn]);
    }
    ncf_multiply_adjoint(&transition->end, transition->turned, out);
  }
}

void ncf_transition_add(ncf_transition *transition, const ncf_symbol *next, ncf_complex *samples) {
  ncf_complex *jump = transition->jump;
  measure(transition, next, next ? next->cp : 0, jump);
  for (size_t i = 0; i < transition->count; i++) jump[i] = ncf_sub(transition->ending[i], jump[i]);
  if (!is_cross_fade(transition)) {
    ncf_multiply_add(&transition->shapes, jump, samples);
    return;
  }
  for (size_t i = 0; i < transition->count; i++) {
    /* Before the join, the samples are the last symbol's already. */
    const ncf_real share = transition->shapes.data[i].re - (ncf_real)(i < transition->lead);
    samples[i] = ncf_add(samples[i], ncf_scale(jump[i], share));
  }
}

void ncf_transition_remember(ncf_transition *transition, const ncf_symbol *last) {
  measure(transition, last, 0, transition->ending);
}
