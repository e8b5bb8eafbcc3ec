package picture

const (
	adlerModulus = 65521
	emptyAdler   = 1
)

// joinAdler returns the Adler-32 sum of two runs of bytes, from the sum of each.
func joinAdler(first, second uint32, secondLength int) uint32 {
	carried := uint64(first&0xffff) + adlerModulus - 1
	low := carried + uint64(second&0xffff)
	high := uint64(first>>16) + uint64(second>>16) + carried*uint64(secondLength)
	return uint32(high%adlerModulus<<16 | low%adlerModulus)
}
