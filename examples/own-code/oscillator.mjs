/** The peak displacement of a mass on a spring under a sudden force, by leapfrog steps. */
export default function oscillator({ mass, stiffness, force }) {
  const step = 0.02;
  let [position, velocity, peak] = [0, (0.5 * step * force) / mass, 0];
  while (velocity > 0) {
    position += step * velocity;
    velocity += (step * (force - stiffness * position)) / mass;
    peak = Math.max(peak, position);
  }
  return { peak };
}
