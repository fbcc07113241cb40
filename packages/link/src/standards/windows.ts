/** The EVM window W, as a share of the shortest CP. */
import type { Channel } from './family.js';

type Windows = Readonly<Record<number, readonly [window: number, cp: number]>>;

/** TS 38.104 tables B.5.2-1 to -3, by the spacing in kHz and the width in MHz. The rest have half of the CP. */
// biome-ignore format: a table
const nrNormal: Readonly<Record<number, Windows>> = {
  15: { 3: [8, 18], 5: [14, 36], 7: [14, 36], 10: [28, 72], 15: [44, 108], 20: [58, 144] },
  30: { 5: [8, 18], 10: [14, 36], 15: [22, 54], 20: [28, 72], 60: [130, 216], 70: [130, 216], 80: [172, 288], 90: [172, 288], 100: [172, 288] },
  60: { 10: [8, 18], 15: [11, 27], 20: [14, 36], 30: [26, 54], 35: [26, 54], 60: [64, 108], 70: [64, 108], 80: [86, 144], 90: [86, 144], 100: [86, 144] },
};

/** TS 38.104 table B.5.2-4. */
// biome-ignore format: a table
const nrExtended: Windows = {
  10: [54, 64], 15: [80, 96], 20: [106, 128], 25: [110, 128], 30: [164, 192], 35: [164, 192], 40: [220, 256],
  45: [220, 256], 50: [220, 256], 60: [340, 384], 70: [340, 384], 80: [454, 512], 90: [454, 512], 100: [454, 512],
};

/** TS 36.101 tables F.5.3-1 and F.5.4-1. */
const lteNormal: Windows = { 1.4: [5, 9], 3: [12, 18], 5: [32, 36], 10: [66, 72], 15: [102, 108], 20: [136, 144] };
// biome-ignore format: a table
const lteExtended: Windows = { 1.4: [28, 32], 3: [58, 64], 5: [124, 128], 10: [250, 256], 15: [374, 384], 20: [504, 512] };

const shareOf = ([window, cp]: Windows[number] = [1, 2]): number => window / cp;

export const nrBaseWindow = ({ megahertz, kilohertz, isExtended }: Channel): number =>
  shareOf((isExtended ? nrExtended : nrNormal[kilohertz])[megahertz]);

/** TS 38.101-1 tables F.5.3-1 to -3: half of the normal CP, rounded up. */
export function nrHandsetWindow(channel: Channel): number {
  if (channel.isExtended) return nrBaseWindow(channel);
  return shareOf(channel.kilohertz === 60 && channel.megahertz === 15 ? [14, 27] : undefined);
}

export const lteWindow = ({ megahertz, isExtended }: Channel): number =>
  shareOf((isExtended ? lteExtended : lteNormal)[megahertz]);
