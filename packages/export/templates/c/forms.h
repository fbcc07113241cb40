/* The steps of a transmitter, each in a file of its own. design.h says what they compute. */
#ifndef NCF_FORMS_H
#define NCF_FORMS_H

#include "numbers.h"

/* One symbol of plain OFDM. */
typedef struct {
  const ncf_complex *points, *body;
  size_t cp;
} ncf_symbol;

typedef struct ncf_peaks ncf_peaks;
ncf_peaks *ncf_peaks_create(ncf_pool *pool, const ncf_peaks_design *design);
void ncf_peaks_reduce(ncf_peaks *peaks, ncf_complex *points);

typedef struct ncf_precoder ncf_precoder;
ncf_precoder *ncf_precoder_create(ncf_pool *pool, const ncf_precoder_design *design);
/* `place` is the symbol's place in the pattern of CPs. */
void ncf_precode(ncf_precoder *precoder, size_t place, bool is_first, ncf_complex *points);

typedef struct ncf_transition ncf_transition;
ncf_transition *ncf_transition_create(ncf_pool *pool, const ncf_transition_design *design, const ncf_transform *ofdm);
/* Adds the transition from the symbol that it remembers, or from silence, to the next one, or with NULL to silence. */
void ncf_transition_add(ncf_transition *transition, const ncf_symbol *next, ncf_complex *samples);
void ncf_transition_remember(ncf_transition *transition, const ncf_symbol *last);

typedef struct ncf_filter ncf_filter;
ncf_filter *ncf_filter_create(ncf_pool *pool, const ncf_filter_design *design, size_t usual_count);
/* Both work in place, and give the number of samples that come out. The second needs room for one less than the taps. */
size_t ncf_filter_push(ncf_filter *filter, ncf_complex *samples, size_t count);
size_t ncf_filter_flush(ncf_filter *filter, ncf_complex *samples, size_t count);

#endif
