package cpuref

func taperedKernelFor(isa instructionSet) taperedKernel {
	return [...]taperedKernel{avx2: {8, colorTaperedAVX2}, avx512: {16, colorTaperedAVX512}}[isa]
}
