import { awgn, berSink, bitSource, cpInsert, demapper, fanOut, fftDemod, ifft, mapper, psdSink, wola } from 'ncflow';
import { pipe } from 'rxjs';

const link = { fftSize: 64, cpLength: 8, subcarriers: [[-6, 5]], spacingHz: 15000, modulation: 'qpsk' } as const;

export default bitSource({ link, symbols: 40, seed: 3 }).pipe(
  mapper(),
  ifft(),
  cpInsert(),
  wola({ length: 4 }),
  fanOut({ psd: psdSink({ segment: 32 }), ber: pipe(awgn({ ebN0Db: 3 }), fftDemod(), demapper(), berSink()) }),
);
