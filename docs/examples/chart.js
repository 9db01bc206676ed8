#!/usr/bin/env node
// SPDX-License-Identifier: GPL-2.0-only
// Draws its arguments as a bar chart on the lower half of the screen, and leaves the upper half.
//
//     node chart.js 3 5 9 4 6
const fs = require("fs");
const path = require("path");

const device = fs.realpathSync("/dev/epaper/fb");
const attribute = (name) =>
  fs.readFileSync(`/sys/class/graphics/${path.basename(device)}/${name}`, "utf8");
const [width, height] = attribute("virtual_size").split(",").map(Number);
const stride = Number(attribute("stride"));

const values = process.argv.slice(2).map(Number);
const highest = Math.max(...values);
if (!(highest > 0)) {
  console.error("give some numbers, as in: node chart.js 3 5 9");
  process.exit(2);
}

// A pixel is 32 bits: 0x00RRGGBB. A screen without red shows it as black.
const BLACK = 0x000000, RED = 0xff0000;
const rows = Math.floor(height / 2);
const pixels = Buffer.alloc(rows * stride, 0xff);
const step = Math.floor(width / values.length);

values.forEach((value, bar) => {
  for (let y = rows - Math.round((rows * value) / highest); y < rows; y++)
    for (let x = bar * step + 2; x < (bar + 1) * step - 2; x++)
      pixels.writeUInt32LE(value === highest ? RED : BLACK, y * stride + x * 4);
});

fs.writeSync(fs.openSync(device, "r+"), pixels, 0, pixels.length, (height - rows) * stride);
