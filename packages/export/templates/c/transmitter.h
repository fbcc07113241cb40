/* An OFDM transmitter, from points to samples. Only ncf_create allocates. */
#ifndef NCF_TRANSMITTER_H
#define NCF_TRANSMITTER_H

#include <stddef.h>

#ifdef NCFLOW_FLOAT32
typedef float ncf_real;
#else
typedef double ncf_real;
#endif

typedef struct {
  ncf_real re, im;
} ncf_complex;

typedef struct ncf_transmitter ncf_transmitter;

/* How many points a symbol takes: one for each used subcarrier, ascending, pilots included. Their mean power is 1. */
size_t ncf_points(void);

/* The most samples that ncf_push or ncf_flush writes. */
size_t ncf_max_samples(void);

/* Gives NULL if there is not enough memory. */
ncf_transmitter *ncf_create(void);
void ncf_destroy(ncf_transmitter *tx);

/* Sends one symbol. It writes the samples that are now complete, and gives their number. */
size_t ncf_push(ncf_transmitter *tx, const ncf_complex *points, ncf_complex *samples);

/* Ends the burst in the same way, with its tail. The next symbol starts from silence. */
size_t ncf_flush(ncf_transmitter *tx, ncf_complex *samples);

#endif
