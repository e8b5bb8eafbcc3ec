//go:build !amd64

package picture

func paethByVector(_, _, _ []byte) int { return 0 }

func adlerByVector([]byte) (sum uint32, length int) { return emptyAdler, 0 }
