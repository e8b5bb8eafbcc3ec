//go:build !amd64

package cpuref

// Other CPUs have no assembly: each of these says that it did nothing, and the plain twin runs.

func (*pass) blindVectors(*lanes, int, bool) bool { return false }

func (*pass) carefulVectors(*lanes, int, []complex128) bool { return false }

func (*polynomial) evaluateVectors(_ instructionSet, _, _ *[planeLength]float64, _ int) bool {
	return false
}

func (smoothing) fractionVectors(instructionSet, []float32, []uint32) bool { return false }
