/* points -> peak reducers and precoders -> IFFT -> CP -> a transition at the join -> filters -> samples */
#include "transmitter.h"

#include <string.h>

#include "forms.h"

static const ncf_design *const design = &ncf_the_design;

typedef struct {
  ncf_peaks *peaks;
  ncf_precoder *precoder;
} points_step;

struct ncf_transmitter {
  ncf_pool pool;
  ncf_transform ofdm;
  points_step *steps;
  ncf_transition *join, *opening;
  ncf_filter **filters;
  ncf_complex *points, *body;
  /* The last samples of a symbol wait here if the next transition starts among them. */
  ncf_complex *held;
  bool has_begun;
  size_t place;
};

static size_t lead(void) { return design->join ? design->join->lead : 0; }

static size_t longest_symbol(void) {
  size_t cp = 0;
  for (size_t i = 0; i < design->cp_count; i++) cp = design->cp_lengths[i] > cp ? design->cp_lengths[i] : cp;
  return design->fft_size + cp;
}

size_t ncf_points(void) { return design->point_count; }

size_t ncf_max_samples(void) {
  size_t count = lead() + longest_symbol();
  for (size_t i = 0; i < design->filter_count; i++) count += design->filters[i].taps->rows - 1;
  return count;
}

static bool init(ncf_transmitter *tx) {
  ncf_pool *pool = &tx->pool;
  tx->steps = ncf_allocate(pool, design->step_count, sizeof *tx->steps);
  tx->filters = ncf_allocate(pool, design->filter_count, sizeof *tx->filters);
  tx->points = ncf_allocate(pool, design->carrier_count, sizeof *tx->points);
  tx->body = ncf_allocate(pool, design->fft_size, sizeof *tx->body);
  tx->held = ncf_allocate(pool, lead(), sizeof *tx->held);
  if (!tx->steps || !tx->filters || !tx->points || !tx->body || !tx->held) return false;
  if (!ncf_transform_init(pool, design->fft_size, design->carrier_count, &tx->ofdm)) return false;
  for (size_t i = 0; i < design->step_count; i++) {
    if (design->steps[i].peaks) tx->steps[i].peaks = ncf_peaks_create(pool, design->steps[i].peaks);
    else tx->steps[i].precoder = ncf_precoder_create(pool, design->steps[i].precoder);
    if (!tx->steps[i].peaks && !tx->steps[i].precoder) return false;
  }
  for (size_t i = 0; i < design->filter_count; i++) {
    tx->filters[i] = ncf_filter_create(pool, &design->filters[i], longest_symbol());
    if (!tx->filters[i]) return false;
  }
  if (!design->join) return true;
  tx->join = ncf_transition_create(pool, design->join, &tx->ofdm);
  tx->opening = ncf_transition_create(pool, design->opening, &tx->ofdm);
  return tx->join && tx->opening;
}

ncf_transmitter *ncf_create(void) {
  ncf_pool pool = NULL;
  ncf_transmitter *tx = ncf_allocate(&pool, 1, sizeof *tx);
  if (tx) tx->pool = pool;
  if (tx && init(tx)) return tx;
  ncf_free(tx ? tx->pool : pool);
  return NULL;
}

void ncf_destroy(ncf_transmitter *tx) {
  if (tx) ncf_free(tx->pool);
}

static ncf_symbol modulate(ncf_transmitter *tx, const ncf_complex *points) {
  memset(tx->points, 0, design->carrier_count * sizeof *points);
  memcpy(tx->points, points, design->point_count * sizeof *points);
  for (size_t i = 0; i < design->step_count; i++) {
    if (tx->steps[i].peaks) ncf_peaks_reduce(tx->steps[i].peaks, tx->points);
    else ncf_precode(tx->steps[i].precoder, tx->place, !tx->has_begun, tx->points);
  }
  ncf_modulate(&tx->ofdm, tx->points, tx->body);
  return (ncf_symbol){tx->points, tx->body, design->cp_lengths[tx->place]};
}

size_t ncf_push(ncf_transmitter *tx, const ncf_complex *points, ncf_complex *samples) {
  const ncf_symbol symbol = modulate(tx, points);
  const size_t size = design->fft_size, held = tx->has_begun ? lead() : 0;
  memcpy(samples, tx->held, held * sizeof *samples);
  memcpy(samples + held, symbol.body + size - symbol.cp, symbol.cp * sizeof *samples);
  memcpy(samples + held + symbol.cp, symbol.body, size * sizeof *samples);
  if (tx->join) {
    ncf_transition_add(tx->has_begun ? tx->join : tx->opening, &symbol, samples);
    ncf_transition_remember(tx->join, &symbol);
  }
  size_t count = held + symbol.cp + size - lead();
  memcpy(tx->held, samples + count, lead() * sizeof *samples);
  for (size_t i = 0; i < design->filter_count; i++) count = ncf_filter_push(tx->filters[i], samples, count);
  tx->has_begun = true;
  tx->place = (tx->place + 1) % design->cp_count;
  return count;
}

size_t ncf_flush(ncf_transmitter *tx, ncf_complex *samples) {
  if (!tx->has_begun) return 0;
  size_t count = tx->join ? design->join->shapes->rows : 0;
  memset(samples, 0, count * sizeof *samples);
  memcpy(samples, tx->held, lead() * sizeof *samples);
  if (tx->join) ncf_transition_add(tx->join, NULL, samples);
  for (size_t i = 0; i < design->filter_count; i++) count = ncf_filter_flush(tx->filters[i], samples, count);
  tx->has_begun = false;
  tx->place = 0;
  return count;
}
