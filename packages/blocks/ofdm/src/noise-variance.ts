import { z } from '@ncflow/core';

export const noiseVarianceSchema = z.number().min(0).max(1e10).optional().meta({
  description: 'The noise and interference to allow for, on a subcarrier of unit power. By default, what awgn added',
});
