package scenes

type builtinPalette struct {
	name   string
	cycle  int // in counts; 0 leaves the density to the view
	colors string
}

// A saved scene names its palette, so a published palette never changes. Most start
// dark, because the start colours the wide ground on which the detail stands.
var builtinPalettes = []builtinPalette{
	{"aurora", 0, "#070b26,#10286a,#1763ae,#3fb0d9,#b5ecec,#fffbe6,#ffd166,#f58a2c,#c63d3a,#741c52,#2c1044"},
	{"valentine", 200, "#720929,#c13a63,#f4a3bd,#ffffff,#a4caec,#5585b8,#24406b,#08070f"},
	{"grey", 0, "#101010,#424242,#7c7c7c,#bcbcbc,#ffffff,#bcbcbc,#7c7c7c,#424242"},
	{"colorblind", 0, "#04142e,#123f7a,#3279bd,#8dbbe3,#f7f5ea,#f5d45a,#c49a1e,#6f5714,#342a10"},
	{"ember", 0, "#0c0407,#45090f,#9c1c10,#e85d0c,#ffb238,#fff3c4,#e9a266,#9a4a42,#3f1c2e"},
	{"glacier", 0, "#04101c,#0c3350,#1c6a8c,#5db2cc,#c4ecf4,#ffffff,#b4c2ea,#6670b4,#272b5e"},
	{"lagoon", 0, "#03161f,#06454f,#0b8a84,#5fd3b0,#f2f7d5,#ffc49a,#f4706a,#a32e5c,#381a42"},
	{"forest", 0, "#07130d,#143c24,#2f7434,#86b23e,#e9ec9c,#fffbe0,#d9ae62,#94592c,#3e2415"},
	{"orchid", 0, "#10061f,#3b1266,#7d2aa8,#d158c0,#ffaed2,#fff5ee,#a8e6d4,#3d9fb0,#1b3f70"},
	{"sunset", 0, "#120a2e,#3f1a66,#8c2a7c,#dc4a6a,#ff8f52,#ffdc8a,#fff8e0,#9fb4dc,#3f4a98"},
	{"copper", 0, "#120906,#4a2212,#97502a,#db9258,#ffe2bd,#bfe6d2,#57b3a0,#1f6e6a,#0d2e30"},
	{"gold", 0, "#080604,#33230a,#7d5713,#cf9c2c,#fbdf7e,#fffdf0,#d8b766,#85622a,#35261a"},
	{"neon", 0, "#05020f,#2a0a7a,#a312e0,#ff3da6,#ffb347,#f4ff78,#58f0bc,#3a9ef0,#12309c"},
	{"porcelain", 0, "#fbf8f0,#d3dfee,#86a8d8,#3560b0,#122468,#0a1030,#6b4a2a,#c99c52,#efdcae"},
	{"sepia", 0, "#f6ecd6,#dcc39a,#ad8556,#6e4728,#2a170d,#6e4728,#ad8556,#dcc39a"},
	{"spectrum", 0, "#4a3fc4,#2b86e8,#1fc0c8,#4fd37a,#c6dc3c,#ffc933,#ff8a3c,#f0486a,#b73ab4"},
}
