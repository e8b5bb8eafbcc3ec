//go:build !amd64

package cpuref

func (p *painter) runTapered(*byte, *uint32, *float32, int) {
	panic("cpuref: the colour kernels need amd64")
}
