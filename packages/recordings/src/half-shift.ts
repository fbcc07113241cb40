/** LTE's uplink puts its subcarriers at k + ½, so each CP is its symbol's end with the other sign. */
import { createLink, type Link } from '@ncflow/core';

/** `samples` start with the link's first symbol. Only the last quarter of each CP counts, which shaping mostly spares. */
export function isHalfShifted(samples: Float64Array, link: Link): boolean {
  let [product, energy] = [0, 0];
  for (let symbol = 0; 2 * link.sampleCount(0, symbol + 1) <= samples.length; symbol++) {
    const end = 2 * (link.sampleCount(0, symbol) + link.cpAt(symbol));
    for (let i = end - 2 * Math.ceil(link.cpAt(symbol) / 4); i < end; i++) {
      const [early, late] = [samples[i], samples[i + 2 * link.fftSize]];
      product += 2 * early * late;
      energy += early * early + late * late;
    }
  }
  return product < -0.9 * energy;
}

/** The link once it is shifted down by half a subcarrier. The uplink has no hole at DC, so a downlink's is closed. */
export function shiftedDown(link: Link): Link {
  const hasHole = link.carriers.includes(-1) && link.carriers.includes(1) && !link.carriers.includes(0);
  const subcarriers = link.subcarriers.map((range) => range.map((k) => (hasHole && k > 0 ? k - 1 : k)));
  return createLink({ ...link, subcarriers, pilots: undefined });
}
