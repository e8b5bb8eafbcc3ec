// Package gpu draws scenes with OpenGL 4.1 fragment shaders. It needs cgo, and
// plans that are already resolved, as cpuref's Resolve makes them.
//
// A [Renderer] has a context of its own and needs no display. A [Device] works
// on the caller's context, in slices of time, and leaves its pictures in textures.
package gpu
