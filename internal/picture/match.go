package picture

import (
	"encoding/binary"
	"math/bits"
)

// After the Paeth filter most bytes of a fractal are 0 or ±1, and cost a bit or
// two as literals. So only a long match pays, and looking for no others is what
// makes this search several times faster than a general one, for a file as small.

const (
	leastMatch = 24
	window     = 1 << 15
	tableBits  = 13
	// The strides are in whole pixels, and have no other common factor, so every shift gets its turn.
	probeStride  = 9
	insertStride = 3
)

// sequence is a run of literals and the match that follows it.
type sequence struct{ literals, length, distance int32 }

type matcher struct {
	// table holds the low bits of the last place with each hash.
	table     [1 << tableBits]uint16
	sequences []sequence
}

type key struct{ a, b, c uint64 }

func keyAt(data []byte, at int) key {
	bytes := data[at : at+leastMatch : at+leastMatch]
	return key{binary.LittleEndian.Uint64(bytes), binary.LittleEndian.Uint64(bytes[8:]), binary.LittleEndian.Uint64(bytes[16:])}
}

func (k key) hash() uint64 { return ((k.c*4+k.b)*4 + k.a) * 0x9e3779b97f4a7c15 >> (64 - tableBits) }

// parse cuts data into sequences. The last has no match.
func (m *matcher) parse(data []byte) []sequence {
	clear(m.table[:])
	sequences, covered := m.sequences[:0], 0
	for at := 1; ; {
		var distance int
		if at, distance = m.find(data, at); distance == 0 {
			m.sequences = append(sequences, sequence{literals: int32(len(data) - covered)})
			return m.sequences
		}
		start := at - matchBackwards(data, at, distance, at-max(covered, distance))
		end, limit := at+leastMatch, len(data)
		if distance > 1 {
			// Past one symbol's worth, a run of zeros may be the cheaper way on.
			limit = min(max(start+longestMatch, end), limit)
		}
		end += matchLength(data[end:limit], data[end-distance:])
		sequences = append(sequences, sequence{int32(start - covered), int32(end - start), int32(distance)})
		next := at + (end-at+2)/3*3
		if distance == 1 {
			at = max(at, next-leastMatch)
		}
		m.insert(data, at, next)
		at, covered = next, end
	}
}

// find returns the next place that has a match, or a distance of 0.
func (m *matcher) find(data []byte, at int) (place, distance int) {
	for ; at+leastMatch+probeStride <= len(data); at += probeStride {
		here := keyAt(data, at)
		if here.a|here.b|here.c|uint64(data[at-1]) == 0 {
			return at, 1
		}
		slot := &m.table[here.hash()]
		distance := int(uint16(at) - *slot)
		there := keyAt(data, at-distance)
		if (here.a^there.a)|(here.b^there.b)|(here.c^there.c) == 0 && uint(distance-1) < window {
			return at, distance
		}
		*slot = uint16(at)
		m.table[keyAt(data, at+3).hash()] = uint16(at + 3)
		m.table[keyAt(data, at+6).hash()] = uint16(at + 6)
	}
	return at, 0
}

func (m *matcher) insert(data []byte, from, to int) {
	for at := from; at < min(to, len(data)-leastMatch); at += insertStride {
		m.table[keyAt(data, at).hash()] = uint16(at)
	}
}

// matchLength returns how many bytes of a are at the start of b, which is no shorter.
func matchLength(a, b []byte) int {
	length := 0
	for ; length+8 <= len(a); length += 8 {
		if differ := binary.LittleEndian.Uint64(a[length:]) ^ binary.LittleEndian.Uint64(b[length:]); differ != 0 {
			return length + bits.TrailingZeros64(differ)/8
		}
	}
	for length < len(a) && a[length] == b[length] {
		length++
	}
	return length
}

// matchBackwards returns how many bytes before a place match too, up to most.
func matchBackwards(data []byte, at, distance, most int) int {
	length := 0
	for ; length < most && at-length-distance >= 8; length += 8 {
		word := at - length - 8
		if differ := binary.LittleEndian.Uint64(data[word:]) ^ binary.LittleEndian.Uint64(data[word-distance:]); differ != 0 {
			return min(length+bits.LeadingZeros64(differ)/8, most)
		}
	}
	return min(length, most)
}
