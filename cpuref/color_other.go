//go:build !amd64

package cpuref

// taperedKernelFor has no kernel to offer, so every pixel takes the plain twin.
func taperedKernelFor(instructionSet) taperedKernel { return taperedKernel{} }
