import { constellationOf, type Constellation, type Modulation } from "./modulation.js";

/** What the detector sees once it has divided by the main tap: symbol + Σ echo × symbol + noise. */
export interface Receiver {
  readonly constellation: Constellation;
  readonly echoes: readonly number[];
  /** Of the noise on each axis, before fading. */
  readonly sd: number;
  readonly isFaded: boolean;
}

export interface Transmission {
  readonly modulation: Modulation;
  readonly channel: readonly number[];
  readonly fading: "none" | "rayleigh";
}

/** The taps are scaled to unit energy, so Eb is the energy received, echoes included. */
export function receiverOf(
  { modulation, channel, fading }: Transmission,
  ebN0Db: number,
): Receiver {
  const constellation = constellationOf(modulation);
  const echoes = channel.slice(1).flatMap((tap) => (tap === 0 ? [] : [tap / channel[0]]));
  const sd = Math.hypot(1, ...echoes) / Math.sqrt(2 * constellation.bits * 10 ** (ebN0Db / 10));
  return { constellation, echoes, sd, isFaded: fading === "rayleigh" };
}
