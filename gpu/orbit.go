//go:build cgo

package gpu

import (
	"math"
	"slices"

	"github.com/mandelscope/mandelscope/internal/deep"
)

// zeroExponent is ZERO_EXPONENT in shaders/wide.glsl.
const zeroExponent = -1 << 26

// orbitTextures holds the tracks of a reference as shaders/orbit.glsl reads them.
// Jobs of nearby views share one.
type orbitTextures struct {
	double         bool
	bailoutSquared float64         // a track belongs to one bailout
	tracks         []uploadedTrack // the critical one, and for a Julia set the start
	users          int

	entryMantissas, entryExponents table
	skipAs, skipBs, skipExponents  table
}

type uploadedTrack struct {
	source *deep.Track
	// shown is the snapshot that shaders see. It is all in the textures.
	shown *deep.Orbit
	// latest is on its way there: so many of its entries and skips have arrived.
	latest         *deep.Orbit
	entries, skips int
}

func (d *Device) borrowOrbit(sources []*deep.Track, bailout float64, double bool) *orbitTextures {
	at := slices.IndexFunc(d.orbits, func(o *orbitTextures) bool {
		return o.double == double && slices.EqualFunc(o.tracks, sources, func(t uploadedTrack, s *deep.Track) bool { return t.source == s })
	})
	var o *orbitTextures
	if at < 0 {
		o = newOrbitTextures(sources, bailout, double)
	} else {
		o = d.orbits[at]
		d.orbits = slices.Delete(d.orbits, at, at+1)
	}
	o.users++
	d.orbits = append(d.orbits, o)

	// Two are kept, for a Mandelbrot set and a Julia set side by side.
	for i := len(d.orbits) - 3; i >= 0; i-- {
		if d.orbits[i].users == 0 {
			d.orbits[i].release()
			d.orbits = slices.Delete(d.orbits, i, i+1)
		}
	}
	return o
}

func newOrbitTextures(sources []*deep.Track, bailout float64, double bool) *orbitTextures {
	mantissas := twoWords
	if double {
		mantissas = fourWords
	}
	of := func(f format) table { return table{format: f, tracks: len(sources)} }
	o := &orbitTextures{
		double: double, bailoutSquared: bailout * bailout,
		entryMantissas: of(mantissas), entryExponents: of(twoWords),
		skipAs: of(mantissas), skipBs: of(mantissas), skipExponents: of(fourWords),
	}
	for _, source := range sources {
		empty := new(deep.Orbit)
		o.tracks = append(o.tracks, uploadedTrack{source: source, shown: empty, latest: empty})
	}
	return o
}

func (o *orbitTextures) tables() map[string]*table {
	return map[string]*table{
		"entryMantissas": &o.entryMantissas, "entryExponents": &o.entryExponents,
		"skipAs": &o.skipAs, "skipBs": &o.skipBs, "skipExponents": &o.skipExponents,
	}
}

func (o *orbitTextures) release() {
	for _, t := range o.tables() {
		t.release()
	}
}

// reach returns the last index that every open track has, and whether any is open.
func (o *orbitTextures) reach() (last int, open bool) {
	last = math.MaxInt
	for _, track := range o.tracks {
		if track.shown.End == deep.Open {
			last, open = min(last, track.shown.Last()), true
		}
	}
	return last, open
}

// offer takes a snapshot of each track, to be uploaded if it is news.
func (o *orbitTextures) offer(snapshots []*deep.Orbit) {
	for i, orbit := range snapshots {
		if track := &o.tracks[i]; len(orbit.Z) > len(track.latest.Z) {
			track.latest = orbit
		}
	}
}

// upload sends about a millisecond's worth of what was offered, and says whether there was any.
func (o *orbitTextures) upload() bool {
	const batch = 2 * rowLength
	for i := range o.tracks {
		track := &o.tracks[i]
		switch {
		case track.shown == track.latest:
			continue
		case track.entries < len(track.latest.Z):
			o.uploadEntries(i, min(batch, len(track.latest.Z)-track.entries))
		default:
			o.uploadSkips(i, min(batch, len(track.latest.Skips)-track.skips))
			if track.skips == len(track.latest.Skips) {
				track.shown = track.latest
			}
		}
		return true
	}
	return false
}

func (o *orbitTextures) uploadEntries(i, count int) {
	track := &o.tracks[i]
	mantissas, exponents := make([][4]uint32, count), make([][4]uint32, count)
	for k := range count {
		entry := track.latest.At(track.entries + k)
		excess := float32(deep.Norm(entry.Complex()) - o.bailoutSquared)
		mantissas[k], exponents[k] = o.pack(entry.M), [4]uint32{uint32(max(entry.E, zeroExponent)), math.Float32bits(excess)}
	}
	for t, elements := range map[*table][][4]uint32{&o.entryMantissas: mantissas, &o.entryExponents: exponents} {
		t.reserve(len(track.latest.Z))
		t.put(i, track.entries, elements)
	}
	track.entries += count
}

func (o *orbitTextures) uploadSkips(i, count int) {
	track := &o.tracks[i]
	as, bs, exponents := make([][4]uint32, count), make([][4]uint32, count), make([][4]uint32, count)
	for k, skip := range track.latest.Skips[track.skips:][:count] {
		as[k], bs[k] = o.pack(skip.A), o.pack(skip.B)
		exponents[k] = [4]uint32{uint32(skip.AExp), uint32(skip.BExp), uint32(skip.Reach), uint32(skip.ReachC)}
	}
	for t, elements := range map[*table][][4]uint32{&o.skipAs: as, &o.skipBs: bs, &o.skipExponents: exponents} {
		t.reserve(len(track.latest.Skips))
		t.put(i, track.skips, elements)
	}
	track.skips += count
}

// pack is pack of shaders/double.glsl or single.glsl.
func (o *orbitTextures) pack(z complex128) [4]uint32 {
	if !o.double {
		return [4]uint32{math.Float32bits(float32(real(z))), math.Float32bits(float32(imag(z)))}
	}
	re, im := math.Float64bits(real(z)), math.Float64bits(imag(z))
	return [4]uint32{uint32(re), uint32(re >> 32), uint32(im), uint32(im >> 32)}
}

func (o *orbitTextures) bind(p *program) {
	for name, t := range o.tables() {
		p.setTexture(name, t.texture())
	}
	for i, track := range o.tracks {
		name := [...]string{"criticalTrack", "startTrack"}[i]
		p.setInt(name+".last", track.shown.Last())
		p.setInt(name+".end", int(track.shown.End))
		p.setInt(name+".loop", track.shown.Loop)
	}
}
