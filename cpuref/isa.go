package cpuref

import "golang.org/x/sys/cpu"

// instructionSet picks among a kernel's twins. Each set implies those before it.
type instructionSet int

const (
	plainGo instructionSet = iota
	avx2
	avx512
)

func (s instructionSet) String() string { return [...]string{"plain Go", "AVX2", "AVX-512"}[s] }

// bestInstructionSet heeds GODEBUG=cpu.avx512f=off and cpu.avx2=off.
func bestInstructionSet() instructionSet {
	switch x := &cpu.X86; {
	case !x.HasAVX2 || !x.HasFMA || !x.HasBMI2:
		return plainGo
	case x.HasAVX512F && x.HasAVX512DQ && x.HasAVX512BW && x.HasAVX512VL:
		return avx512
	default:
		return avx2
	}
}

// InstructionSet names the vector instructions that the renderer uses.
func (r *Renderer) InstructionSet() string { return r.isa.String() }
