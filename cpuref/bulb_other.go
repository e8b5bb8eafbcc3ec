//go:build !amd64

package cpuref

// vectorBulb holds the kernels of each instruction set that has them.
var vectorBulb [avx512 + 1]*bulbKernels
