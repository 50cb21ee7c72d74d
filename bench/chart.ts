/** Horizontal bars on a logarithmic scale, as SVG. `groups` are `[title, [[label, ratio], …]]`. */
export function chart(title, groups) {
  const [left, width, step] = [150, 480, 20];
  const x = (ratio) => left + (Math.log10(ratio * 2) / Math.log10(4000)) * width;
  const marks = [];
  let y = 56;
  for (const [name, bars] of groups) {
    marks.push(`<text x="12" y="${y}" font-weight="bold">${name}</text>`);
    for (const [label, ratio] of bars) {
      y += step;
      const fill = label === "Seedbed" ? "#2f8f4e" : "#a9b1ba";
      marks.push(
        `<text x="${left - 8}" y="${y}" text-anchor="end">${label}</text>`,
        `<rect x="${left}" y="${y - 12}" width="${(x(ratio) - left).toFixed(1)}" height="15" fill="${fill}"/>`,
        `<text x="${(x(ratio) + 6).toFixed(1)}" y="${y}">${ratio < 10 ? ratio.toFixed(1) : Math.round(ratio)}×</text>`,
      );
    }
    y += step * 1.5;
  }
  return `<svg xmlns="http://www.w3.org/2000/svg" width="680" height="${y - 10}" font-family="sans-serif" font-size="13" fill="#1f2328" role="img">
<title>${title}</title>
<rect width="100%" height="100%" fill="#fff"/>
<text x="12" y="24" font-size="14">${title}</text>
${marks.join("\n")}
</svg>
`;
}
