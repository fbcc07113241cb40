/* To use another FFT, define these three in a file of your own, and compile with -DNCFLOW_OWN_FFT. */
#ifndef NCF_FFT_H
#define NCF_FFT_H

#include "transmitter.h"

typedef struct ncf_fft ncf_fft;

/* Gives NULL if there is not enough memory. */
ncf_fft *ncf_fft_create(size_t size);
void ncf_fft_destroy(ncf_fft *fft);

/* In place and unscaled: X[k] = sum of x[n] exp(-2 pi j k n / size). */
void ncf_fft_forward(ncf_fft *fft, ncf_complex *data);

#endif
