"use strict";

/**
 * Places discs so that linked ones are near and none overlap. All discs repel in proportion to
 * their links, links pull like springs, and a weak pull to the centre keeps loose parts in view.
 */
function layOut(radii, links) {
  const count = radii.length;
  const mass = new Float64Array(count).fill(1);
  for (const [a, b] of links) mass[a]++, mass[b]++;
  const reach = Math.sqrt(mass.reduce((sum, m) => sum + m, 0));
  const turn = Math.PI * (3 - Math.sqrt(5)); // A sunflower: an even start, and the same each time.
  const x = mass.map((_, i) => reach * Math.sqrt((i + 0.5) / count) * Math.cos(i * turn));
  const y = mass.map((_, i) => reach * Math.sqrt((i + 0.5) / count) * Math.sin(i * turn));

  const steps = 120;
  for (let step = 0; step < steps; step++) {
    const fx = x.map((value, i) => -0.12 * mass[i] * value);
    const fy = y.map((value, i) => -0.12 * mass[i] * value);
    const push = (i, j, strength) => {
      const dx = strength * (x[i] - x[j]);
      const dy = strength * (y[i] - y[j]);
      fx[i] += dx, fy[i] += dy, fx[j] -= dx, fy[j] -= dy;
    };
    for (let i = 0; i < count; i++) {
      for (let j = 0; j < i; j++) {
        push(i, j, (mass[i] * mass[j]) / ((x[i] - x[j]) ** 2 + (y[i] - y[j]) ** 2 + 1e-3));
      }
    }
    for (const [a, b] of links) push(a, b, -1);
    const longest = 0.3 * reach * (1 - step / steps) ** 2;
    for (let i = 0; i < count; i++) {
      const scale = Math.min(0.7 / mass[i], longest / (Math.hypot(fx[i], fy[i]) + 1e-9));
      x[i] += scale * fx[i], y[i] += scale * fy[i];
    }
  }
  separate(x, y, radii);
  return { x, y };
}

/** Scales the layout to leave room around the discs, then pushes apart those that still touch. */
function separate(x, y, radii) {
  const spread = Math.sqrt(x.reduce((sum, value, i) => sum + value ** 2 + y[i] ** 2, 0) / x.length);
  const scale = (2.8 * Math.hypot(...radii)) / (spread || 1);
  x.forEach((_, i) => { x[i] *= scale, y[i] *= scale; });
  for (let pass = 0; pass < 30; pass++) {
    for (let i = 0; i < x.length; i++) {
      for (let j = 0; j < i; j++) {
        const dx = x[i] - x[j] || 0.01;
        const dy = y[i] - y[j];
        const gap = radii[i] + radii[j] + 5;
        if (dx * dx + dy * dy >= gap * gap) continue;
        const share = (gap / Math.hypot(dx, dy) - 1) / 2;
        x[i] += share * dx, y[i] += share * dy, x[j] -= share * dx, y[j] -= share * dy;
      }
    }
  }
}
